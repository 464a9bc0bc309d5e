#include "pipeline/run/run.hpp"

#include <algorithm>

#include "pipeline/feeds/feeding.hpp"

namespace tonotope {

Tap parse_tap(const FlatGraph& graph, const std::string& output) {
  const std::size_t equals = output.find('=');
  const std::string wire = output.substr(0, equals);
  // In "out/rate=900/x.csv" the "=" is part of a path. A slash before it does not prove that, since
  // the wires of a resolved graph have slashes in their names.
  const bool is_path = wire.find('/') != std::string::npos && !graph.has_wire(wire);
  if (equals == std::string::npos || is_path)
    return {graph.outputs.front().wire, graph.outputs.front().name, output};
  const Place place = Place::of("-o " + output);
  if (equals + 1 == output.size()) fail(place, "expected a file name after '='");
  return {graph.find_wire(Value::of(wire, place)), wire, output.substr(equals + 1)};
}

Fed parse_feed(const FlatGraph& graph, const std::string& feed) {
  const Place place = Place::of("-i " + feed);
  const std::size_t equals = feed.find('=');
  if (equals == 0 || equals >= feed.size() - 1) fail(place, "expected WIRE=FILE");
  const std::string name = feed.substr(0, equals);
  return {wire_to_feed(graph, Value::of(name, place)), name, feed.substr(equals + 1)};
}

void check_source(const Run& run, bool has_source) {
  const FlatGraph& graph = *run.graph;
  const Place place = Place::of(run.graph_name.empty() ? graph.place.str() : run.graph_name);
  const auto is_input = [&](const Fed& fed) { return fed.wire < graph.inputs.size(); };
  if (has_source && graph.inputs.empty())
    fail(place, "this graph makes its own sound, and takes no input");
  if (has_source && std::ranges::count_if(run.feeds, is_input) >= std::ssize(graph.inputs))
    fail(place, "each input is fed by name, so the graph has no input left for the sound");
  if (!has_source && !graph.inputs.empty() && run.feeds.empty()) {
    fail(place, "this graph needs an input; name a sound",
         run.conditions.are_options ? " file, or - for standard input" : "");
  }
  const auto fed = std::ranges::find_if(run.feeds, is_input);
  if (run.conditions.noise && fed != run.feeds.end()) {
    fail(place, run.conditions.name_of("noise"), " supplies all the graph's inputs, so '",
         fed->name, "' cannot be fed as well");
  }
}

std::shared_ptr<const SavedSettings> settings_of(const Run& run, const FlatGraph& plain,
                                                 std::string command) {
  RunRecord record{std::move(command), run.conditions.options()};
  if (const auto& noise = run.conditions.noise; noise && noise->source->is_recording())
    record.files.push_back({"Noise", noise->source->name(), noise->source->sha256()});
  if (run.writer.bits != 0)
    record.options.insert(record.options.end(), {"--bits", text(run.writer.bits)});
  std::vector<std::string> wires;
  wires.reserve(run.taps.size());
  for (const Tap& tap : run.taps) wires.push_back(tap.name);
  for (const Fed& fed : run.feeds) {
    if (fed.file.empty()) continue;
    if (fed.wire >= plain.inputs.size()) wires.push_back(fed.name);
    std::string name = fed.name;
    std::ranges::replace(name, '.', '/');  // as the flat graph names it
    record.options.insert(record.options.end(), {"-i", text(name, "=", fed.file.string())});
  }
  return std::make_shared<SavedSettings>(plain, wires, std::move(record));
}

}  // namespace tonotope
