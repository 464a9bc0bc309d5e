#include "commands/run.hpp"

#include <algorithm>

#include "io/file_guard.hpp"

namespace tonotope {

Target parse_target(const FlatGraph& graph, const std::string& output) {
  const std::size_t equals = output.find('=');
  const std::string wire = output.substr(0, equals);
  // In "out/rate=900/x.csv" the sign is part of a path. Resolved graphs have slashes in their names
  // too.
  const bool is_path =
      wire.find('/') != std::string::npos &&
      std::ranges::find(graph.wires, wire, &FlatGraph::Wire::name) == graph.wires.end();
  if (equals == std::string::npos || is_path)
    return {graph.outputs.front().wire, output, graph.outputs.front().name};
  const Place place = Place::of("-o " + output);
  if (equals + 1 == output.size()) fail(place, "expected a file name after '='");
  return {graph.find_wire(Value::of(wire, place)), output.substr(equals + 1), wire};
}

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
