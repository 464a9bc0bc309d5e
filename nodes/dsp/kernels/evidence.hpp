#pragma once

#include <cstddef>
#include <cstdint>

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

/// Each bin's magnitude less its band's floor, but at least a fifth of it; times its `tilt`.
/// `band_of_bin` never falls, and goes on to a whole vector.
void subtract_floor(const float* powers, const float* floor, const std::int32_t* band_of_bin,
                    const float* tilt, std::size_t bins, float* out);

/// The sum of width size^2.
float weighted_power(const float* sizes, const float* widths, std::size_t count);

}  // namespace tonotope::dsp
