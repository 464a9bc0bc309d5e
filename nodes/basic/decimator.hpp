#pragma once

#include <cstddef>
#include <tonotope/buffer.hpp>
#include <type_traits>

#include "dsp/kernels/filter.hpp"

namespace tonotope {

/// A filter of which only every `factor`-th result is made. It deals the samples and the taps out
/// to that many streams, in which neighbouring results need neighbouring samples.
class Decimator {
 public:
  static bool suits(std::size_t factor, std::size_t taps) {
    return taps % (factor * dsp::kStreamTapGroup) == 0;
  }

  /// `taps` has the oldest sample's first. A call takes at most `most_samples` new samples.
  Decimator(const Buffer& taps, std::size_t factor, std::size_t most_samples)
      : factor_(factor),
        length_(taps.size() / factor),
        stride_(length_ + most_samples / factor + 1),
        taps_(taps.size()),
        streams_(factor * stride_),
        results_(stride_) {
    deal(taps.data(), length_, taps_.data(), length_);
  }

  /// Makes `count` results, `stride` floats apart. The first one's window starts at x.
  void filter(const float* x, std::size_t count, float* out, std::size_t stride) {
    deal(x, length_ + count - 1, streams_.data(), stride_);
    dsp::slide_streams({streams_.data(), taps_.data(), factor_, length_, stride_}, count,
                       results_.data());
    for (std::size_t n = 0; n < count; ++n) out[n * stride] = results_[n];
  }

 private:
  /// Gives each stream `count` values.
  void deal(const float* x, std::size_t count, float* streams, std::size_t stride) const {
    const auto deal_to = [&](auto factor) {
      for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t s = 0; s < factor; ++s) streams[s * stride + i] = x[i * factor + s];
      }
    };
    // The compiler vectorises the loop for a factor that it knows.
    if (factor_ == 2) return deal_to(std::integral_constant<std::size_t, 2>());
    if (factor_ == 3) return deal_to(std::integral_constant<std::size_t, 3>());
    deal_to(factor_);
  }

  std::size_t factor_, length_, stride_;  // the last two are of a stream
  Buffer taps_, streams_, results_;
};

}  // namespace tonotope
