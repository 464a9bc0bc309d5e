#pragma once

#include <tonotope/plugin.h>

namespace tonotope {

/// What the engine lends to nodes: the log, and FFT plans.
const tt_host& host();

}  // namespace tonotope
