#pragma once

#include <string>

#include "commands/terminal.hpp"
#include "io/loading.hpp"

namespace tonotope {

struct CheckOptions {
  GraphRequest graph;
  double input_rate_hz = 16000;
  bool resolved = false;
};

ExitStatus check_command(const Library& library, const CheckOptions& options);

}  // namespace tonotope
