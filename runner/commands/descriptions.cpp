#include "commands/descriptions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "commands/checked_graph.hpp"
#include "pipeline/loading/roles.hpp"

namespace tonotope {
namespace {

constexpr int kUsualRateHz = 16000;

Json json_of(const std::vector<NodeType::Port>& ports) {
  Json list = Json::array();
  for (const auto& [name, kinds, about, optional, many, at_output, named] : ports) {
    list.push_back({{"name", name},
                    {"kinds", kinds},
                    {"optional", optional},
                    {"many", many},
                    {"named", named},
                    {"about", about}});
  }
  return list;
}

Json json_of(const NodeType::Parameter& parameter) {
  constexpr std::array kTypes{"number", "integer", "flag", "choice", "numbers", "integers",
                              "table",  "text",    "file", "map",    "table"};
  Json json{{"name", parameter.name},
            {"type", kTypes.at(static_cast<std::size_t>(parameter.type))},
            {"takes", describe_values(parameter)},
            {"default", value_json(default_of(parameter))},
            {"required", parameter.required},
            {"unit", parameter.unit},
            {"about", parameter.about}};
  if (std::isfinite(parameter.least)) json["min"] = parameter.least;
  if (std::isfinite(parameter.most)) json["max"] = parameter.most;
  if (!parameter.words.empty())
    json[parameter.is_table() ? "columns" : "choices"] = parameter.words;
  return json;
}

Json facts_json(const NodeType& type) {
  constexpr std::array kRoles{"sets", "needs", "reads"};
  Json list = Json::array();
  for (const auto& [name, about, role, port, set_by, used_by] : type.facts) {
    list.push_back({{"name", name},
                    {"role", kRoles.at(static_cast<std::size_t>(role))},
                    {"port", (role == TT_FACT_SETS ? type.outputs : type.inputs)[port].name},
                    {"about", about},
                    {"set_by", set_by},
                    {"used_by", used_by}});
  }
  return list;
}

/// The type of a parameter that sets no parameter of a node.
std::string type_by_use(const FlatGraph::Parameter& parameter) {
  const auto reaches = [&](const char* key) {
    return std::ranges::count(parameter.reaches, key, &FlatGraph::Parameter::Reach::key) > 0;
  };
  if (reaches("graph")) return "graph";
  if (reaches("type")) return "node";
  const Value& value = parameter.value;
  if (value.is_list()) return "numbers";
  if (parse_number(value.scalar)) return "number";
  const bool is_switch = reaches("when") || reaches("only_if") || reaches("align");
  return parse_flag(value.scalar) || (!value && is_switch) ? "flag" : "text";
}

}  // namespace

std::string json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json value_json(const Value& value) {
  if (value.is_scalar()) {
    if (value.scalar == "true" || value.scalar == "false") return value.flag();
    const auto number = parse_number(value.scalar);
    if (!number) return value.scalar;
    return *number == std::floor(*number) && std::abs(*number) < 1e15 ? Json(value.integer())
                                                                      : Json(*number);
  }
  if (value.is_map()) {
    Json map = Json::object();
    for (std::size_t i = 0; i < value.keys.size(); ++i)
      map[value.keys[i].scalar] = value_json(value.items[i]);
    return map;
  }
  Json list = value ? Json::array() : Json();
  for (const Value& item : value.items) list.push_back(value_json(item));
  return list;
}

std::optional<NodeType::Parameter> declaration_of(const FlatGraph::Parameter& parameter) {
  if (!parameter.choices.empty()) {
    constexpr double kUnbounded = std::numeric_limits<double>::infinity();
    return NodeType::Parameter{parameter.name, TT_CHOICE,   "",        "", parameter.choices, "",
                               false,          -kUnbounded, kUnbounded};
  }
  std::optional<NodeType::Parameter> all;
  for (const auto& [node, key, declared] : parameter.reaches) {
    if (declared == nullptr) continue;
    if (!all) all = *declared;
    // A value must suit every node, so the narrowest type and range hold.
    const bool is_narrower = (all->type == TT_NUMBERS && declared->type == TT_NUMBER) ||
                             (all->type == TT_NUMBER && declared->type == TT_INTEGER);
    if (is_narrower) all->type = declared->type;
    if (all->unit.empty()) all->unit = declared->unit;
    all->least = std::max(all->least, declared->least);
    all->most = std::min(all->most, declared->most);
  }
  return all;
}

Json describe_parameter(const FlatGraph::Parameter& parameter, const char* value_key) {
  const std::optional<NodeType::Parameter> declared = declaration_of(parameter);
  Json json =
      declared ? json_of(*declared)
               : Json{{"name", ""}, {"type", type_by_use(parameter)}, {"unit", ""}, {"about", ""}};
  json.erase("default");
  json.erase("required");
  json["name"] = parameter.name;
  json[value_key] = value_json(parameter.value);
  if (!parameter.about.empty()) json["about"] = parameter.about;
  return json;
}

Json describe_node(const NodeType& type) {
  Json parameters = Json::array();
  for (const auto& parameter : type.parameters) parameters.push_back(json_of(parameter));
  return {{"name", type.name},
          {"about", type.about},
          {"library", type.library.string()},
          {"inputs", json_of(type.inputs)},
          {"outputs", json_of(type.outputs)},
          {"parameters", parameters},
          {"aligns", type.has_flag(TT_NODE_ALIGNS)},
          {"facts", facts_json(type)}};
}

Json describe_graph(const Library& library, const std::string& name) {
  const auto file = library.graph(Value::of(name));
  std::vector<FlatGraph::Parameter> parameters;
  if (file->outputs.empty()) {
    for (const auto& [key, fallback, about, choices] : file->parameters)
      parameters.push_back({key.scalar, fallback, about, choices});
  } else {
    const CheckedGraph checked(library, {*file->place.source}, kUsualRateHz);
    // It may only lack a setting; its parameters are still worth showing.
    for (const Error& error : checked.errors)
      log(Severity::kNote, text("with its defaults alone, ", error.what()));
    if (checked.graph) parameters = checked.acting_parameters(library);
  }
  std::vector<NodeType::Port> inputs, outputs;
  for (const auto& input : file->inputs) {
    inputs.push_back({input.name.scalar,
                      {input.kind},
                      input.channels > 1 ? text(input.channels, " channels") : "",
                      input.optional});
  }
  for (const auto& output : file->outputs)
    outputs.push_back({output.name.scalar, {}, "from " + output.wire.scalar});
  Json json{{"name", name},
            {"about", file->about},
            {"file", *file->place.source},
            {"inputs", json_of(inputs)},
            {"outputs", json_of(outputs)},
            {"parameters", Json::array()}};
  if (file->base) json["base"] = file->base.scalar;
  if (const Value& role = file->declared["role"]) json["role"] = value_json(role);
  for (const FlatGraph::Parameter& parameter : parameters)
    json["parameters"].push_back(describe_parameter(parameter, "default"));
  return json;
}

Json describe_library(const Library& library) {
  Json json{{"nodes", Json::array()},
            {"graphs", Json::array()},
            {"maps", Json::array()},
            {"bases", Json::array()},
            {"problems", Json::array()}};
  for (const auto& [name, type] : library.nodes().types())
    json["nodes"].push_back(describe_node(type));
  for (const auto& [name, file] : library.files()) {
    try {
      const Value document = read_yaml(file);
      Json entry{{"name", name}, {"about", document["about"].scalar}, {"file", file.string()}};
      if (!document["outputs"] && !document["base"] && !document["params"]) {
        if (!document["aliases"]) json["maps"].push_back(entry);
        continue;
      }
      // A file with no outputs serves only as the base of graphs.
      const auto graph = library.graph(Value::of(file));
      for (const char* role : {"strategy", "measure"}) {
        if (has_role(*graph, role)) entry["role"] = role;
      }
      json[graph->outputs.empty() ? "bases" : "graphs"].push_back(entry);
    } catch (const Error& error) {
      log(Severity::kWarning, error.what());
    }
  }
  for (const auto& [path, reason] : library.nodes().problems()) {
    json["problems"].push_back({{"library", path.string()}, {"reason", reason}});
  }
  return json;
}

}  // namespace tonotope
