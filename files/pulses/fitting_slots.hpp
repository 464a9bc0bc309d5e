#pragma once

#include <tonotope/stream.hpp>

#include "files/pulses/pulse_list.hpp"

namespace tonotope {

/// How many slots a wire may have for this many pulses. Every slot costs time, even if it is empty.
inline double affordable_slots(std::size_t pulses) {
  constexpr double kAlways = 500'000, kForEachPulse = 64;
  return kAlways + kForEachPulse * static_cast<double>(pulses);
}

/// A wire whose frames and slots suit these pulses. It has no columns yet, and no map.
Stream fitting_slots(const PulseList& pulses);

}  // namespace tonotope
