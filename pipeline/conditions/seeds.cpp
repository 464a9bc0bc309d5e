#include "pipeline/conditions/seeds.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <random>
#include <tonotope/core/error.hpp>

#include "pipeline/records/digest.hpp"

namespace tonotope {
namespace {

/// Empty for a file that cannot be read, which its own run will report.
std::string content_key(const std::filesystem::path& file) try {
  return sha256_of_file(file);
} catch (const Error&) {
  return "";
}

}  // namespace

void Fingerprint::add(std::span<const float> samples) {
  constexpr std::uint64_t kFnvPrime = 1099511628211U;
  for (const float sample : samples) {
    const float unsigned_zero = sample + 0.0F;  // -0 becomes 0, as it does in a file of integers
    hash = (hash ^ std::bit_cast<std::uint32_t>(unsigned_zero)) * kFnvPrime;
  }
}

FlatGraph with_own_seeds(FlatGraph graph, std::uint64_t seed, Fingerprint sound) {
  std::uint64_t earlier = 0;  // seeds, so that two ears differ even on one sound
  for (FlatGraph::Node& node : graph.nodes) {
    for (std::size_t i = 0; i < node.arguments.size(); ++i) {
      std::vector<double>& numbers = node.arguments[i].numbers;
      if (!node.type->parameters[i].is_seed || numbers.empty()) continue;
      const auto own = static_cast<std::uint64_t>(numbers.front());
      // It takes 32 bits of each.
      std::seed_seq words{seed, seed >> 32, sound.hash, sound.hash >> 32, own, earlier};
      std::array<std::uint32_t, 1> mixed{};
      words.generate(mixed.begin(), mixed.end());
      numbers.front() = mixed.front();
      ++earlier;
    }
  }
  return graph;
}

std::vector<double> seeds_in_use(const FlatGraph& graph, const Plan& plan) {
  std::vector<double> seeds;
  for (const Plan::Step& step : plan.steps) {
    const std::vector<Argument>& arguments = graph.nodes[step.node].arguments;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (step.type->parameters[i].is_seed && std::ranges::count(step.ignored, i) == 0)
        seeds.insert(seeds.end(), arguments[i].numbers.begin(), arguments[i].numbers.end());
    }
  }
  return seeds;
}

std::vector<std::optional<std::uint64_t>> seeds_of_copies(
    const std::vector<std::filesystem::path>& files, std::uint64_t seed) {
  // Far beyond the seeds that people choose.
  constexpr std::uint64_t kSeedStep = 1'000'000'000;
  std::map<std::uintmax_t, std::vector<std::size_t>> by_size;
  for (std::size_t i = 0; i < files.size(); ++i) {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(files[i], error);
    if (!error) by_size[size].push_back(i);
  }
  std::vector<std::optional<std::uint64_t>> seeds(files.size());
  for (auto& [size, indices] : by_size) {
    if (indices.size() == 1) continue;
    std::ranges::sort(indices, {}, [&](std::size_t i) {
      return std::filesystem::absolute(files[i]).lexically_normal();
    });
    std::map<std::string, std::uint64_t> copies;
    for (const std::size_t i : indices) {
      std::uint64_t& earlier = copies[content_key(files[i])];
      if (earlier > 0) seeds[i] = seed + kSeedStep * earlier;
      ++earlier;
    }
  }
  return seeds;
}

}  // namespace tonotope
