#pragma once

#include <string>

#include "pipeline/run/run.hpp"

namespace tonotope {

/// The table that `run` prints when it saves nothing.
std::string summary_text(const Outcome& summary);

}  // namespace tonotope
