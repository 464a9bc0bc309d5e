#pragma once

#include "commands/checked_graph.hpp"
#include "commands/descriptions.hpp"

namespace tonotope {

/// What `check --json` prints. docs/graphs.md describes it.
Json describe_check(const Library& library, const CheckedGraph& checked);

}  // namespace tonotope
