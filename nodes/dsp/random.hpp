#pragma once

#include <boost/random/mersenne_twister.hpp>
#include <cmath>
#include <cstdint>
#include <tonotope/kit/units.hpp>

namespace tonotope::dsp {

/// Seeded random numbers. The standard fixes its generators but not its distributions, so these
/// are ours, and a seed gives the same noise with any compiler.
class Random {
 public:
  explicit Random(std::uint64_t seed) : bits_(seed) {}

  /// From 0 up to 1.
  double uniform() { return static_cast<double>(bits_() >> 11) * 0x1p-53; }

  /// With mean 0 and variance 1, by Box and Muller's method.
  double gaussian() {
    has_spare_ = !has_spare_;
    if (!has_spare_) return spare_;
    const double radius = std::sqrt(-2 * std::log(1 - uniform())), angle = kTwoPi * uniform();
    spare_ = radius * std::sin(angle);
    return radius * std::cos(angle);
  }

 private:
  boost::random::mt19937_64 bits_;  // the standard's sequence, several times faster than GCC's
  double spare_ = 0;
  bool has_spare_ = false;
};

}  // namespace tonotope::dsp
