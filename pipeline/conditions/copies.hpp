#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

namespace tonotope {

/// A sound's samples help to choose its noise, so copies of one file in a corpus would share
/// theirs. This gives each copy but the first by name another seed, and the other files none.
std::vector<std::optional<std::uint64_t>> seeds_of_copies(
    const std::vector<std::filesystem::path>& files, std::uint64_t seed);

}  // namespace tonotope
