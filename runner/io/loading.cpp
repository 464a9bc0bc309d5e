#include "io/loading.hpp"

#include <algorithm>

namespace tonotope {

std::filesystem::path add_parameter_file(const Library& library, const Value& name,
                                         Settings& settings) {
  std::filesystem::path file = library.locate(name, "parameter");
  settings.add_document(read_yaml(file));
  return file;
}

LoadedGraph load_graph(const Library& library, const GraphRequest& request) {
  const auto file = library.graph(Value::of(request.graph));
  Settings settings;
  std::vector<std::filesystem::path> files;
  for (const std::string& name : request.parameter_files)
    files.push_back(add_parameter_file(library, Value::of(name), settings));
  for (const std::string& assignment : request.assignments) settings.add_assignment(assignment);
  FlatGraph graph = expand(library, *file, settings);
  files.insert(files.end(), graph.files.begin(), graph.files.end());
  for (const auto& node : graph.nodes) {
    for (std::size_t i = 0; i < node.arguments.size(); ++i) {
      const Value& value = node.arguments[i].value;
      if (node.type->parameters[i].type == TT_TABLE && value.is_scalar())
        files.push_back(value.place.resolve(value.scalar));
    }
  }
  return {std::move(graph), std::move(files)};
}

std::size_t sound_channels(const FlatGraph& graph) {
  std::size_t channels = 0;
  for (const auto& input : graph.inputs) {
    if (input.kind != "audio") {
      fail(input.name.place, "the input '", input.name.scalar, "' takes ", input.kind,
           ", not sound; use this graph as a node of another");
    }
    channels += std::max<std::size_t>(input.channels, 1);
  }
  return channels;
}

double full_scale_db_spl(const Plan& plan) {
  for (const Plan::Wire& wire : plan.wires) {
    if (wire.stream && wire.stream->facts.contains("full_scale_db_spl"))
      return wire.stream->full_scale_db_spl();
  }
  return kFullScaleDbSpl;
}

}  // namespace tonotope
