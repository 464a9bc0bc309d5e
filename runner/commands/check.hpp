#pragma once

#include <string>

#include "pipeline/loading/loading.hpp"
#include "terminal/terminal.hpp"

namespace tonotope {

struct CheckOptions {
  GraphRequest graph;
  double input_rate_hz = 16000;
  bool resolved = false, json = false;
};

ExitStatus check_command(const Library& library, const CheckOptions& options);

}  // namespace tonotope
