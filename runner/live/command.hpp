#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pipeline/conditions/conditions.hpp"
#include "pipeline/loading/loading.hpp"
#include "terminal/terminal.hpp"

namespace tonotope {

struct LiveOptions {
  std::vector<std::string> graphs;
  GraphRequest shared;  ///< settings for every graph that has them
  std::string file;     ///< looped, in place of the microphone
  std::vector<std::string> outputs;
  std::string input_device, output_device;
  std::optional<double> rate_hz, duration_s;
  std::size_t block = 0;  ///< 0 leaves it to the device
  double limit_db = -6;
  bool lists_devices = false;
  Conditions conditions;  ///< of the file
};

/// From the module `live`.
extern "C" ExitStatus tonotope_live(Library& library, const LiveOptions& options);

}  // namespace tonotope
