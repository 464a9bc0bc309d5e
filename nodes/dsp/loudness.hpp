#pragma once

#include <cmath>
#include <optional>

namespace tonotope::dsp {

/// The steepness of ln(1 + alpha r) / ln(1 + alpha) at which an input 10 dB under saturation
/// loses `q` percent. None if no curve that bends downwards does.
inline std::optional<double> alpha_for(double q, double base, double saturation) {
  const double r = (saturation / std::sqrt(10.0) - base) / (saturation - base);
  const auto excess = [&](double log_alpha) {
    const double alpha = std::exp(log_alpha);
    return std::log1p(alpha * r) / std::log1p(alpha) - (1 - q / 100);
  };
  double low = -10, high = 60;
  if (r <= 0 || excess(low) > 0 || excess(high) < 0) return std::nullopt;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    (excess(middle) < 0 ? low : high) = middle;
  }
  return std::exp(low);
}

}  // namespace tonotope::dsp
