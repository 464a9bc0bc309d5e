#pragma once

#include <algorithm>
#include <cstddef>
#include <tonotope/kit/block.hpp>
#include <tonotope/kit/setup.hpp>

namespace tonotope::dsp {

/// Refuses an input, if it is wired, unless it has one column for all channels or one for each.
inline void check_one_or_each(const Setup& setup, std::size_t input, std::size_t channels) {
  const std::size_t width = setup.wired(input) ? setup.real_in(input).width() : 1;
  if (width != 1 && width != channels)
    refuse("", "expected one column, or one for each of ", channels, " channels, but found ",
           width);
}

/// A channel's depth, from 0 to 1, on such an input; 1 if it is not wired.
inline float depth_in(InFrames in, std::size_t frame, std::size_t channel) {
  return in ? std::clamp(in.frame(frame)[in.floats() == 1 ? 0 : channel], 0.0F, 1.0F) : 1;
}

}  // namespace tonotope::dsp
