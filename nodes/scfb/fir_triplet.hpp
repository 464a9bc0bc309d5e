#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <tonotope/buffer.hpp>
#include <tonotope/kit/units.hpp>
#include <vector>

#include "dsp/kernels/correlate.hpp"
#include "dsp/kernels/scfb.hpp"

namespace tonotope {

/// The paper's form of one channel's triplet (Kumaresan, Peddinti and Cariani 2012, eqs. 1 to 6):
/// mix down by the oscillator, filter by exp(-alpha |t|) and by that times exp(+-j alpha t), and
/// mix up.
class FirTriplet {
 public:
  /// In radians a sample. The prototype is cut at 4 / alpha, where its gain is within 0.03 of the
  /// ideal.
  explicit FirTriplet(double alpha)
      : size_(2 * half_length(alpha) + 1),
        re_(claimed_vector<double>(2 * size_)),
        im_(claimed_vector<double>(2 * size_)) {
    double sum = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const double angle =
                       alpha * (static_cast<double>(half_length(alpha)) - static_cast<double>(i)),
                   h = std::exp(-std::abs(angle));
      sum += plain_.emplace_back(h);
      cosine_.push_back(h * std::cos(angle));
      sine_.push_back(h * std::sin(angle));
    }
    scale_ = 1 / sum;
  }

  static std::size_t half_length(double alpha) { return static_cast<std::size_t>(4 / alpha); }

  void tune(double radians) {
    step_ = std::polar(1.0, radians);
    oscillator_ /= std::abs(oscillator_);
  }

  void push(std::complex<double> y) {
    oscillator_ *= step_;
    y *= std::conj(oscillator_);
    // Written twice, so that the last size_ values are always in one piece.
    re_[next_] = re_[next_ + size_] = y.real();
    im_[next_] = im_[next_ + size_] = y.imag();
    next_ = next_ + 1 == size_ ? 0 : next_ + 1;
  }

  double signal() const { return (filtered(plain_) * oscillator_).real(); }

  std::array<double, dsp::kSides> powers() const {
    const std::complex<double> even = filtered(cosine_),
                               odd = filtered(sine_) * std::complex(0.0, 1.0);
    return {std::norm(even - odd), std::norm(filtered(plain_)), std::norm(even + odd)};
  }

 private:
  std::complex<double> filtered(const std::vector<double>& taps) const {
    return {scale_ * dsp::dot(taps.data(), &re_[next_], size_),
            scale_ * dsp::dot(taps.data(), &im_[next_], size_)};
  }

  std::size_t size_, next_ = 0;
  std::vector<double> re_, im_, plain_, cosine_, sine_;
  double scale_ = 0;
  std::complex<double> oscillator_ = 1, step_ = 1;
};

}  // namespace tonotope
