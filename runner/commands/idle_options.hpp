#pragma once

#include <filesystem>
#include <vector>

#include "files/common/writer.hpp"

namespace tonotope {

/// Checks the options for results against the files that are saved. It refuses one that asks for
/// another result than would be given, and warns of one that merely has nothing to act on.
void check_options_act(const WriterOptions& options,
                       const std::vector<std::filesystem::path>& files);

}  // namespace tonotope
