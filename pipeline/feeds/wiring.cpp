#include "pipeline/feeds/wiring.hpp"

#include <algorithm>
#include <set>
#include <tonotope/core/log.hpp>

namespace tonotope {
namespace {

struct Origins {
  bool input = false, feed = false;
};

Origins origins_of(const FlatGraph& graph, const std::vector<bool>& behind) {
  Origins origins;
  for (FlatGraph::WireId id = 0; id < behind.size(); ++id) {
    if (!behind[id]) continue;
    const auto node = graph.wires[id].node;
    origins.input = origins.input || !node;
    origins.feed = origins.feed || (node && is_feed(graph.nodes[*node]));
  }
  return origins;
}

/// A wire by the name of its output, if it is one.
std::string known_name(const FlatGraph& graph, FlatGraph::WireId wire) {
  const auto output = std::ranges::find(graph.outputs, wire, &FlatGraph::Output::wire);
  return text("'", output != graph.outputs.end() ? output->name : graph.wires[wire].name, "'");
}

bool means_the_same(const Stream& a, const Stream& b) {
  return a.kind == b.kind && a.is_complex == b.is_complex && a.rate == b.rate &&
         a.columns == b.columns && a.facts == b.facts && a.first_s == b.first_s;
}

}  // namespace

std::vector<bool> wires_behind(const FlatGraph& graph, std::vector<FlatGraph::WireId> wires,
                               const std::vector<FlatGraph::WireId>& fed) {
  std::vector<bool> behind(graph.wires.size());
  while (!wires.empty()) {
    const FlatGraph::WireId wire = wires.back();
    wires.pop_back();
    if (behind[wire]) continue;
    behind[wire] = true;
    const auto node = graph.wires[wire].node;
    if (!node || is_feed(graph.nodes[*node]) || std::ranges::count(fed, wire) > 0) continue;
    for (const auto& link : graph.nodes[*node].inputs) {
      if (link) wires.push_back(link->wire);
    }
  }
  return behind;
}

std::string why_input_is_needed(const FlatGraph& graph,
                                const std::vector<FlatGraph::WireId>& wanted) {
  if (!origins_of(graph, wires_behind(graph, wanted)).input) return "";
  // Walks back to the first wires that come from the input alone.
  std::vector<std::string> names;
  std::set<FlatGraph::WireId> seen;
  for (std::vector<FlatGraph::WireId> pending = wanted; !pending.empty();) {
    const FlatGraph::WireId wire = pending.back();
    pending.pop_back();
    if (!seen.insert(wire).second) continue;
    const Origins origins = origins_of(graph, wires_behind(graph, {wire}));
    if (!origins.input) continue;
    if (!origins.feed) {
      names.push_back(known_name(graph, wire));
      continue;
    }
    for (const auto& link : graph.nodes[graph.wires[wire].node.value()].inputs) {
      if (link) pending.push_back(link->wire);
    }
  }
  return text("the results also need ", join(names), ", which ",
              names.size() > 1 ? "come" : "comes", " from the input");
}

bool shapes_wire(const FlatGraph::Setting& setting, const FlatGraph& graph, const Plan& plan,
                 FlatGraph::WireId wire) {
  const std::vector<bool> behind = graph.nodes_behind({wire});
  std::vector<FlatGraph::Setting::Use> uses = setting.uses;
  std::erase_if(uses, [&](const auto& use) { return !behind[use.node]; });
  if (uses.empty()) return false;
  if (std::ranges::any_of(uses, [](const auto& use) { return !use.parameter; })) return true;
  // Plans the wire again, with the nodes' own defaults in place of the setting.
  FlatGraph without = graph;
  std::vector<Stream> inputs;
  inputs.reserve(plan.input_count);
  for (FlatGraph::WireId input = 0; input < plan.input_count; ++input)
    inputs.push_back(plan.stream(input));
  try {
    for (const auto& [index, parameter] : uses) {
      FlatGraph::Node& node = without.nodes[index];
      const NodeType::Parameter& declared = node.type->parameters[*parameter];
      if (declared.required) return true;
      node.arguments[*parameter] = check_argument(declared, {});
    }
    const MutedLog muted;
    return !means_the_same(make_plan(without, inputs, {wire}).stream(wire), plan.stream(wire));
  } catch (const Error&) {
    return true;
  }
}

}  // namespace tonotope
