#include "commands/run.hpp"

#include <algorithm>

#include "io/file_guard.hpp"

namespace tonotope {

ExitStatus run_command(const Library& library, const RunOptions& options) {
  const bool draws = !options.inputs.empty() &&
                     std::ranges::any_of(options.outputs, [&](const std::string& output) {
                       return is_picture(output.ends_with("=-") ? "-" : output, options.job.writer);
                     });
  const auto [graph, files] =
      load_graph(library, options.graph,
                 draws ? std::vector{probe("backdrop/", "graph: analysis/spectrogram, in: $input")}
                       : std::vector<GraphFile::Node>{});
  if (graph.inputs.empty() != options.inputs.empty()) {
    fail(options.graph.graph,
         graph.inputs.empty()
             ? "this graph makes its own sound, and takes no input"
             : "this graph needs an input; name a sound file, or - for standard input");
  }
  if (options.inputs.size() > 1) fail(options.inputs[1], "expected one input");
  Job job;
  FileGuard guard(files);
  if (!options.inputs.empty()) guard.protect(job.input.emplace(options.inputs.front()));
  for (const std::string& output : options.outputs) {
    guard.claim(job.targets.emplace_back(parse_target(graph, output)).file, "-o " + output);
  }
  for (Target& target : job.targets) target.title = text(options.graph.graph, ": ", target.title);
  if (draws) job.backdrop = graph.find_wire(Value::of("backdrop/"));
  Progress progress;
  const std::string summary = run_job(graph, job, options.job, &progress);
  if (job.targets.empty()) print(summary);
  return kDone;
}

}  // namespace tonotope
