#pragma once

#include <tonotope/device.hpp>

#include "nerve/population.hpp"

namespace tonotope::nerve {

/// Fibres lie evenly along the cochlea, from the base on.
inline double place_of(std::size_t fibre, std::size_t count) {
  return kCochleaMm * (static_cast<double>(fibre) + 0.5) / static_cast<double>(count);
}

/// Reads `fibre_table`, and holds it against the device of the node's pulses.
std::vector<Fibre> fibres_of_the_table(const Setup& setup);

}  // namespace tonotope::nerve
