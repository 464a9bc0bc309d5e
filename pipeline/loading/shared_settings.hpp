#pragma once

#include <string>
#include <vector>

#include "pipeline/loading/loading.hpp"

namespace tonotope {

/// Reads a graph with settings of its own, as in "ace -p a.yaml maxima=4".
GraphRequest parse_request(const std::string& argument);

/// Several graphs on one command line. Each takes those of the shared settings that it has, and
/// then its own. A shared setting that no graph has is refused.
std::vector<Recipe> recipes_with_shared(const Library& library,
                                        const std::vector<std::string>& arguments,
                                        const GraphRequest& shared);

}  // namespace tonotope
