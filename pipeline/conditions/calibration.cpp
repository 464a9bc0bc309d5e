#include "pipeline/conditions/calibration.hpp"

#include <algorithm>

namespace tonotope {
namespace {

bool calibrates_its_input(const NodeType& type) {
  const auto sets_full_scale = [](const NodeType::FactUse& fact) {
    return fact.role == TT_FACT_SETS && fact.name == facts::kFullScale.name;
  };
  // A source calibrates its own sound.
  const bool is_source = type.inputs.empty() || type.inputs.front().optional;
  return !is_source && std::ranges::any_of(type.facts, sets_full_scale);
}

double full_scale_at(FlatGraph::WireId wire, const FlatGraph& graph, const Plan& plan) {
  if (plan.wires[wire].stream) return plan.stream(wire).full_scale_db_spl();
  std::vector<Stream> inputs;
  inputs.reserve(plan.input_count);
  for (FlatGraph::WireId input = 0; input < plan.input_count; ++input)
    inputs.push_back(plan.stream(input));
  const MutedLog muted;  // these nodes are not run
  return make_plan(graph, inputs, {wire}).stream(wire).full_scale_db_spl();
}

}  // namespace

Calibration::Calibration(const FlatGraph& graph, const Plan& plan) {
  for (std::size_t n = 0; n < graph.nodes.size() && plan.input_count > 0; ++n) {
    const FlatGraph::Node& node = graph.nodes[n];
    if (!calibrates_its_input(*node.type)) continue;
    const double own = full_scale_at(node.first_output, graph, plan);
    if (nodes.empty()) full_scale_db_spl = own;
    nodes.push_back(n);
    if (own == full_scale_db_spl || !remarks.empty()) continue;
    remarks.push_back(
        {Severity::kWarning, text("the input's level is that at '", graph.nodes[nodes.front()].path,
                                  "', where full scale is ", full_scale_db_spl, " dB SPL; at '",
                                  node.path, "' it is ", own)});
  }
  if (!nodes.empty()) return;
  // An older plugin may set the fact without declaring it.
  const auto calibrated = std::ranges::find_if(plan.wires, [](const Plan::Wire& wire) {
    return wire.stream && wire.stream->facts.contains(facts::kFullScale);
  });
  if (calibrated != plan.wires.end()) full_scale_db_spl = calibrated->stream->full_scale_db_spl();
}

}  // namespace tonotope
