#pragma once

#include <tonotope/core/graph_file.hpp>

namespace tonotope {

/// Refuses a name that both an input and a node have.
void refuse_name_clashes(const GraphFile& graph);

}  // namespace tonotope
