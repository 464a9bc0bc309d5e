/// What a graph says that it is. docs/graphs.md describes the keys.
#pragma once

#include <string>
#include <tonotope/core/expand.hpp>
#include <vector>

namespace tonotope {

/// Whether `role` holds this word: "strategy", "measure" or "slow".
bool has_role(const GraphFile& graph, const std::string& role);

/// The nodes that are the left and the right ear; none for a graph with one.
std::vector<std::string> ears_of(const GraphFile& graph);

/// The same if both have pulses in the loaded graph, and otherwise one empty name for the whole.
std::vector<std::string> ears_with_pulses(const GraphFile& file, const FlatGraph& graph);

/// Release 0.2 had no keys for roles, and went by the names in a graph. This writes those keys in,
/// where a graph lacks them.
GraphFile with_roles_of_release_0_2(GraphFile graph);

}  // namespace tonotope
