#pragma once

#include <cstddef>

namespace tonotope::dsp {

/// Multiplies each frame by `factors`, up to +-`bound`. With a `stride` of 0 all frames share them.
void scale_frames(const float* in, const float* factors, std::size_t stride, float bound,
                  std::size_t frames, std::size_t width, float* out);

/// sqrt((1 - d) a^2 + d b^2) for one frame; with a `step` of 0, all channels share depths[0].
void blend_powers(const float* a, const float* b, const float* depths, std::size_t step,
                  std::size_t width, float* out);

/// In each frame, keeps the values with the `count` highest scores and sets the rest to 0. Among
/// equal scores the higher channel wins. `kept`, if not null, gets their numbers, from 1, rising.
void keep_largest(const float* scores, const float* values, std::size_t frames, std::size_t width,
                  std::size_t count, float* out, float* kept);

struct GrowthCurve {
  float base, saturation, alpha;
};
struct GrowthCounts {
  std::size_t audible = 0, saturated = 0;
};

/// ln(1 + alpha r) / ln(1 + alpha), with r the place between base and saturation. It is 0 only
/// below the base, so that a value on the base still makes a pulse.
GrowthCounts grow_loudness(const GrowthCurve& curve, const float* in, std::size_t count,
                           float* out);

}  // namespace tonotope::dsp
