#include "compare/comparison.hpp"

#include <algorithm>
#include <tonotope/listener_map.hpp>

#include "pipeline/loading/shared_settings.hpp"
#include "pipeline/records/digest.hpp"

namespace tonotope {
namespace {

Signal in_both_ears(const Signal& mono) {
  Signal both{mono.stream};
  both.stream.columns.resize(2);
  for (const float sample : mono.values) both.values.insert(both.values.end(), {sample, sample});
  return both;
}

/// Whose T and C levels the model nerve got.
std::string nerve_map_of(const Measured& measured) {
  const auto neurogram = measured.signals.find("neurogram");
  const auto map = neurogram != measured.signals.end() ? ListenerMap::of(neurogram->second.stream)
                                                       : std::nullopt;
  if (!map) return "";
  if (map->t_is_fitted) return map->c_is_fitted ? "fitted" : "C given";
  return map->c_is_fitted ? "T given" : "given";
}

}  // namespace

ComparedSound::ComparedSound(const std::string& file, bool is_hashed) {
  if (file.empty()) return;
  // A report holds every pulse and sample, and a browser must hold the report.
  constexpr double kLongestS = 300;
  SoundReader reader(file, 0, {}, is_hashed);
  const auto check_length = [&](std::int64_t frames) {
    if (reader.stream().time_s(frames) > kLongestS)
      fail(reader.name(), "compare takes at most ", kLongestS, " s of sound; cut out a part");
  };
  check_length(reader.announced_frames().value_or(0));
  name = reader.name();
  stored.stream = reader.stream();
  for (auto block = reader.read(Reader::kWholeBlock); !block.empty();
       block = reader.read(Reader::kWholeBlock)) {
    check_length(reader.frames_read());  // a header may give no length, or too short a one
    stored.values.insert(stored.values.end(), block.begin(), block.end());
  }
  if (is_hashed) hashed = {"Input", name, sha256_of(*reader.bytes())};
}

Comparison::Comparison(const Library& library, const std::vector<std::string>& titles,
                       const GraphRequest& shared, Run pattern, std::vector<Measure> measures,
                       FileGuard& guard)
    : titles_(titles),
      pattern_(std::move(pattern)),
      measures_(std::move(measures)),
      figures_(figures_of(measures_)) {
  figures_.insert(figures_.begin(), kDelayFigure);
  const bool adds_noise = pattern_.conditions.noise.has_value();
  std::vector<std::string> resolved;
  for (const Recipe& recipe : recipes_with_shared(library, titles, shared)) {
    Recipe plain = recipe;
    const bool takes_noise = adds_noise && !recipe.file.inputs.empty();
    plain.keep_inputs({}, takes_noise);
    const FlatGraph& graph = graphs_.emplace_back(plain.load(library).graph);
    sound_channels(graph);  // refuses a graph that takes anything else
    measured_.emplace_back(library, recipe, graph, measures_, takes_noise);
    for (const auto& file : measured_.back().loaded().files) guard.protect(file);
    resolved.push_back(resolved_yaml(graph));
    const auto first =
        static_cast<std::size_t>(std::ranges::find(resolved, resolved.back()) - resolved.begin());
    if (first + 1 == resolved.size()) continue;
    log(Severity::kWarning,
        text(
            "'", titles[resolved.size() - 1], "' is the same as '", titles[first],
            "', in its nodes and all its settings; -s and -p are for every graph, so give one its ",
            "own in quotes, as in \"ace -p a.yaml\""));
  }
  for (const Measure& measure : measures_) {
    const auto has_it = [&](const MeasuredGraph& graph) { return graph.has(measure); };
    if (!measure.was_asked_for || std::ranges::any_of(measured_, has_it)) continue;
    log(Severity::kWarning,
        text("the measure '", measure.name, "' has no effect: no graph has all of its wires, ",
             join(names_of(measure.recipe.file.inputs))));
  }
}

std::vector<Compared> Comparison::play(const ComparedSound& sound,
                                       std::optional<std::uint64_t> seed,
                                       const std::vector<std::string>& kept) const {
  const auto takes_sound = [](const FlatGraph& graph) { return !graph.inputs.empty(); };
  std::vector<Compared> columns;
  std::vector<Remark> remarks;
  {
    const MutedLog muted;  // each graph would repeat what there is to say of the sound
    for (std::size_t i = 0; i < graphs_.size(); ++i) {
      Run run = pattern_;
      run.graph_name = titles_[i];
      // Among graphs that take the sound, one that makes its own is simply run without it.
      if (!takes_sound(graphs_[i]) && std::ranges::any_of(graphs_, takes_sound)) {
        run.conditions = {};
      } else if (!sound.name.empty()) {
        run.source = {Source::Kind::kSound, sound.name, sound.stored.stream, sound.stored.values};
        run.source.seed = seed;
      }
      std::ranges::move(play_graph(i, sound, std::move(run), kept), std::back_inserter(columns));
    }
    remarks = muted.remarks();
  }
  log_each(remarks);
  return columns;
}

std::vector<Compared> Comparison::play_graph(std::size_t i, const ComparedSound& sound, Run run,
                                             const std::vector<std::string>& kept) const {
  const FlatGraph& graph = graphs_[i];
  Signal both;
  if (measured_[i].ears() == 2 && !run.source.values.empty() && sound.stored.stream.width() == 1) {
    log(Severity::kNote,
        text(sound.name, " has one channel, so both ears of ", titles_[i], " get it"));
    both = in_both_ears(sound.stored);
    run.source.stream = both.stream;
    run.source.values = both.values;
  }
  const FlatGraph& measured = measured_[i].loaded().graph;
  run.taps = {{.wire = measured.outputs.front().wire,
               .name = "main/",
               .keeps = std::ranges::count(kept, "main/") > 0 && !graph.has_wire("pulses")}};
  if (!graph.inputs.empty() && std::ranges::count(kept, "input/") > 0)
    run.taps.push_back({.wire = 0, .name = "input/", .keeps = true});
  Outcome outcome;
  std::vector<Compared> columns;
  for (Measured& side : measured_[i].play(run, kept, outcome)) {
    Compared& column = columns.emplace_back(Compared{.title = titles_[i], .graph = &graph});
    if (!side.ear.empty()) column.title += text(" (", side.ear, ")");
    for (const std::string& failure : side.failures)
      log(Severity::kWarning, text(column.title, ": ", failure));
    side.notes.insert(side.notes.begin(), side.failures.begin(), side.failures.end());
    const auto pulses = side.signals.find("pulses");
    side.values[kDelayFigure.column] =
        1000 * (pulses != side.signals.end() ? pulses->second.stream.delay_s : outcome.delay_s);
    if (outcome.input) column.level_db_spl = outcome.input->level_db_spl;
    column.nerve_map = nerve_map_of(side);
    column.measured = std::move(side);
  }
  return columns;
}

}  // namespace tonotope
