#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tonotope/core/expand.hpp>
#include <variant>

namespace tonotope {

/// The wire names of one graph, or of one use of a subgraph. Names are followed only when all
/// are known, so a node may stand before its inputs.
class Scope {
 public:
  /// A node from a library: its outputs are consecutive wires. An input of the whole graph is
  /// one wire with no type.
  struct Wires {
    FlatGraph::WireId first;
    const NodeType* type;
  };
  /// Another name for a wire of `scope`: a subgraph's input, or a node that is switched off.
  /// With no name, it is an optional input that is not wired.
  struct Alias {
    const Scope* scope;
    Value name;
  };
  using Entry = std::variant<Wires, Alias, std::shared_ptr<Scope>>;

  std::map<std::string, Entry> entries;
  std::vector<GraphFile::Output> outputs;
  /// Names that are not among the entries are looked up there, from outside.
  std::shared_ptr<const Scope> probed;

  /// A name as the graph's own nodes use it. None for an optional input that is not wired.
  std::optional<FlatGraph::Link> inside(const Value& name, std::size_t hops = 0) const;
  /// A name as others use it: an output, or else a wire inside.
  std::optional<FlatGraph::Link> outside(const Value& name, std::size_t hops = 0) const;

 private:
  std::vector<std::string> names() const;
};

}  // namespace tonotope
