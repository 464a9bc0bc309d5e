#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <tonotope/core/library.hpp>

namespace tonotope {

using Json = nlohmann::ordered_json;

// What `list` and `describe` know, in the form that --json prints.

Json describe_node(const NodeType& type);
Json describe_graph(const Library& library, const std::string& name);
/// With the arrays `nodes`, `graphs`, `maps` and `problems`.
Json describe_library(const Library& library);

}  // namespace tonotope
