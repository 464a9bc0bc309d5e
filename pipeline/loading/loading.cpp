#include "pipeline/loading/loading.hpp"

#include <algorithm>
#include <tonotope/core/log.hpp>

#include "files/maps/map_file.hpp"
#include "pipeline/conditions/noise_inputs.hpp"
#include "pipeline/loading/roles.hpp"

namespace tonotope {
namespace {

bool is_cci_map(const std::filesystem::path& file) {
  return lower_case(file.extension().string()) == ".m";
}

}  // namespace

Recipe::Recipe(GraphFile graph) : file(with_roles_of_release_0_2(std::move(graph))) {
  has_role(file, "");  // refuses a misspelt one
}

Recipe::Recipe(const Library& library, const GraphRequest& request)
    : Recipe(*library.graph(Value::of(request.graph))) {
  add_settings(library, request);
}

void Recipe::add_parameter_file(const Library& library, const Value& name, const std::string& ear) {
  const std::string node = name.word().substr(0, name.scalar.find('='));
  const bool is_for_node =
      node != name.scalar && std::ranges::count(names_of(file.nodes), node) > 0;
  const std::filesystem::path& path = parameter_files.emplace_back(library.locate(
      is_for_node ? Value::of(name.scalar.substr(node.size() + 1), name.place) : name,
      "parameter"));
  const std::string prefix = is_for_node ? node + "." : "";
  if (!is_cci_map(path)) return settings.add_document(read_yaml_map(path), prefix);
  const CciMap map = read_cci_map(library, path);
  const std::vector<std::string> ears = ears_of(file);
  if (!is_for_node && ear.empty() && !ears.empty()) {
    settings.add_document(map.settings("left"), ears.front() + ".");
    settings.add_document(map.settings("right"), ears.back() + ".");
    return;
  }
  std::string side = ear;
  if (side.empty() && !ears.empty()) side = node == ears.back() ? "right" : "left";
  settings.add_document(map.settings(ear.empty() && !map.has(side) ? "" : side), prefix);
}

void Recipe::add_settings(const Library& library, const GraphRequest& request) {
  for (const std::string& name : request.parameter_files)
    add_parameter_file(library, Value::of(name), request.ear);
  if (!request.ear.empty() && std::ranges::none_of(parameter_files, is_cci_map))
    log(Severity::kWarning, "--ear has no effect: no CCi-MOBILE map is named with -p");
  for (const std::string& assignment : request.assignments) settings.add_assignment(assignment);
}

void Recipe::keep_inputs(const std::vector<std::string>& fed, bool adds_noise) {
  for (GraphFile::Input& input : file.inputs) {
    if (std::ranges::count(fed, input.name.scalar) > 0) input.optional = false;
  }
  if (adds_noise) file = with_noise_inputs(std::move(file));
}

LoadedGraph Recipe::load(const Library& library, std::vector<GraphFile::Node> probes,
                         Errors* errors) const {
  for (GraphFile::Node& node : probes) {
    node.in = substitute(node.in, [&](const Value&) {
      return file.inputs.empty() ? file.outputs.front().name : file.inputs.front().name;
    });
  }
  FlatGraph graph = expand(library, file, settings, probes, errors);
  std::vector<std::filesystem::path> files = parameter_files;
  files.insert(files.end(), graph.files.begin(), graph.files.end());
  for (const auto& node : graph.nodes) {
    for (const Argument& argument : node.arguments) {
      if (!argument.file.empty()) files.push_back(argument.file);
    }
  }
  return {std::move(graph), std::move(files)};
}

GraphFile::Node probe(const std::string& name, const std::string& keys) {
  const Place place = Place::of("the " + name);
  return parse_node(Value::of(name, place), parse_yaml("{" + keys + "}", place));
}

bool takes_only_pulses(const FlatGraph& graph) {
  return graph.inputs.size() == 1 && graph.inputs[0].kind == "pulses";
}

std::size_t sound_channels(const FlatGraph& graph) {
  std::size_t channels = 0;
  for (const auto& input : graph.inputs) {
    if (input.kind != "audio") {
      fail(input.name.place, "the input '", input.name.scalar, "' takes ", input.kind,
           ", not sound; ",
           input.kind == "pulses" ? "name a .csv or .seq.csv file of pulses"
                                  : "use this graph as a node of another");
    }
    channels += std::max<std::size_t>(input.channels, 1);
  }
  return channels;
}

}  // namespace tonotope
