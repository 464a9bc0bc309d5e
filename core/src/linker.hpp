#pragma once

#include <memory>
#include <set>
#include <string>
#include <tonotope/core/expand.hpp>
#include <vector>

#include "ports.hpp"
#include "scope.hpp"
#include "setting_trace.hpp"

namespace tonotope {

/// Collects the wire names in a graph while it is expanded, and then turns them into wires.
class Linker {
 public:
  /// Flat nodes [first, last).
  struct Nodes {
    std::size_t first = 0, last = 0;
    bool contains(std::size_t node) const { return node >= first && node < last; }
  };
  /// A stage that follows a wire.
  struct Insertion {
    Scope* scope;  ///< of the graph that has the entry
    Value wire;
    Value inserted;      ///< the name of the inserted node in that scope
    Nodes own;           ///< the inserted nodes, which read the wire as it was
    Nodes readers = {};  ///< the nodes of that graph, which read the inserted node instead
    /// The nodes that the entry's own file adds to a base. Those of them that feed the inserted
    /// node read the wire as it was, since anything else would be a cycle.
    std::vector<Nodes> added = {};
  };
  /// How much has been collected; see `roll_back`.
  struct Mark {
    std::size_t nodes, names, strays, insertions;
  };

  explicit Linker(Errors* errors) : errors_(errors) {}

  /// The inputs of the next flat node.
  void add_node(const Scope* scope, PortWires wires);
  /// A name that must exist, even if no node reads it.
  void add_name(const Scope* scope, const Value& name, const std::string& node = "");
  void add_insertion(Insertion insertion);
  /// Takes out of `in` the wires for inputs that a subgraph does not have. Such a wire is a mistake
  /// only if it turns out to exist: `bilateral` offers links that not every strategy takes.
  Value without_strays(Value in, const GraphFile& subgraph, const std::string& subgraph_name,
                       const Scope* scope);

  Mark mark() const;
  /// Forgets what was collected since the mark, for a subgraph that is switched off.
  void roll_back(const Mark& mark);

  /// Fills in the inputs of every node. The nodes from `first_probe` on are outside the graph.
  void link(FlatGraph& graph, const Scope* whole, std::size_t first_probe,
            const SettingTrace& trace);

 private:
  struct Name {
    const Scope* scope;
    Value name;
    std::string node = {};  // that reads it
  };
  struct Stray {
    Name wire;
    Place place;
    std::string message;
  };

  static std::set<std::size_t> side_chain(const FlatGraph& graph, const Insertion& insertion);
  /// Remarks on a name that has two meanings.
  static std::optional<FlatGraph::Link> look_up(const Name& wire, FlatGraph& graph);
  void link_inputs(std::size_t index, FlatGraph& graph) const;

  Errors* errors_;
  std::vector<std::pair<const Scope*, PortWires>> nodes_;
  std::vector<Name> names_;
  std::vector<Stray> strays_;
  std::vector<Insertion> insertions_;
};

}  // namespace tonotope
