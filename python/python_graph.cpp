#include "python_graph.hpp"

#include <algorithm>

#include "enter_python.hpp"
#include "interrupts.hpp"
#include "pipeline/feeds/feeding.hpp"
#include "pipeline/feeds/wiring.hpp"
#include "pipeline/measures/measured_graph.hpp"
#include "pipeline/run/early_check.hpp"

namespace tonotope {
namespace {

namespace nb = nanobind;

Recipe recipe_of(Library& library, const PythonNodes& nodes, const std::string& source,
                 bool is_yaml, const std::string& after) {
  nodes.add_to(library);
  GraphFile file = is_yaml ? library.with_base(parse_graph(parse_yaml(source, Place::of("graph"))))
                           : *library.graph(Value::of(source));
  if (!after.empty()) {
    const Value stages =
        parse_yaml("{version: 1, base: it, after: " + after + "}", Place::of("after"));
    file.afters = merge_with_base(file, parse_graph(stages)).afters;
  }
  return Recipe(std::move(file));
}

}  // namespace

PythonGraph::PythonGraph(const std::string& source, bool is_yaml, const GivenSettings& settings,
                         const std::string& after, nb::handle types, bool adds_noise,
                         const Strings& fed)
    : python_nodes_(types), recipe_(recipe_of(library_, python_nodes_, source, is_yaml, after)) {
  for (const auto& [item, is_map] : settings) {
    if (is_map) {
      recipe_.settings.add_map(parse_yaml(item, Place::of("params")));
    } else {
      recipe_.add_parameter_file(library_, Value::of(item));
    }
  }
  Recipe wired = recipe_;
  wired.keep_inputs(fed, adds_noise);
  loaded_ = wired.load(library_);
  for (const std::string& name : fed)
    fed_.push_back(wire_to_feed(flat(), Value::of(name, Place::of("inputs"))));
}

PythonGraph::Strings PythonGraph::node_types() const {
  Strings names;
  names.reserve(flat().nodes.size());
  for (const FlatGraph::Node& node : flat().nodes) names.push_back(node.type->name);
  return names;
}

bool PythonGraph::needs_input(const std::string& wire) const {
  const std::vector<bool> behind = wires_behind(flat(), {flat().find_wire(Value::of(wire))}, fed_);
  for (FlatGraph::WireId input = 0; input < flat().inputs.size(); ++input) {
    if (behind[input] && std::ranges::count(fed_, input) == 0) return true;
  }
  return false;
}

bool PythonGraph::takes_pulses() const { return takes_only_pulses(flat()); }

bool PythonGraph::changes_in_noise() const {
  return !hint_to_add_noise(recipe_.file.inputs).empty();
}

std::optional<double> PythonGraph::usable_rate(const Strings& wires) const {
  std::vector<FlatGraph::WireId> found;
  for (const std::string& name : wires) found.push_back(flat().find_wire(Value::of(name)));
  if (takes_pulses()) return std::nullopt;
  sound_channels(flat());
  const LiftableForkGuard no_fork;
  const auto rate = check_at_usual_rates(
      [&](Ratio tried) { make_plan(flat(), audio_inputs(flat(), tried), found); });
  return rate ? std::optional(rate->value()) : std::nullopt;
}

void PythonGraph::check_for(nb::handle request, const Strings& files) const {
  const Request asked(request);
  const nb::gil_scoped_release unlocked;
  const Run run = asked.run_of(library_, flat());
  check_source(run, true);
  check_before_corpus(run, {files.begin(), files.end()});
}

PythonGraph::Figures PythonGraph::measure(nb::handle request, nb::handle check) const {
  const Request asked(request);
  const nb::gil_scoped_release unlocked;
  // Pulses from a file are no work of the graph's, so there is nothing of it to measure.
  const auto measures =
      takes_pulses() ? std::vector<Measure>{} : find_measures(library_, {}, false);
  const MeasuredGraph graph(library_, recipe_, flat(), measures, asked.adds_noise());
  Run run = asked.run_of(library_, graph.loaded().graph);
  run.settings = asked.settings_of(run, flat());
  run.counts_pulses = true;
  Interrupts interrupts(check);
  run.poll = [&](const Reader*) { interrupts.poll(); };
  Outcome outcome;
  const std::vector<Measured> ears = graph.play(run, {}, outcome);
  Figures figures;
  for (const auto& [node, name, value, unit] : outcome.figures)
    figures.emplace_back(node, name, value, unit);
  for (const Measured& ear : ears) {
    for (const auto& [node, name, value, unit] : ear.figures)
      figures.emplace_back(ear.ear.empty() ? node : ear.ear, name, value, unit);
    for (const std::string& failure : ear.failures) log(Severity::kNote, failure);
  }
  constexpr double kMsPerS = 1000;
  figures.emplace_back("", "delay", kMsPerS * outcome.delay_s, "ms");
  return figures;
}

void bind_graph(nb::module_& module) {
  using Graph = PythonGraph;
  nb::class_<Graph>(module, "Graph")
      .def(nb::init<const std::string&, bool, const Graph::GivenSettings&, const std::string&,
                    nb::handle, bool, const Graph::Strings&>())
      .def("outputs", [](const Graph& graph) { return names_of(graph.flat().outputs); })
      .def("first_outputs", [](const Graph& graph) { return outputs_through_python(graph.flat()); })
      .def("resolved", [](const Graph& graph) { return resolved_yaml(graph.flat()); })
      .def("node_types", &Graph::node_types)
      .def("needs_input", &Graph::needs_input)
      .def("takes_pulses", &Graph::takes_pulses)
      .def("changes_in_noise", &Graph::changes_in_noise)
      .def("usable_rate", &Graph::usable_rate, nb::call_guard<nb::gil_scoped_release>())
      .def("check_for", &Graph::check_for)
      .def("measure", &Graph::measure);
}

}  // namespace tonotope
