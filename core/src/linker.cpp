#include "linker.hpp"

#include <algorithm>

namespace tonotope {

void Linker::add_node(const Scope* scope, PortWires wires) {
  nodes_.emplace_back(scope, std::move(wires));
}

void Linker::add_name(const Scope* scope, const Value& name, const std::string& node) {
  if (name) names_.push_back({scope, name, node});
}

void Linker::add_insertion(Insertion insertion) { insertions_.push_back(std::move(insertion)); }

Value Linker::without_strays(Value in, const GraphFile& subgraph, const std::string& subgraph_name,
                             const Scope* scope) {
  const std::vector<std::string> known = names_of(subgraph.inputs);
  for (auto i = std::ssize(in.keys) - 1; i >= 0; --i) {
    const auto key = in.keys.begin() + i, wire = in.items.begin() + i;
    if (std::ranges::count(known, key->scalar) > 0) continue;
    strays_.push_back({{scope, *wire},
                       key->place,
                       text("'", subgraph_name, "' has no input '", key->scalar, "'",
                            suggest(key->scalar, known))});
    in.keys.erase(key);
    in.items.erase(wire);
  }
  return in;
}

Linker::Mark Linker::mark() const {
  return {nodes_.size(), names_.size(), strays_.size(), insertions_.size()};
}

void Linker::roll_back(const Mark& mark) {
  nodes_.resize(mark.nodes);
  names_.resize(mark.names);
  strays_.resize(mark.strays);
  insertions_.resize(mark.insertions);
}

void Linker::link(FlatGraph& graph, const Scope* whole, std::size_t first_probe,
                  const SettingTrace& trace) {
  struct Change {
    FlatGraph::WireId before, after;
    const Insertion* insertion;
  };
  // Inner graphs come first, so an outer `after` node is put behind those of the subgraph.
  std::vector<Change> changes;
  for (const Insertion& insertion : insertions_) {
    graph.is_whole &= attempt(errors_, insertion.inserted.scalar, [&] {
      Scope& scope = *insertion.scope;
      const auto before = scope.after_replacements(scope.outside(insertion.wire));
      if (!before) fail(insertion.wire.place, "nothing is wired to '", insertion.wire.scalar, "'");
      const bool is_switched_off = insertion.own.first == insertion.own.last;
      const auto after = is_switched_off ? std::nullopt : scope.inside(insertion.inserted);
      if (!after) return;
      scope.replaced.emplace_back(before->wire, after->wire);
      changes.push_back({before->wire, after->wire, &insertion});
      graph.stages.push_back({insertion.inserted.scalar, after->wire});
    });
  }

  for (const Name& name : names_)
    graph.is_whole &= attempt(errors_, name.node, [&] { look_up(name, graph); });
  for (const Stray& stray : strays_) {
    attempt(errors_, "", [&] {
      const auto link = look_up(stray.wire, graph);
      if (!link) return;
      const auto* cause = trace.switched_on_by(graph.wires[link->wire].node);
      fail(cause != nullptr ? cause->place : stray.place, stray.message);
    });
  }
  for (std::size_t n = 0; n < graph.nodes.size(); ++n) link_inputs(n, graph);
  for (const auto& [before, after, insertion] : changes) {
    const std::set<std::size_t> unchanged = side_chain(graph, *insertion);
    for (std::size_t n = 0; n < graph.nodes.size(); ++n) {
      const bool is_probe = n >= first_probe && insertion->scope == whole;
      if (!(insertion->readers.contains(n) || is_probe) || unchanged.contains(n)) continue;
      for (auto& link : graph.nodes[n].inputs) {
        if (link && link->wire == before) link->wire = after;
      }
    }
  }
}

/// The inserted nodes, and the added nodes that feed them.
std::set<std::size_t> Linker::side_chain(const FlatGraph& graph, const Insertion& insertion) {
  std::vector<std::size_t> pending;
  for (std::size_t n = insertion.own.first; n < insertion.own.last; ++n) pending.push_back(n);
  std::set<std::size_t> chain(pending.begin(), pending.end());
  while (!pending.empty()) {
    const FlatGraph::Node& node = graph.nodes[pending.back()];
    pending.pop_back();
    for (const auto& link : node.inputs) {
      const auto from = link ? graph.wires[link->wire].node : std::nullopt;
      const auto holds_it = [&](const Nodes& nodes) { return nodes.contains(*from); };
      if (from && std::ranges::any_of(insertion.added, holds_it) && chain.insert(*from).second)
        pending.push_back(*from);
    }
  }
  return chain;
}

std::optional<FlatGraph::Link> Linker::look_up(const Name& wire, FlatGraph& graph) {
  const auto& [scope, name, node] = wire;
  auto link = scope->inside(name);
  if (!is_shipped(name.place) && scope->has_two_wires(name)) {
    graph.remarks.push_back(Remark::at(
        Severity::kNote, name.place,
        text("here '", name.scalar, "' means the node, but from outside it means the output of ",
             "that name, which is another wire; rename one of them, or use 'after'"),
        node));
  }
  return link;
}

void Linker::link_inputs(std::size_t index, FlatGraph& graph) const {
  FlatGraph::Node& node = graph.nodes[index];
  const Scope* scope = nodes_[index].first;
  const PortWires& ports = nodes_[index].second;
  for (std::size_t i = 0; i < ports.wires.size(); ++i) {
    std::optional<FlatGraph::Link>& link = node.inputs.emplace_back();
    const bool is_linked = attempt(errors_, node.blamed_path(), [&] {
      if (ports.wires[i]) link = look_up({scope, ports.wires[i], node.blamed_path()}, graph);
      const NodeType::Port& port = node.type->input(i);
      if (!link && !port.optional)
        fail(node.place, "'", node.path, "' needs a wire for its input '", port.name, "'");
      if (link && port.named) link->name = ports.names[i];
    });
    node.is_faulty |= !is_linked;
    graph.is_whole &= is_linked;
  }
}

}  // namespace tonotope
