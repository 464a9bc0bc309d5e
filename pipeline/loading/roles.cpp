#include "pipeline/loading/roles.hpp"

#include <algorithm>

namespace tonotope {

bool has_role(const GraphFile& graph, const std::string& role) {
  const std::vector<std::string> known{"strategy", "measure", "slow"};
  const std::vector<Value> roles = graph.declared["role"].as_list();
  for (const Value& each : roles) {
    if (std::ranges::count(known, each.word()) == 0) each.expected("one of " + join(known));
  }
  return std::ranges::count(roles, role, &Value::scalar) > 0;
}

std::vector<std::string> ears_of(const GraphFile& graph) {
  const Value& declared = graph.declared["ears"];
  if (declared && declared.items.size() != 2) declared.expected("two nodes, such as [left, right]");
  const std::vector<std::string> nodes = names_of(graph.nodes);
  std::vector<std::string> ears;
  for (const Value& ear : declared.items) {
    if (std::ranges::count(nodes, ear.word()) == 0)
      fail(ear.place, "unknown node '", ear.scalar, "'", suggest(ear.scalar, nodes));
    ears.push_back(ear.scalar);
  }
  return ears;
}

std::vector<std::string> ears_with_pulses(const GraphFile& file, const FlatGraph& graph) {
  std::vector<std::string> ears = ears_of(file);
  const auto has_pulses = [&](const std::string& ear) { return graph.has_wire(ear + ".pulses"); };
  if (ears.empty() || !std::ranges::all_of(ears, has_pulses)) return {""};
  return ears;
}

GraphFile with_roles_of_release_0_2(GraphFile graph) {
  const auto has = [](const auto& entries, const char* name) {
    return std::ranges::count(names_of(entries), name) > 0;
  };
  if (!graph.declared["ears"] && has(graph.nodes, "left") && has(graph.nodes, "right"))
    graph.declared.set(Value::of("ears"), parse_yaml("[left, right]", graph.place));
  if (!graph.accepts && has(graph.parameters, "t_levels")) graph.accepts = Value::of("parts/map");
  return graph;
}

}  // namespace tonotope
