#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "files/common/file_guard.hpp"
#include "pipeline/run/run.hpp"

namespace tonotope {

/// The options that `run` and `compare` share for experiments, as they were typed.
struct ExperimentOptions {
  std::optional<std::string> noise, settings_file;
  std::optional<double> snr_db;
  std::uint64_t seed = 0;
  std::string command;  ///< the whole line, for the saved settings

  /// Reads and protects the noise, if any is asked for. Refuses an option that lacks
  /// its companion.
  std::optional<AddedNoise> load_noise(const Library& library,
                                       const std::vector<std::string>& inputs,
                                       FileGuard& guard) const;
};

}  // namespace tonotope
