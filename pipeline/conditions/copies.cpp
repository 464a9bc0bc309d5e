#include "pipeline/conditions/copies.hpp"

#include <algorithm>
#include <map>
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
