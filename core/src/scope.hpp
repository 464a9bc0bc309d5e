#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tonotope/core/expand.hpp>
#include <variant>

namespace tonotope {

/// The wire names of one graph, or of one use of a subgraph. Names are looked up only after the
/// whole graph is expanded, so a node may be written above the nodes that feed it.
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
  /// A node with an error that has been collected.
  struct Faulty {};
  using Entry = std::variant<Faulty, Wires, Alias, std::shared_ptr<Scope>>;

  std::map<std::string, Entry> entries;
  std::vector<GraphFile::Output> outputs;
  Value aliases;
  /// For a subgraph that the user chose by a parameter: their choice, and what the parameter takes.
  Value choice;
  std::string choice_about;
  std::shared_ptr<const Scope> owned;  ///< keeps `probed` alive, if nothing else does
  /// For probes: the scope of the graph that they measure. A name that is not among the entries is
  /// looked up there, as an outside reader would see it.
  const Scope* probed = nullptr;

  /// What `after` has put in the place of each wire, in the order of the entries.
  std::vector<std::pair<FlatGraph::WireId, FlatGraph::WireId>> replaced;
  /// The scopes in which this graph's `after` nodes name their inputs.
  std::vector<std::shared_ptr<Scope>> after_scopes;

  /// The wire that readers from outside get in place of this one.
  std::optional<FlatGraph::Link> after_replacements(std::optional<FlatGraph::Link> link) const;

  /// Looks up a name for one of the graph's own nodes: an input or a node, or else an output. None
  /// for an optional input that is not wired.
  std::optional<FlatGraph::Link> inside(const Value& name, std::size_t hops = 0) const;
  /// Looks up a name for a reader outside the graph: an output, or else an inner wire.
  std::optional<FlatGraph::Link> outside(const Value& name, std::size_t hops = 0) const;
  /// Whether a node and an output have this name, on different wires.
  bool has_two_wires(const Value& name) const;

 private:
  std::optional<FlatGraph::Link> beyond_entries(const Value& name, std::size_t hops) const;
  std::vector<std::string> names() const;
};

}  // namespace tonotope
