#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <tonotope/buffer.hpp>
#include <vector>

#include "dsp/kernels/demodulate.hpp"

namespace tonotope {

/// Splits a narrow low-pass into two stages. The first is four moving means in a row, of which
/// every `factor`-th result is kept (Hogenauer 1981). The second runs on those, with that many
/// times fewer taps.
class Decimation {
 public:
  static constexpr std::size_t kMostFactor = 32;

  /// The largest divisor of the hop that leaves enough of the rate and of the taps, or else 1.
  static std::size_t factor_for(std::size_t hop, double rate_hz, std::size_t taps) {
    constexpr double kLeastRateHz = 1700;
    constexpr std::size_t kLeastTaps = 48, kLeastFactor = 3;
    const auto by_rate = static_cast<std::size_t>(rate_hz / kLeastRateHz);
    for (std::size_t factor = std::min({kMostFactor, by_rate, taps / kLeastTaps});
         factor >= kLeastFactor; --factor) {
      if (hop % factor == 0) return factor;
    }
    return 1;
  }

  explicit Decimation(std::size_t factor) : factor_(factor) {
    std::vector<double> by_age(dsp::kGatherRows * factor);
    by_age[0] = 1;
    for (std::size_t pass = 0; pass < dsp::kGatherRows; ++pass) {
      const std::vector<double> before = by_age;
      for (std::size_t age = 0; age < by_age.size(); ++age) {
        by_age[age] = 0;
        for (std::size_t back = 0; back < factor && back <= age; ++back)
          by_age[age] += before[age - back] / static_cast<double>(factor);
      }
    }
    for (std::size_t offset = 0; offset < factor; ++offset) {
      for (std::size_t k = 0; k < dsp::kGatherRows; ++k)
        weights_[offset * dsp::kGatherRows + k] =
            static_cast<float>(by_age[(k + 1) * factor - 1 - offset]);
    }
  }

  std::size_t factor() const { return factor_; }

  /// For mix_and_gather, of samples that start at `offset` within their row.
  void share(std::span<const float> samples, std::size_t offset, float* shares) const {
    for (const float x : samples) {
      std::array<float, dsp::kGatherRows> own{};
      for (std::size_t k = 0; k < own.size(); ++k) own[k] = x * weights_[offset * own.size() + k];
      shares = std::ranges::copy(own, shares).out;
      offset = offset + 1 == factor_ ? 0 : offset + 1;
    }
  }

  /// The length of the second stage.
  std::size_t taps_for(std::size_t taps) const {
    return factor_ == 1 ? taps : (taps - 1 - delay()) / factor_ + 2;
  }

  /// The second stage's taps, from those of the whole low-pass. Both have the oldest first.
  void reduce(const Buffer& taps, Buffer& reduced) const {
    if (factor_ == 1) {
      std::ranges::copy(taps, reduced.begin());
      return;
    }
    // Each tap is shared between the two rows around it. Those after the newest row go to that.
    std::ranges::fill(reduced, 0.0F);
    const float per_sample = 1 / static_cast<float>(factor_);
    std::size_t row = reduced.size() - 1, left = taps.size() - delay();
    reduced[row] = std::accumulate(&taps[left], taps.end(), 0.0F);
    for (; left > 0; --row) {
      const std::size_t count = std::min(left, factor_);
      float sum = 0, moment = 0;
      for (std::size_t age = 0; age < count; ++age) {
        sum += taps[left - 1 - age];
        moment += static_cast<float>(static_cast<int>(age)) * taps[left - 1 - age];
      }
      reduced[row] += sum - per_sample * moment;
      reduced[row - 1] = per_sample * moment;
      left -= count;
    }
    // That and the first stage blur the taps as six moving means do, which two sharpenings undo.
    const float amount = (1 - per_sample * per_sample) / 8;
    sharpen(reduced, amount);
    sharpen(reduced, amount);
  }

 private:
  /// Of the first stage, in samples.
  std::size_t delay() const { return dsp::kGatherRows * (factor_ - 1) / 2; }

  /// Subtracts a share of the second difference, which keeps the sum.
  static void sharpen(Buffer& taps, float amount) {
    float before = taps[0];
    for (std::size_t i = 0; i < taps.size(); ++i) {
      const float here = taps[i], after = taps[std::min(i + 1, taps.size() - 1)];
      taps[i] -= amount * (before - 2 * here + after);
      before = here;
    }
  }

  std::size_t factor_;
  std::array<float, kMostFactor * dsp::kGatherRows> weights_{};
};

}  // namespace tonotope
