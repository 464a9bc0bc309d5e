#pragma once

#include <nanobind/nanobind.h>

namespace tonotope {

/// Adds the class Pass, which carries out one `Request`.
void bind_pass(nanobind::module_& module);

}  // namespace tonotope
