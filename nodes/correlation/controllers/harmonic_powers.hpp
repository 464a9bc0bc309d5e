#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "correlation/combinations/taps.hpp"

namespace tonotope {

/// The power, A^2 / 2, of each harmonic of a known period, from two periods of signal.
class HarmonicPowers {
 public:
  static constexpr const char* kMethods = "tapered paper dft";

  /// `paper` folds the autocorrelation as de Cheveigne and Kawahara (2002) do. `tapered` centres
  /// and weights its lags first, which makes it far less sensitive to an error in the period.
  /// `dft` is a DFT of the two periods under a Hann window.
  HarmonicPowers(std::string_view method, double longest_period);

  /// Of the combination `taps`, around `centre`. Harmonics from half the rate up read 0, and a
  /// fold may give negative powers.
  void measure(const Store& store, Taps taps, double centre, double period,
               std::span<double> powers);

 private:
  void fold(std::size_t size);

  bool folds_, tapers_;
  std::size_t largest_;
  Combiner combiner_;
  std::vector<double> points_, lags_, cosines_;
};

}  // namespace tonotope
