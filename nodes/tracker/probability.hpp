#pragma once

#include <cstddef>
#include <span>

#include "dsp/kernels/dense.hpp"
#include "dsp/kernels/peaks.hpp"

namespace tonotope {

/// From log probabilities that lack a constant, the probability of those from `first` up to `last`.
inline float probability_of(std::span<const float> scores, std::size_t first, std::size_t last) {
  const float most = dsp::largest(scores.data(), scores.size());
  const auto odds = [&](std::size_t from, std::size_t to) {
    return dsp::sum_of_odds(scores.data() + from, to - from, most);
  };
  const float inside = odds(first, last);
  return inside / (inside + odds(0, first) + odds(last, scores.size()));
}

}  // namespace tonotope
