#include "live/voice_maker.hpp"

#include <algorithm>

#include "pipeline/loading/shared_settings.hpp"
#include "pipeline/run/early_check.hpp"

namespace tonotope {

VoiceMaker::VoiceMaker(Library& library, const LiveOptions& options)
    : library_(library),
      options_(options),
      watched_(options.graphs.size()),
      recordings_(options.outputs.size()) {
  if (!options.file.empty()) guard_.protect(options.file);
  for (std::size_t i = 0; i < options.graphs.size(); ++i)
    check_at_usual_rates([&](Ratio rate) { check_graph(i, rate); });
  for (const std::string& output : options.outputs) {
    if (output == "-" || output.ends_with("=-"))
      fail("-o " + output, "live shows its status on standard output; name a file");
  }
}

double VoiceMaker::check_graph(std::size_t index, Ratio rate) {
  const FlatGraph graph = load(index, rate.value()).graph;
  const Plan plan =
      make_plan(graph, audio_inputs(graph, rate), {graph.find_wire(Value::of("played/"))});
  return Calibration(graph, plan).full_scale_db_spl;
}

void VoiceMaker::check_at(Ratio rate) {
  {
    const MutedLog muted;  // the first graph makes its remarks when it is made, in a moment
    full_scale_db_spl_ = check_graph(0, rate);
  }
  for (std::size_t i = 1; i < options_.graphs.size(); ++i) {
    if (check_graph(i, rate) == full_scale_db_spl_ || !options_.conditions.level_db_spl) continue;
    log(Severity::kWarning, text("--level is by the calibration of ", options_.graphs[0],
                                 ", which is not that of ", options_.graphs[i]));
  }
}

VoiceMaker::Stamp VoiceMaker::stamp_of(const std::filesystem::path& file) {
  std::error_code error;
  return {std::filesystem::last_write_time(file, error), std::filesystem::file_size(file, error)};
}

LoadedGraph VoiceMaker::load(std::size_t index, double rate_hz) {
  // Noted first, so that a file saved while it is read counts as changed.
  has_changed(index);
  library_.forget_graphs();
  const Recipe recipe = recipes_with_shared(library_, options_.graphs, options_.shared)[index];
  const std::vector<std::string> outputs = names_of(recipe.file.outputs);
  if (std::ranges::count(outputs, "sound") == 0)
    fail(options_.graphs[index],
         "live plays a graph's output 'sound', but this has only: ", join(outputs));
  LoadedGraph loaded = recipe.load(
      library_,
      {probe("played/", text<12>("type: resample, in: sound, sample_rate_hz: ", rate_hz))});
  const std::size_t channels = sound_channels(loaded.graph);
  if (channels_ == 0) channels_ = channels;
  if (channels == 0 || channels != channels_)
    fail(options_.graphs[index], "it takes ", channels, " channels of sound, but live has ",
         std::max<std::size_t>(channels_, 1));
  for (const auto& used : loaded.files) {
    guard_.protect(used);
    watched_[index].emplace(used, stamp_of(used));
  }
  return loaded;
}

std::unique_ptr<Voice> VoiceMaker::make(std::size_t index, const Stream& input) {
  const FlatGraph graph = load(index, input.rate_hz()).graph;
  std::vector<FlatGraph::WireId> wires;
  std::vector<std::filesystem::path> files;
  for (const std::string& output : options_.outputs) {
    const Tap tap = parse_tap(graph, output);
    wires.push_back(tap.wire);
    files.push_back(tap.file);
  }
  auto voice = std::make_unique<Voice>(graph, input, graph.find_wire(Value::of("played/")), wires);
  voice->pass().remark();
  for (std::size_t i = 0; i < files.size(); ++i)
    voice->record(i, recording_for(i, files[i], voice->pass().stream(i)));
  return voice;
}

Recording* VoiceMaker::recording_for(std::size_t output, const std::filesystem::path& file,
                                     const Stream& stream) {
  auto& recordings = recordings_[output];
  for (const auto& recording : recordings) {
    if (recording->can_take(stream)) return recording.get();
  }
  std::string name = file;
  if (!recordings.empty()) {
    name.insert(name.size() - output_format(file).name().size(), text(recordings.size() + 1, "."));
    log(Severity::kNote,
        text("this graph's wire has another rate or shape, so it goes into ", name));
  }
  auto recording = std::make_unique<Recording>(name, stream, WriterOptions{.map_may_change = true});
  guard_.claim(name, "-o " + options_.outputs[output]);
  return recordings.emplace_back(std::move(recording)).get();
}

bool VoiceMaker::has_changed(std::size_t index) {
  bool changed = false;
  for (auto& [file, stamp] : watched_[index])
    changed |= std::exchange(stamp, stamp_of(file)) != stamp;
  return changed;
}

void VoiceMaker::drain_recordings() {
  for (const auto& of_output : recordings_) std::ranges::for_each(of_output, &Recording::drain);
}

void VoiceMaker::close_recordings() {
  for (const auto& of_output : recordings_) std::ranges::for_each(of_output, &Recording::close);
}

}  // namespace tonotope
