/// Giving each sound random numbers of its own, from one seed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <tonotope/core/plan.hpp>
#include <vector>

namespace tonotope {

/// Tells one sound from another, under any name and in any format: FNV-1a, a sample at a time.
struct Fingerprint {
  std::uint64_t hash = 14695981039346656037U;

  void add(std::span<const float> samples);
};

/// The graph with every node's seed replaced by one that depends on it, on the node, and on both
/// of these.
FlatGraph with_own_seeds(FlatGraph graph, std::uint64_t seed, Fingerprint sound);

/// The seed of each step that draws random numbers.
std::vector<double> seeds_in_use(const FlatGraph& graph, const Plan& plan);

/// A sound's samples help to choose its noise, so copies of one file in a corpus would share
/// theirs. This gives each copy but the first by name another seed, and the other files none.
std::vector<std::optional<std::uint64_t>> seeds_of_copies(
    const std::vector<std::filesystem::path>& files, std::uint64_t seed);

}  // namespace tonotope
