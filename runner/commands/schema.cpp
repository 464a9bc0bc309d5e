#include "commands/schema.hpp"

#include <algorithm>
#include <cmath>
#include <tonotope/core/accepted_keys.hpp>

namespace tonotope {
namespace {

/// The parts that do not depend on the library. A YAML reader may take 1e3 for a text.
constexpr const char* kFrame = R"({
  "$schema": "http://json-schema.org/draft-07/schema#",
  "title": "A Tonotope graph",
  "type": "object",
  "required": ["version"],
  "anyOf": [{"required": ["outputs"]}, {"required": ["base"]},
            {"required": ["params"], "not": {"required": ["nodes"]}}],
  "additionalProperties": false,
  "properties": {
    "version": {"const": 1},
    "about": {"type": "string"},
    "base": {"$ref": "#/definitions/graph-name"},
    "role": {"type": ["string", "array"], "examples": ["strategy", "measure"]},
    "ears": {"type": "array", "minItems": 2, "maxItems": 2},
    "closed": {"type": "boolean"},
    "figures": {"type": "object"},
    "accepts": {"$ref": "#/definitions/graph-name"},
    "aliases": {"type": ["string", "object"]},
    "params": {"type": ["object", "null"], "additionalProperties": {
      "properties": {"default": {}, "choices": {"type": "array"}, "about": {"type": "string"}},
      "additionalProperties": false}},
    "inputs": {"type": ["object", "null"], "additionalProperties": {
      "type": ["string", "object"], "required": ["kind"], "additionalProperties": false,
      "properties": {"kind": {"type": "string"}, "channels": {"type": "integer", "minimum": 1},
                     "optional": {"$ref": "#/definitions/flag"}, "about": {"type": "string"}}}},
    "nodes": {"type": ["object", "null"], "additionalProperties": {"$ref": "#/definitions/node"}},
    "after": {"type": ["object", "null"], "additionalProperties": {"$ref": "#/definitions/node"}},
    "outputs": {"type": "object", "additionalProperties": {"type": "string"}}
  },
  "definitions": {
    "parameter": {"type": "string", "pattern": "^\\$", "description": "a parameter of this graph"},
    "number-as-text": {"type": "string", "pattern": "^[-+]?[0-9.]+([eE][-+]?[0-9]+)?$"},
    "flag": {"anyOf": [{"type": "boolean"}, {"enum": ["yes", "no", "on", "off"]}]},
    "graph-name": {"type": "string"},
    "node": {
      "type": "object",
      "oneOf": [{"required": ["type"]}, {"required": ["graph"]}],
      "properties": {
        "type": {"anyOf": [{"enum": []}, {"$ref": "#/definitions/parameter"}]},
        "graph": {"$ref": "#/definitions/graph-name"},
        "in": {"type": ["string", "array", "object"], "description": "a wire, a list, or a map by port"},
        "when": {"description": "if false, 0 or unset, the node's first input passes on"},
        "only_if": {"description": "if false, 0 or unset, the node leaves no wire"},
        "align": {"description": "delays the inputs until they describe the same instant"},
        "after": {"description": "the wire whose readers read this node instead"},
        "expose": {"anyOf": [{"$ref": "#/definitions/flag"}, {"type": "array"},
                             {"type": "object", "required": ["except"], "maxProperties": 1}]},
        "about": {"type": "string"}
      },
      "allOf": []
    }
  }
})";

Json defined(const char* name) { return Json::object({{"$ref", text("#/definitions/", name)}}); }

Json any_of(const std::vector<Json>& schemas) { return Json::object({{"anyOf", schemas}}); }

Json of_type(const char* type) { return Json::object({{"type", type}}); }

Json list_of(const Json& item) { return {{"type", "array"}, {"items", item}}; }

Json number_schema(const NodeType::Parameter& parameter) {
  Json number =
      of_type(parameter.type == TT_INTEGER || parameter.type == TT_INTEGERS ? "integer" : "number");
  if (std::isfinite(parameter.least)) number["minimum"] = parameter.least;
  if (std::isfinite(parameter.most)) number["maximum"] = parameter.most;
  return any_of({number, defined("number-as-text"), defined("parameter")});
}

Json value_schema(const NodeType::Parameter& parameter) {
  Json number = number_schema(parameter);
  const Json reference = defined("parameter");
  switch (parameter.type) {
    case TT_FLAG:
      return any_of({defined("flag"), reference});
    case TT_CHOICE:
      return any_of({Json::object({{"enum", parameter.words}}), reference});
    case TT_NUMBERS:
      return any_of({number, list_of(number)});
    case TT_INTEGERS:
      return any_of({list_of(number), reference});
    case TT_TABLE:
    case TT_TABLE_TEXT:
      return any_of({of_type("array"), of_type("string")});
    case TT_TEXT:
    case TT_FILE:
      return any_of({of_type("string"), of_type("number"), of_type("boolean")});
    case TT_MAP:
      return any_of({of_type("object"), reference});
    default:
      return number;
  }
}

