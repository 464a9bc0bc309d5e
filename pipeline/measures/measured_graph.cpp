#include "pipeline/measures/measured_graph.hpp"

#include <algorithm>
#include <set>

#include "pipeline/loading/roles.hpp"
#include "pipeline/run/pass.hpp"

namespace tonotope {
namespace {

std::string lack_of_figures(const Measure& measure, const std::string& cause) {
  std::string name = measure.name;
  std::ranges::replace(name, '-', ' ');
  return text("no figures for the ", name, ": ", cause);
}

/// The measure's own settings, after those of the graph's that it declares and that act on its
/// wires.
Value settings_for(const Measure& measure, const FlatGraph& graph,
                   const std::vector<FlatGraph::WireId>& wires) {
  const std::vector<bool> behind = graph.nodes_behind(wires);
  const std::vector<std::string> declared = names_of(measure.recipe.file.parameters);
  const auto is_behind = [&](const FlatGraph::Setting::Use& use) { return behind[use.node]; };
  Value settings;
  for (const FlatGraph::Setting& setting : graph.settings) {
    const std::string key = setting.path.substr(setting.path.rfind('.') + 1);
    if (std::ranges::count(declared, key) > 0 && std::ranges::any_of(setting.uses, is_behind))
      settings.set(Value::of(key, setting.place), setting.value);
  }
  for (const auto& [path, place, value] : measure.recipe.settings.entries())
    settings.set(Value::of(path, place), value);
  return settings;
}

}  // namespace

MeasuredGraph::MeasuredGraph(const Library& library, Recipe recipe, const FlatGraph& plain,
                             const std::vector<Measure>& measures, bool adds_noise) {
  for (const std::string& ear : ears_with_pulses(recipe.file, plain)) sides_.push_back({ear});
  if (adds_noise) recipe.file = with_noise_inputs(with_reference_input(std::move(recipe.file)));
  std::vector<GraphFile::Node> probes;
  for (std::size_t side = 0; side < sides_.size(); ++side) {
    if (!plain.inputs.empty() && plain.inputs.front().kind == "audio") {
      const std::string node = sides_[side].ear + "/speech";
      const std::size_t channel = plain.inputs.front().channels > side ? side + 1 : 1;
      probes.push_back(probe(node, text("type: split, columns: [", channel,
                                        "], in: ", adds_noise ? kReferenceInput : "$input")));
      sides_[side].wires["clean"] = node;
    }
    attach_to(side, plain, measures, probes);
  }
  loaded_ = recipe.load(library, std::move(probes));
  for (Attached& each : attached_) {
    for (const auto& output : each.measure->recipe.file.outputs)
      each.outputs.push_back(
          loaded_.graph.find_wire(Value::of(each.node + "." + output.name.scalar)));
    const auto& files = each.measure->recipe.parameter_files;
    loaded_.files.insert(loaded_.files.end(), files.begin(), files.end());
  }
}

/// Empty if there is no such wire. The graph's own come before those of measures.
std::string MeasuredGraph::path_of(const Side& side, const std::string& name,
                                   const FlatGraph& graph) {
  std::string own = side.own_path(name);
  if (name != "clean" && graph.has_wire(own)) return own;
  const auto offered = side.wires.find(name);
  return offered != side.wires.end() ? offered->second : "";
}

void MeasuredGraph::attach_to(std::size_t index, const FlatGraph& plain,
                              const std::vector<Measure>& measures,
                              std::vector<GraphFile::Node>& probes) {
  Side& side = sides_[index];
  std::vector<const Measure*> waiting;
  waiting.reserve(measures.size());
  for (const Measure& measure : measures) waiting.push_back(&measure);
  const auto lacking_wire = [&](const Measure* measure) {
    for (const GraphFile::Input& input : measure->recipe.file.inputs) {
      if (!input.optional && path_of(side, input.name.scalar, plain).empty())
        return input.name.scalar;
    }
    return std::string();
  };
  while (true) {
    const auto ready = std::ranges::find(waiting, "", lacking_wire);
    if (ready == waiting.end()) break;
    const Measure& measure = **ready;
    waiting.erase(ready);
    const GraphFile& file = measure.recipe.file;
    const Place place = Place::of("the measure " + measure.name);
    GraphFile::Node& node = probes.emplace_back();
    node.name = Value::of(text(side.ear, "/measure-", attached_.size() + 1), place);
    node.graph = Value::of(std::filesystem::absolute(*file.place.source), place);
    std::vector<FlatGraph::WireId> taken;
    for (const GraphFile::Input& input : file.inputs) {
      const std::string path = path_of(side, input.name.scalar, plain);
      if (!path.empty()) node.in.set(input.name, Value::of(path, place));
      if (plain.has_wire(path)) taken.push_back(plain.find_wire(Value::of(path)));
    }
    node.settings = settings_for(measure, plain, taken);
    for (const auto& output : file.outputs)
      side.wires.try_emplace(output.name.scalar, node.name.scalar + "." + output.name.scalar);
    attached_.push_back({&measure, index, node.name.scalar});
  }
  std::map<std::string, std::vector<std::string>> names_by_lack;
  for (const Measure* measure : waiting) {
    if (!measure->figures.empty()) names_by_lack[lacking_wire(measure)].push_back(measure->name);
  }
  for (const auto& [wire, names] : names_by_lack)
    side.notes.push_back(
        text("no figures for ", join(names), ": the graph has no output '", wire, "'"));
}

bool MeasuredGraph::has(const Measure& measure) const {
  return std::ranges::count(attached_, &measure, &Attached::measure) > 0;
}

void MeasuredGraph::leave_out(const Error& error, std::vector<Attached>& attached,
                              std::vector<Measured>& results) const {
  const auto faulty =
      std::ranges::find_if(attached_, [&](const Attached& each) { return each.holds(error.node); });
  if (faulty == attached_.end()) throw Error(error);
  // A mistake in the user's own file is shown with its line.
  const bool is_users = error.place.line > 0 && !is_shipped(faulty->measure->recipe.file.place);
  const FlatGraph& graph = loaded_.graph;
  const std::size_t left_out = std::erase_if(attached, [&](const Attached& each) {
    const std::vector<bool> behind = graph.nodes_behind(each.outputs);
    const auto is_faulty = [&](std::size_t n) {
      return behind[n] && faulty->holds(graph.nodes[n].path);
    };
    if (std::ranges::none_of(graph.all_nodes(), is_faulty)) return false;
    results[each.side].failures.push_back(
        lack_of_figures(*each.measure, is_users ? error.what() : error.cause));
    return true;
  });
  if (left_out == 0) throw Error(error);
}

std::vector<Measured> MeasuredGraph::play(const Run& run, const std::vector<std::string>& kept,
                                          Outcome& outcome) const {
  std::vector<Measured> results;
  results.reserve(sides_.size());
  for (const Side& side : sides_) results.push_back({.ear = side.ear, .notes = side.notes});
  std::vector<Attached> attached = attached_;
  // One without figures is run only as far as others need it.
  std::erase_if(attached, [&](const Attached& each) {
    const std::vector<std::string> outputs = names_of(each.measure->recipe.file.outputs);
    return each.measure->figures.empty() &&
           std::ranges::find_first_of(outputs, kept) == outputs.end();
  });
  while (true) {
    try {
      return play_with(attached, run, kept, outcome, results);
    } catch (const Error& error) {
      leave_out(error, attached, results);
    }
  }
}

std::vector<Measured> MeasuredGraph::play_with(const std::vector<Attached>& attached, Run run,
                                               const std::vector<std::string>& kept,
                                               Outcome& outcome,
                                               std::vector<Measured> results) const {
  const FlatGraph& graph = loaded_.graph;
  run.graph = &graph;
  if (run.taps.empty()) run.taps.push_back({graph.outputs.front().wire});
  std::vector<std::size_t> side_of_tap(run.taps.size());
  const auto add_tap = [&](std::size_t side, const std::string& name,
                           FlatGraph::WireId wire) -> Tap& {
    side_of_tap.push_back(side);
    return run.taps.emplace_back(
        Tap{.wire = wire, .name = name, .keeps = std::ranges::count(kept, name) > 0});
  };
  std::vector<std::map<std::string, Mean>> means(sides_.size());  // by column
  for (const Attached& each : attached) {
    for (std::size_t i = 0; i < each.outputs.size(); ++i) {
      const std::string& name = each.measure->recipe.file.outputs[i].name.scalar;
      Tap& tap = add_tap(each.side, name, each.outputs[i]);
      if (std::ranges::count(each.measure->figures, name, &Measure::Figure::column) > 0)
        tap.take = [&mean = means[each.side][name]](InFrames frames) { mean.add(frames); };
    }
  }
  std::set<std::string> own(kept.begin(), kept.end());
  own.insert("pulses");
  for (std::size_t side = 0; side < sides_.size(); ++side) {
    for (const std::string& name : own) {
      const std::string path = sides_[side].own_path(name);
      if (graph.has_wire(path)) add_tap(side, name, graph.find_wire(Value::of(path)));
    }
  }
  const std::vector<Tap> taps = run.taps;
  Pass pass(std::move(run));
  pass.remark();
  outcome = pass.play();
  for (std::size_t i = 0; i < taps.size(); ++i)
    results[side_of_tap[i]].signals.insert_or_assign(taps[i].name,
                                                     Signal{pass.stream(i), pass.take(i)});
  for (const Attached& each : attached)
    add_figures(each, outcome.figures, means[each.side], results[each.side]);
  return results;
}

void MeasuredGraph::add_figures(const Attached& attached, std::vector<Engine::Figure>& reported,
                                const std::map<std::string, Mean>& means, Measured& result) {
  const std::size_t known = result.values.size();
  const std::vector<Measure::Figure>& declared = attached.measure->figures;
  for (const Measure::Figure& figure : declared) {
    if (!figure.reported.empty()) continue;
    const Mean& mean = means.at(figure.column);
    if (mean.count == 0) continue;
    result.values[figure.column] = mean.sum / mean.count;
    result.figures.push_back({attached.measure->name, figure.column, mean.sum / mean.count, ""});
  }
  std::erase_if(reported, [&](const Engine::Figure& each) {
    if (!attached.holds(each.node)) return false;
    for (const Measure::Figure& figure : declared) {
      if (figure.reported == each.name) result.values.try_emplace(figure.column, each.value);
    }
    result.figures.push_back({attached.measure->name, each.name, each.value, each.unit});
    return true;
  });
  if (result.values.size() == known && !attached.measure->figures.empty())
    result.notes.push_back(lack_of_figures(
        *attached.measure, "its nodes report none, as when too little of the sound is not silent"));
}

}  // namespace tonotope
