#include "commands/run.hpp"

#include <algorithm>
#include <tonotope/core/log.hpp>
#include <utility>

#include "commands/corpus.hpp"
#include "commands/idle_options.hpp"
#include "commands/summary.hpp"
#include "files/formats/formats.hpp"
#include "pipeline/run/pass.hpp"
#include "platform/process.hpp"

namespace tonotope {
namespace {

bool is_corpus(const RunOptions& options) {
  std::error_code error;
  const auto has_stem = [](const std::string& file) {
    return file.find("{stem}") != std::string::npos;
  };
  return !options.inputs.empty() && (options.inputs.size() > 1 || options.resumes ||
                                     std::filesystem::is_directory(options.inputs[0], error) ||
                                     std::ranges::any_of(options.outputs, has_stem) ||
                                     has_stem(options.experiment.settings_file.value_or("")) ||
                                     std::ranges::any_of(options.feeds, has_stem));
}

/// Shows on the terminal how much of the input has been run.
void show_progress(Progress& progress, const Reader& input) {
  if (!progress.due()) return;
  const auto total = static_cast<double>(input.announced_frames().value_or(0));
  std::optional<double> share;
  if (total > 0) share = static_cast<double>(input.frames_read()) / total;
  progress.show(share, duration_text(input.stream().time_s(input.frames_read())) + " of sound");
}

bool names_a_graph(const Library& library, const std::string& name) try {
  std::error_code error;
  // Reading a pipe to find out would use it up.
  if (!std::filesystem::is_regular_file(library.locate(Value::of(name)), error)) return false;
  library.graph(Value::of(name));
  return true;
} catch (const Error&) {
  return false;
}

void refuse_swapped_arguments(const Library& library, const RunOptions& options) {
  if (options.inputs.empty() || !names_a_graph(library, options.inputs.back())) return;
  fail(Place{}, "the graph and the sound are swapped; the graph comes first: tonotope run ",
       options.inputs.back(), " ", options.graph.graph);
}

Recipe recipe_for(const Library& library, const RunOptions& options) {
  try {
    library.graph(Value::of(options.graph.graph));
  } catch (const Error&) {
    refuse_swapped_arguments(library, options);
    throw;
  }
  Recipe recipe(library, options.graph);
  std::vector<std::string> fed;
  fed.reserve(options.feeds.size());
  for (const std::string& feed : options.feeds) fed.push_back(feed.substr(0, feed.find('=')));
  recipe.keep_inputs(fed, options.experiment.noise.has_value());
  return recipe;
}

/// "-i FILE" names an input, as it does for `compare`.
RunOptions with_feeds_sorted(RunOptions options) {
  for (const std::string& feed : std::exchange(options.feeds, {}))
    (feed.find('=') == std::string::npos ? options.inputs : options.feeds).push_back(feed);
  return options;
}

void run_once(Run run, const RunOptions& options, FileGuard& guard) {
  if (!options.inputs.empty()) {
    run.source = Source::file(options.inputs.front());
    guard.protect(options.inputs.front());
  }
  for (const Fed& fed : run.feeds) guard.protect(fed.file);
  for (std::size_t i = 0; i < run.taps.size(); ++i)
    guard.claim(run.taps[i].file, "-o " + options.outputs[i]);
  if (!run.settings_file.empty()) guard.claim(run.settings_file, "--save-settings");
  const bool prints_summary = run.taps.empty() && run.settings_file != "-";
  Progress progress;
  run.poll = [&](const Reader* source) {
    if (source != nullptr) show_progress(progress, *source);
  };
  Pass pass(std::move(run));
  pass.remark();
  const Outcome outcome = pass.play();
  progress.clear();
  if (prints_summary) print(summary_text(outcome));
}

}  // namespace

ExitStatus run_command(const Library& library, const RunOptions& typed) {
  const RunOptions options = with_feeds_sorted(typed);
  const bool draws = !options.inputs.empty() &&
                     std::ranges::any_of(options.outputs, [&](const std::string& output) {
                       return is_picture(output.ends_with("=-") ? "-" : output, options.run.writer);
                     });
  const Recipe recipe = recipe_for(library, options);
  std::vector<GraphFile::Node> probes;
  if (draws) probes.push_back(probe("backdrop/", "graph: analysis/spectrogram, in: $input"));
  const auto [graph, files] = recipe.load(library, probes);
  Run run = options.run;
  run.graph = &graph;
  run.library = &library;
  run.graph_name = options.graph.graph;
  run.shows_level = options.outputs.empty();
  for (const std::string& feed : options.feeds) run.feeds.push_back(parse_feed(graph, feed));
  std::vector<std::filesystem::path> saved;
  for (const std::string& output : options.outputs) {
    run.taps.push_back(parse_tap(graph, output));
    saved.push_back(run.taps.back().file);
  }
  FileGuard guard(files);
  run.conditions.noise = options.experiment.load_noise(library, options.inputs, guard);
  run.conditions.seed = options.experiment.seed;
  check_options_act(run.writer, saved);
  if (draws) run.backdrop = graph.find_wire(Value::of("backdrop/"));
  if (options.experiment.settings_file) {
    run.settings_file = *options.experiment.settings_file;
    const MutedLog muted;  // the graph's remarks have been made
    run.settings =
        settings_of(run, draws ? recipe.load(library).graph : graph, options.experiment.command);
  }
  if (!is_corpus(options)) {
    run_once(std::move(run), options, guard);
    return kDone;
  }
  const Corpus corpus(run, options.inputs, guard, options.resumes);
  return corpus.run(options.jobs > 0 ? options.jobs : platform::usable_cores());
}

}  // namespace tonotope
