#include "commands/check_json.hpp"

namespace tonotope {
namespace {

Json or_null(const std::string& words) { return words.empty() ? Json() : Json(words); }

/// A place with no line is an argument, such as "-s q=20", or a whole file.
Json placed(Json json, const Place& place) {
  json["file"] = or_null(place.source ? *place.source : "");
  json["line"] = place.line > 0 ? Json(place.line) : Json();
  json["column"] = place.column > 0 ? Json(place.column) : Json();
  return json;
}

Json diagnostic_json(const char* severity, const std::string& message, const Place& place,
                     const std::string& node) {
  const std::string prefix = place.prefix();
  return placed({{"severity", severity},
                 {"message", message.substr(message.starts_with(prefix) ? prefix.size() : 0)},
                 {"node", or_null(node)}},
                place);
}

Json node_json(const FlatGraph& graph, const FlatGraph::Node& node) {
  Json inputs = Json::array(), outputs = Json::array(), values = Json::object();
  for (std::size_t i = 0; i < node.inputs.size(); ++i) {
    const auto& link = node.inputs[i];
    if (!link) continue;
    inputs.push_back({{"port", link->name.empty() ? node.type->input(i).name : link->name},
                      {"wire", graph.wires[link->wire].name}});
  }
  for (std::size_t i = 0; i < node.type->outputs.size(); ++i)
    outputs.push_back(
        {{"port", node.type->outputs[i].name}, {"wire", graph.wires[node.first_output + i].name}});
  for (std::size_t i = 0; i < node.arguments.size(); ++i)
    values[node.type->parameters[i].name] = value_json(node.arguments[i].value);
  return placed({{"name", node.path},
                 {"type", node.type->name},
                 {"inputs", inputs},
                 {"outputs", outputs},
                 {"parameters", values}},
                node.place);
}

/// Without a stream, only its name and node are known.
Json wire_json(const FlatGraph& graph, FlatGraph::WireId id, const std::optional<Plan>& plan) {
  const auto& [name, node] = graph.wires[id];
  Json json{{"name", name}, {"node", or_null(node ? graph.nodes[*node].path : "")}};
  if (!plan || !plan->wires[id].stream) return json;
  const Stream& stream = plan->stream(id);
  json.update({{"kind", stream.kind},
               {"complex", stream.is_complex},
               {"unit", stream.unit},
               {"rate_hz", stream.rate_hz()},
               {"width", stream.width()},
               {"delay_s", stream.delay_s}});
  return json;
}

}  // namespace

Json describe_check(const Library& library, const CheckedGraph& checked) {
  Json json;
  for (const char* list :
       {"errors", "remarks", "parameters", "outputs", "subgraphs", "nodes", "wires"})
    json[list] = Json::array();
  for (const Error& error : checked.errors)
    json["errors"].push_back(diagnostic_json("error", error.what(), error.place, error.node));
  for (const auto& [severity, message, place, node] : checked.remarks)
    json["remarks"].push_back(
        diagnostic_json(severity == Severity::kNote ? "note" : "warning", message, place, node));
  if (!checked.graph) return json;
  const FlatGraph& graph = *checked.graph;
  for (const FlatGraph::Parameter& parameter : checked.acting_parameters(library))
    json["parameters"].push_back(describe_parameter(parameter, "value"));
  for (const auto& [name, wire] : graph.outputs)
    json["outputs"].push_back({{"name", name}, {"wire", graph.wires[wire].name}});
  for (const auto& [path, name] : graph.subgraphs)
    json["subgraphs"].push_back({{"name", path}, {"graph", name}});
  for (const FlatGraph::Node& node : graph.nodes) json["nodes"].push_back(node_json(graph, node));
  for (FlatGraph::WireId id = 0; id < graph.wires.size(); ++id)
    json["wires"].push_back(wire_json(graph, id, checked.plan));
  return json;
}

}  // namespace tonotope
