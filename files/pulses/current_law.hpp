#pragma once

#include <array>
#include <tonotope/device.hpp>

namespace tonotope {

using PossibleLaws = std::array<CurrentLaw, 3>;

/// The laws that may tie a pulse's level to its current, the stream's own first. A file does not
/// say which chip it was made for, and it can be fed to any wire.
inline PossibleLaws possible_laws(const Stream& pulses) {
  return {CurrentLaw::of(pulses), kCic4, kCic3};
}

}  // namespace tonotope
