#pragma once

#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <tonotope/core/error.hpp>
#include <utility>
#include <vector>

namespace tonotope {

/// Keeps a result from replacing an input or another result, under any of its names.
class FileGuard {
 public:
  explicit FileGuard(const std::vector<std::filesystem::path>& inputs = {}) {
    for (const auto& input : inputs) protect(input);
  }

  void protect(const std::filesystem::path& input) {
    if (const auto id = identity(input, STDIN_FILENO)) inputs_.emplace(*id, input);
  }

  /// `by` says who wants the file, for the message if two do.
  void claim(const std::filesystem::path& result, const std::string& by) {
    const auto id = identity(result, STDOUT_FILENO);
    if (id && inputs_.contains(*id))
      fail(result, "this is an input, and a result never replaces one");
    std::error_code error;
    const auto whole = result == "-" ? result
                                     : std::filesystem::weakly_canonical(
                                           std::filesystem::absolute(result, error), error);
    const auto [first, is_new] = results_.emplace(error ? result : whole, by);
    if (!is_new) fail(result, "both ", first->second, " and ", by, " would write this");
  }

 private:
  using Identity = std::pair<dev_t, ino_t>;

  static std::optional<Identity> identity(const std::filesystem::path& file, int standard) {
    struct stat status {};
    const int failed = file == "-" ? fstat(standard, &status) : stat(file.c_str(), &status);
    if (failed != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
    return Identity{status.st_dev, status.st_ino};
  }

  std::map<Identity, std::filesystem::path> inputs_;
  std::map<std::filesystem::path, std::string> results_;
};

}  // namespace tonotope
