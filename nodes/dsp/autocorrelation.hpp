#pragma once

#include <cstddef>
#include <cstdint>
#include <tonotope/buffer.hpp>
#include <vector>

#include "dsp/real_fft.hpp"

namespace tonotope::dsp {

/// The autocorrelation that belongs to a spectrum, at chosen lags and divided by that at lag 0.
///
/// The spectrum is real and even, so an FFT of half its size is enough (Cooley, Lewis and Welch
/// 1970). Between whole lags it is read on a parabola.
class Autocorrelation {
 public:
  /// The spectrum has at least 32 `bins`, from 0 Hz to half the sample rate. `lags` are in samples,
  /// from 2 up; their count is a multiple of kDotSize. One that is too long for the spectrum gives
  /// 0.
  Autocorrelation(const tt_host& host, std::size_t bins, const std::vector<double>& lags);

  /// Where the caller puts the spectrum. It has the usual slack.
  float* spectrum() { return &spectrum_[kMargin]; }

  void compute(float* out);

 private:
  static constexpr std::size_t kMargin = 8;

  void place_lag(std::size_t index, double lag);

  std::size_t half_;
  std::size_t repeats_;  ///< RealFft needs an even size, so an odd one is taken twice
  RealFft fft_;
  Buffer spectrum_, folded_, transform_, weights_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace tonotope::dsp
