#include "commands/checked_graph.hpp"

#include <algorithm>
#include <set>
#include <tonotope/core/accepted_keys.hpp>

namespace tonotope {
namespace {

void check_wires(CheckedGraph& checked, const FlatGraph& graph, Ratio input_rate) {
  const auto other =
      std::ranges::find_if(graph.inputs, [](const auto& input) { return input.kind != "audio"; });
  if (other == graph.inputs.end()) {
    checked.plan = plan_everything(graph, audio_inputs(graph, input_rate), &checked.errors);
  } else if (checked.errors.empty()) {
    log(Severity::kNote, text("its names and values are sound; since it takes ", other->kind,
                              ", its wires can be checked only in a graph that uses it"));
  }
  // A node that could not be planned counts as using its settings.
  log_remarks(graph, checked.plan.value_or(Plan{}), graph.all_nodes());
}

}  // namespace

CheckedGraph::CheckedGraph(const Library& library, const GraphRequest& request, Ratio input_rate) {
  const MutedLog muted;
  try {
    const Value document = read_yaml(library.locate(Value::of(request.graph)));
    Recipe recipe(library.with_base(parse_graph(document, &errors)));
    attempt(&errors, "", [&] { recipe.add_settings(library, request); });
    check_wires(*this, graph.emplace(recipe.load(library, {}, &errors).graph), input_rate);
  } catch (const Error& error) {
    errors.push_back(error);
  }
  remarks = muted.remarks();
  // That a refused setting has no effect goes without saying.
  std::erase_if(remarks, [&](const Remark& remark) {
    const auto is_there = [&](const Error& error) {
      return error.place.str() == remark.place.str();
    };
    return remark.place.source && std::ranges::any_of(errors, is_there);
  });
  // A value that reaches several nodes is refused by each.
  std::set<std::string> said;
  std::erase_if(errors, [&](const Error& error) { return !said.insert(error.what()).second; });
  std::ranges::stable_sort(errors, {}, [](const Error& error) {
    return std::pair(error.place.line > 0 ? *error.place.source : "", error.place.line);
  });
}

std::vector<FlatGraph::Parameter> CheckedGraph::acting_parameters(const Library& library) const {
  std::vector<FlatGraph::Parameter> parameters = graph.value().parameters;
  if (!plan || !errors.empty()) return parameters;
  std::vector<FlatGraph::WireId> outputs;
  for (const FlatGraph::Output& output : graph->outputs) outputs.push_back(output.wire);
  const std::vector<bool> is_needed = graph->nodes_behind(outputs);
  const AcceptedKeys accepted(library, graph->accepts);
  const auto acts = [&](const FlatGraph::Parameter& parameter,
                        const FlatGraph::Parameter::Reach& reach) {
    // A node that is left out now may be switched on, so it counts as long as its subgraph is
    // needed. A parameter that chooses a subgraph counts if that one is.
    const bool is_chosen = reach.key == "graph" && graph->subgraphs.contains(reach.node);
    const std::string around =
        is_chosen ? reach.node + "." : reach.node.substr(0, reach.node.rfind('.') + 1);
    bool is_in_use = false;
    for (const Plan::Step& step : plan->steps) {
      is_in_use |= is_needed[step.node] && step.path.starts_with(around);
      // Another setting may make a node use what it ignores now, but not if its input brings the
      // value.
      const bool is_ignored =
          step.path == reach.node && reach.declared != nullptr &&
          std::ranges::count(step.ignored, reach.declared - step.type->parameters.data()) > 0;
      if (is_ignored && accepted.contains(parameter.name)) return false;
    }
    return is_in_use;
  };
  std::erase_if(parameters, [&](const FlatGraph::Parameter& parameter) {
    return !parameter.reaches.empty() &&
           std::ranges::none_of(parameter.reaches,
                                [&](const auto& reach) { return acts(parameter, reach); });
  });
  return parameters;
}

}  // namespace tonotope
