#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <tonotope/core/arguments.hpp>
#include <tonotope/core/graph_file.hpp>
#include <tonotope/core/library.hpp>
#include <tonotope/core/log.hpp>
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
    Place place;            ///< where the user named the wire
    std::string name = {};  ///< the name that the graph gave it, on a `named` port
  };
  struct Node {
    std::string path;  ///< such as "front.agc"
    Place place;
    const NodeType* type = nullptr;
    std::vector<Argument> arguments = {};  ///< one for each parameter of the type
    std::vector<std::optional<Link>> inputs = {};
    bool align = false;
    WireId first_output = 0;
    /// For messages: the node itself, or, if it lies in a shipped graph, the user's node that
    /// brought that graph in.
    std::string user_path = {};
    Place user_place = {};   ///< none if it lies in shipped graphs alone
    bool is_faulty = false;  ///< one of the errors that were collected is in it

    /// A mistake that shows inside a shipped graph was made where the user wired that graph in.
    const std::string& blamed_path() const { return user_path.empty() ? path : user_path; }
    const Place& blamed_place() const { return user_place.source ? user_place : place; }
  };
  struct Wire {
    std::string name;
    std::optional<std::size_t> node;  ///< none for an input of the graph
  };
  struct Output {
    std::string name;
    WireId wire = 0;
  };
  /// A node or subgraph that `after` put on a wire.
  struct Stage {
    std::string name;  ///< in the graph that has it
    WireId output = 0;
  };
  /// The graph's own, or one that `expose` lifted into it.
  struct Parameter {
    /// A key of a node that the parameter sets, also where that node is switched off.
    struct Reach {
      std::string node, key;
      /// Null for a key that any node has, such as `when`, and for a part of a key's value.
      const NodeType::Parameter* declared = nullptr;
    };

    std::string name;
    Value value;
    std::string about;
    std::vector<std::string> choices = {};
    std::vector<Reach> reaches = {};
  };

  /// A value that the user gave, and where it went.
  struct Setting {
    enum class Source { kArgument, kParameterFile, kGraphFile };
    struct Use {
      std::size_t node = 0;
      /// None if it chose the node's type or wires, or switched it on.
      std::optional<std::size_t> parameter;
    };

    std::string path;
    Value value;
    Place place;
    Source source = Source::kArgument;
    std::vector<Use> uses = {};
    bool switches_off = false;   ///< it is why a node was left out
    bool is_passed_on = false;   ///< a graph handed it on, or another value took its place
    bool is_spare = false;       ///< the graph `accepts` it, but has no stage for it
    std::string unreached = {};  ///< a node that it would reach, were that not switched off
  };

  Place place;
  std::string about;
  std::vector<Parameter> parameters;
  std::vector<GraphFile::Input> inputs;
  std::vector<Node> nodes;
  std::vector<Wire> wires;
  std::vector<Output> outputs;
  std::vector<Stage> stages;
  std::vector<std::string> files;                ///< the graph files that it was made from
  std::map<std::string, std::string> subgraphs;  ///< by path, the name of each
  std::shared_ptr<const Scope> names;
  std::vector<Setting> settings;
  Value accepts;  ///< a graph whose parameters may all be set here too; see AcceptedKeys
  std::vector<Remark> remarks;  ///< on how it is written
  bool is_whole = true;  ///< false if the errors that were collected cost it a node or a wire

  /// An output, or any inner wire by its path. Fails at the name's place.
  WireId find_wire(const Value& name) const;
  bool has_wire(const std::string& name) const;
  /// For each node, whether these wires depend on it. Nothing lies behind the wires in `fed`.
  std::vector<bool> nodes_behind(std::vector<WireId> ends,
                                 const std::vector<WireId>& fed = {}) const;
  std::vector<std::size_t> all_nodes() const;
};

/// `probes` are extra nodes that are attached to the graph from outside, such as measures. They
/// name wires as `find_wire` does, and `find_wire` finds them by their own names.
/// With `errors`, it goes on after an error wherever it can; see `attempt`.
FlatGraph expand(const Library& library, const GraphFile& graph, const Settings& settings = {},
                 const std::vector<GraphFile::Node>& probes = {}, Errors* errors = nullptr);

/// One graph file, with no parameter and no subgraph, that computes the same.
std::string resolved_yaml(const FlatGraph& graph);

}  // namespace tonotope
