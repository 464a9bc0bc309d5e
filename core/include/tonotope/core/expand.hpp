#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <tonotope/core/arguments.hpp>
#include <tonotope/core/graph_file.hpp>
#include <tonotope/core/library.hpp>
#include <tonotope/core/settings.hpp>
#include <vector>

namespace tonotope {

class Scope;

/// A graph with its parameters filled in and its subgraphs opened: nothing but nodes and wires.
/// It points into the library that it was expanded with.
struct FlatGraph {
  /// Wires are numbered: first the graph's inputs, then each node's outputs.
  using WireId = std::size_t;

  struct Link {
    WireId wire = 0;
    Place place;  ///< where the user named the wire
  };
  struct Node {
    std::string path;  ///< such as "front.agc"
    Place place;
    const NodeType* type = nullptr;
    std::vector<Argument> arguments = {};  ///< one for each parameter of the type
    std::vector<std::optional<Link>> inputs = {};
    bool align = false;
    WireId first_output = 0;
  };
  struct Wire {
    std::string name;
    std::optional<std::size_t> node;  ///< none for an input of the graph
  };
  struct Output {
    std::string name;
    WireId wire = 0;
  };
  /// The graph's own, or one that `expose` lifted into it.
  struct Parameter {
    std::string name;
    Value value;
    std::string about;
  };

  Place place;
  std::string about;
  std::vector<Parameter> parameters;
  std::vector<GraphFile::Input> inputs;
  std::vector<Node> nodes;
  std::vector<Wire> wires;
  std::vector<Output> outputs;
  std::vector<std::string> files;                ///< the graph files that it was made from
  std::map<std::string, std::string> subgraphs;  ///< by path, the name of each
  std::shared_ptr<const Scope> names;

  /// An output, or any inner wire by its path. Fails at the name's place.
  WireId find_wire(const Value& name) const;
};

/// `probes` are more nodes, attached from outside: they name wires as `find_wire` does, and their
/// own names are wires for it.
FlatGraph expand(const Library& library, const GraphFile& graph, const Settings& settings = {},
                 const std::vector<GraphFile::Node>& probes = {});

/// One graph file, with no parameter and no subgraph, that computes the same.
std::string resolved_yaml(const FlatGraph& graph);

}  // namespace tonotope
