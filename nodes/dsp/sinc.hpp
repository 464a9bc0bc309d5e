#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace tonotope::dsp {

/// Reads a signal between its samples, by a sinc of 32 taps under a Kaiser window with beta 9.
/// It is accurate up to 0.4 of the sample rate.
class SincInterpolator {
 public:
  static constexpr std::int64_t kTaps = 32;
  static constexpr std::int64_t kReach = kTaps / 2;  ///< samples needed on either side
  using Kernel = std::array<double, kTaps>;

  SincInterpolator();

  /// Weights on samples 1 - kReach to kReach, for the place `fraction` after sample 0.
  Kernel kernel(double fraction) const;

 private:
  std::vector<Kernel> table_;
};

}  // namespace tonotope::dsp
