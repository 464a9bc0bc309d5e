#include "dsp/autocorrelation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tonotope/kit/units.hpp>

#include "dsp/kernels/spectrum.hpp"

namespace tonotope::dsp {

Autocorrelation::Autocorrelation(const tt_host& host, std::size_t bins,
                                 const std::vector<double>& lags)
    : half_(bins - 1),
      repeats_(1 + half_ % 2),
      fft_(host, repeats_ * half_),
      spectrum_(kMargin + bins + kFoldReach),
      folded_(repeats_ * half_),
      transform_(2 * fft_.bins()),
      weights_(kDotSize * lags.size()),
      starts_(lags.size()) {
  for (std::size_t i = 0; i < lags.size(); ++i) place_lag(i, lags[i]);
}

/// With Y the transform of the folded spectrum, lag k is Re Y[k] + Im Y[k] / (2 sin(pi k / half)),
/// and lag half - k is the difference of the two.
void Autocorrelation::place_lag(std::size_t index, double lag) {
  const auto middle = static_cast<std::size_t>(std::lround(lag));
  if (middle >= half_) return;
  const double x = lag - static_cast<double>(middle);
  const std::array parabola{x * (x - 1) / 2, 1 - x * x, x * (x + 1) / 2};
  const std::size_t first_bin = std::min(middle, half_ - middle) - 1;
  starts_[index] = static_cast<std::uint32_t>(2 * first_bin);
  for (std::size_t i = 0; i < parabola.size(); ++i) {
    const std::size_t whole = middle - 1 + i, k = std::min(whole, half_ - whole);
    const double sine = std::sin(kPi * static_cast<double>(k) / static_cast<double>(half_));
    const double of_odd = k == 0 ? 1 : 1 / (2 * sine);
    float* pair = &weights_[kDotSize * index + 2 * (k - first_bin)];
    pair[0] += static_cast<float>(parabola[i]);
    pair[1] += static_cast<float>(parabola[i] * (k == whole ? of_odd : -of_odd));
  }
}

void Autocorrelation::compute(float* out) {
  float* x = spectrum();
  x[-1] = x[1];
  std::reverse_copy(x + half_ - kFoldReach, x + half_, x + half_ + 1);
  const float odd_sum = fold_even(x, half_, folded_.data());
  if (repeats_ == 2) std::copy_n(folded_.data(), half_, &folded_[half_]);
  fft_.transform(folded_, transform_.data());
  if (repeats_ == 2) {
    for (std::size_t i = 0; i <= half_; ++i) transform_[i] = transform_[i + i / 2 * 2] / 2;
  }
  // Im Y[0] is always 0, so its place holds what the folding lost.
  transform_[1] = odd_sum;
  const float at_zero = transform_[0] + odd_sum;
  const float scale = at_zero > 1e-30F ? 1 / at_zero : 0;
  short_dots(transform_.data(), starts_.data(), weights_.data(), starts_.size(), out);
  std::for_each_n(out, starts_.size(), [scale](float& value) { value *= scale; });
}

}  // namespace tonotope::dsp
