#pragma once

#include <string>

#include "pipeline/loading/loading.hpp"
#include "terminal/terminal.hpp"

namespace tonotope {

struct DrawOptions {
  GraphRequest graph;
  std::string output;
  bool open = false;
};

ExitStatus draw_command(const Library& library, const DrawOptions& options);

}  // namespace tonotope
