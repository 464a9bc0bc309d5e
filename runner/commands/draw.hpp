#pragma once

#include <string>

#include "io/loading.hpp"
#include "io/terminal.hpp"

namespace tonotope {

struct DrawOptions {
  GraphRequest graph;
  std::string output;
  bool open = false;
};

ExitStatus draw_command(const Library& library, const DrawOptions& options);

}  // namespace tonotope
