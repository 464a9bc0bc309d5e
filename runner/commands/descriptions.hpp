#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <tonotope/core/expand.hpp>

namespace tonotope {

using Json = nlohmann::ordered_json;

// What `list` and `describe` know, in the form that --json prints.

std::string json_text(const Json& json);
Json value_json(const Value& value);

/// A graph's parameter, with the type, unit and range that the nodes which it reaches allow. Its
/// value goes under `value_key`.
Json describe_parameter(const FlatGraph::Parameter& parameter, const char* value_key);
/// What a graph's parameter takes, unless it reaches no parameter of a node.
std::optional<NodeType::Parameter> declaration_of(const FlatGraph::Parameter& parameter);
Json describe_node(const NodeType& type);
Json describe_graph(const Library& library, const std::string& name);
/// With the arrays `nodes`, `graphs`, `maps`, `bases` and `problems`.
Json describe_library(const Library& library);

}  // namespace tonotope
