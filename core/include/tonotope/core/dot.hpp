#pragma once

#include <string>
#include <tonotope/core/plan.hpp>

namespace tonotope {

/// A graph's diagram in Graphviz's language. Wires show their streams if there is a `plan`.
/// Subgraphs are one box each, unless `open`.
std::string to_dot(const FlatGraph& graph, const Plan* plan, bool open);

}  // namespace tonotope
