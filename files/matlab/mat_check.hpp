#pragma once

#include <filesystem>

namespace tonotope {

/// Refuses a MAT file of another version than 5 to 7.3, and one up to version 7 whose lengths and
/// sizes disagree. matio believes them, and would take gigabytes or make up values.
/// Returns whether the version is 7.3, which is HDF5.
bool check_mat_file(const std::filesystem::path& path);

}  // namespace tonotope
