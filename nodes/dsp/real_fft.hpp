#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <tonotope/buffer.hpp>
#include <tonotope/kit/fft.hpp>
#include <tonotope/kit/units.hpp>

#include "dsp/kernels/spectrum.hpp"

namespace tonotope::dsp {

/// The spectrum of a windowed stretch of signal, padded with zeros to an even `size`.
///
/// It runs FFTW's complex transform of half the size. The real transforms that FFTW picks without
/// measuring are several times slower, and measuring would change the bits from run to run.
class RealFft {
 public:
  RealFft(const tt_host& host, std::size_t size)
      : half_(size / 2),
        fft_(host, TT_FFT_COMPLEX, half_),
        in_(size),
        z_(kMargin + size + 2),
        of_sums_(size),
        of_changes_(size) {
    for (std::size_t k = 0; k < half_; ++k) {
      const double angle = kPi * static_cast<double>(k) / static_cast<double>(half_);
      const auto c = static_cast<float>(std::cos(angle) / 2),
                 s = static_cast<float>(std::sin(angle) / 2);
      std::ranges::copy(std::array{-c, s}, &of_sums_[2 * k]);
      std::ranges::copy(std::array{s, c}, &of_changes_[2 * k]);
    }
  }

  std::size_t bins() const { return half_ + 1; }

  /// Writes bins() complex values, and may touch the slack past them.
  void operator()(const float* x, const Buffer& window, float* spectrum) {
    multiply(x, window.data(), window.size(),
             in_.data());  // the window's slack keeps the padding 0
    transform(in_, spectrum);
  }

  /// The same, of `size` samples as they are.
  void transform(Buffer& samples, float* spectrum) {
    float* z = &z_[kMargin];
    fft_(samples.data(), z);
    std::copy_n(z, 2, z + 2 * half_);
    untangle_real_fft(z, of_sums_.data(), of_changes_.data(), half_, spectrum);
  }

 private:
  static constexpr std::size_t kMargin = 32;  // the last mirrored vector starts before z

  std::size_t half_;
  Fft fft_;
  Buffer in_, z_, of_sums_, of_changes_;
};

}  // namespace tonotope::dsp