/// The keys that a node may have: these, and the keys of every node.
Json keys_schema(Json properties, const std::string& about) {
  for (const char* key :
       {"type", "graph", "in", "when", "only_if", "align", "after", "expose", "about"})
    properties.emplace(key, true);
  // A key with a dot reaches inside a subgraph or a map.
  return {{"description", about},
          {"properties", properties},
          {"patternProperties", Json::object({{"\\.", true}})},
          {"additionalProperties", false}};
}

/// The keys of an `in` that is a map. One that ends in '?' is for a port that may be missing.
Json ports_schema(const std::vector<std::string>& ports) {
  Json properties = Json::object();
  for (const std::string& port : ports) properties[port] = true;
  return {{"properties", properties},
          {"patternProperties", Json::object({{"\\?$", true}})},
          {"additionalProperties", false}};
}

Json condition(const char* key, const std::string& name) {
  return {{"required", Json::array({key})},
          {"properties", Json::object({{key, Json::object({{"const", name}})}})}};
}

Json node_rule(const NodeType& type) {
  Json properties = Json::object(), required = Json::array();
  for (const NodeType::Parameter& parameter : type.parameters) {
    if (parameter.required) required.push_back(parameter.name);
    properties[parameter.name] = value_schema(parameter);
    properties[parameter.name]["description"] =
        text(parameter.about, " Takes ", describe_values(parameter), ".");
  }
  if (std::ranges::none_of(type.inputs, [](const auto& port) { return port.named || port.many; }))
    properties["in"] = ports_schema(names_of(type.inputs));
  Json keys = keys_schema(properties, type.about);
  // A node that exposes its parameters may get them from outside.
  if (!required.empty()) {
    keys["if"] = {{"required", Json::array({"expose"})}};
    keys["else"] = {{"required", required}};
  }
  return {{"if", condition("type", type.name)}, {"then", keys}};
}

Json graph_rule(const Library& library, const std::string& name,
                const std::vector<std::string>& graph_names) {
  const auto file = library.graph(Value::of(name));
  const FlatGraph graph = expand(library, *file);
  Json properties = Json::object(), stages = Json::object(), own = Json::object();
  for (const FlatGraph::Parameter& parameter : graph.parameters) {
    const std::optional<NodeType::Parameter> declared = declaration_of(parameter);
    Json& property = properties[parameter.name];
    if (declared) property = value_schema(*declared);
    property["description"] = describe_parameter(parameter, "default")["about"];
    // Another stage brings other parameters, so only the graph's own can then be checked.
    const auto is_own = [&](const auto& listed) { return listed.name.scalar == parameter.name; };
    if (std::ranges::any_of(file->parameters, is_own)) own[parameter.name] = property;
    const std::string& chosen = parameter.value.scalar;
    if (std::ranges::count(graph_names, chosen) > 0)
      stages[parameter.name] = Json::object({{"const", chosen}});
  }
  const AcceptedKeys accepted(library, graph.accepts);
  for (const std::string& key : accepted.names()) properties.emplace(key, true);
  std::vector<std::string> ports;
  ports.reserve(file->inputs.size());
  for (const GraphFile::Input& input : file->inputs) ports.push_back(input.name.scalar);
  const Json keys = {{"properties", Json::object({{"in", ports_schema(ports)}})},
                     {"if", Json::object({{"properties", stages}})},
                     {"then", keys_schema(properties, graph.about)},
                     {"else", Json::object({{"properties", own}})}};
  return {{"if", condition("graph", name)}, {"then", keys}};
}

}  // namespace

Json graph_schema(const Library& library) {
  Json schema = Json::parse(kFrame);
  const Json listed = describe_library(library);
  std::vector<std::string> graph_names;
  for (const Json& graph : listed["graphs"]) graph_names.push_back(graph["name"]);
  schema["definitions"]["graph-name"]["examples"] = graph_names;
  Json& node = schema["definitions"]["node"];
  node["properties"]["type"]["anyOf"][0]["enum"] = names_of(library.nodes().types());
  for (const auto& [name, type] : library.nodes().types()) node["allOf"].push_back(node_rule(type));
  for (const std::string& name : graph_names) {
    try {
      node["allOf"].push_back(graph_rule(library, name, graph_names));
    } catch (const Error&) {
      continue;  // a user's graph that needs a setting: its keys stay unchecked
    }
  }
  return schema;
}

}  // namespace tonotope
