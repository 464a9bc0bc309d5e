#include "correlation/controllers/harmonic_powers.hpp"

#include <bit>
#include <cmath>
#include <tonotope/kit/units.hpp>

#include "dsp/kernels/correlate.hpp"

namespace tonotope {
namespace {

/// N, the points in a period.
std::size_t points_for(double period) {
  return std::bit_ceil(std::max<std::size_t>(4, static_cast<std::size_t>(std::ceil(period))));
}

}  // namespace

HarmonicPowers::HarmonicPowers(std::string_view method, double longest_period)
    : folds_(method != "dft"),
      tapers_(method == "tapered"),
      largest_(points_for(longest_period)),
      combiner_(2 * largest_),
      points_(2 * largest_),
      lags_(largest_ + 1),
      cosines_(largest_) {
  for (std::size_t i = 0; i < largest_; ++i)
    cosines_[i] = std::cos(kTwoPi * static_cast<double>(i) / static_cast<double>(largest_));
}

void HarmonicPowers::fold(std::size_t size) {
  const auto n = static_cast<double>(size);
  const auto r = [&](std::size_t start, std::size_t lag) {
    return dsp::dot(&points_[start], &points_[start + lag], size) / n;
  };
  for (std::size_t i = 0; i <= size; ++i) {
    lags_[i] = tapers_ ? (r((size - i) / 2, i) + r((size - i + 1) / 2, i)) *
                             (1 - static_cast<double>(i) / n)
                       : r(0, i);
  }
  for (std::size_t i = 0; i < size; ++i) points_[i] = lags_[i] + lags_[size - i];
}

void HarmonicPowers::measure(const Store& store, Taps taps, double centre, double period,
                             std::span<double> powers) {
  const std::size_t size = points_for(period), stride = largest_ / size;
  const auto n = static_cast<double>(size);
  combiner_.render(store, taps, centre - period, period / n, std::span(points_).first(2 * size));
  if (folds_) {
    fold(size);
  } else {
    // Only whole harmonics are wanted, so the two windowed periods can be laid over each other.
    for (std::size_t i = 0; i < size; ++i) {
      points_[i] = std::lerp(points_[i + size], points_[i],
                             0.5 - 0.5 * std::cos(kPi * static_cast<double>(i) / n));
    }
  }
  std::ranges::fill(powers, 0.0);
  for (std::size_t k = 1; k <= powers.size() && 2 * static_cast<double>(k) < period; ++k) {
    double re = 0, im = 0;
    for (std::size_t i = 0; i < size; ++i) {
      re += points_[i] * cosines_[i * k * stride & (largest_ - 1)];
      im += points_[i] * cosines_[(i * k * stride + largest_ / 4) & (largest_ - 1)];
    }
    powers[k - 1] = folds_ ? re / n : 2 * (re * re + im * im) / (n * n);
  }
}

}  // namespace tonotope
