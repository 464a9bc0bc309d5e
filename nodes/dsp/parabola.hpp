#pragma once

#include <algorithm>

namespace tonotope::dsp {

/// The turning point of the parabola through three evenly spaced values.
template <class Real>
struct Vertex {
  Vertex(Real before, Real at, Real after) : value(at) {
    const Real bend = before - 2 * at + after;
    if (bend == 0) return;
    offset = std::clamp((before - after) / (2 * bend), Real{-1}, Real{1});
    value += offset * (after - before + bend * offset) / 2;
  }

  Real offset = 0;  ///< from the middle one, at most a step
  Real value;
};

/// The same offset from five values around `at`, which errs several times less on a sharp dip.
inline double quartic_offset(const float* at) {
  const double odd1 = at[1] - at[-1], odd2 = at[2] - at[-2];
  const double even1 = at[1] + at[-1] - 2.0 * at[0], even2 = at[2] + at[-2] - 2.0 * at[0];
  const double a = (8 * odd1 - odd2) / 12, b = (16 * even1 - even2) / 12;
  const double c = (odd2 - 2 * odd1) / 4, d = (even2 - 4 * even1) / 6;
  const double rough = Vertex(at[-1], at[0], at[1]).offset;
  // One Newton step on the slope a + b x + c x^2 + d x^3.
  const double bend = b + rough * (2 * c + 3 * d * rough);
  if (bend * even1 <= 0) return rough;
  return rough - std::clamp((a + rough * (b + rough * (c + rough * d))) / bend, -0.25, 0.25);
}

}  // namespace tonotope::dsp
