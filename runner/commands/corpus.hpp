#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "files/common/file_guard.hpp"
#include "pipeline/run/run.hpp"
#include "terminal/terminal.hpp"

namespace tonotope {

/// Many inputs through one graph.
class Corpus {
 public:
  /// A run for each file, and for each sound file below each folder. `pattern` has "{stem}" in the
  /// names of its files. Refuses results that would clash, and what would fail on every file.
  /// If it `resumes`, it drops the runs whose results all exist, and results are no inputs.
  Corpus(const Run& pattern, const std::vector<std::string>& inputs, FileGuard& guard,
         bool resumes);

  /// A run that fails is reported, and the rest go on.
  ExitStatus run(std::size_t threads) const;

 private:
  void skip_finished();
  std::vector<std::filesystem::path> files() const;
  /// `inputs` are those that were run.
  std::string shared_settings(const std::vector<std::vector<UsedFile>>& inputs) const;

  std::vector<Run> runs_, skipped_;
  std::shared_ptr<const SavedSettings> settings_;
  std::filesystem::path settings_file_;  ///< if all inputs share one
};

}  // namespace tonotope
