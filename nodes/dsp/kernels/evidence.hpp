#pragma once

#include <cstddef>

// The arithmetic of pitch-evidence. Counts of bands are multiples of 8.
namespace tonotope::dsp {

struct FloorRule {
  float fall;       ///< the share of the way to each size that the floor moves
  float most_rise;  ///< a factor
  float least;
};
void follow_floor(const float* sizes, std::size_t count, FloorRule rule, float* floor);

/// shape = sqrt(size / largest), and height = ln(1 + size / (floor + largest / 1000)) / 4.
void shape_and_height(const float* sizes, const float* floor, float largest, std::size_t count,
                      float* shape, float* height);

/// Replaces each bin's floor by the bin's magnitude less that floor, but at least a fifth of it.
void subtract_floor(const float* powers, std::size_t bins, float* floor);

/// The sum of width size^2.
float weighted_power(const float* sizes, const float* widths, std::size_t count);

}  // namespace tonotope::dsp
