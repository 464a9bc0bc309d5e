#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <tonotope/kit.hpp>
#include <vector>

#include "basic/decimator.hpp"
#include "dsp/framer.hpp"
#include "dsp/kernels/filter.hpp"
#include "dsp/windows.hpp"

namespace tonotope {

/// Resamples by a sinc under a Kaiser window, with a ready filter for every place between samples.
///
/// SpeexDSP has the same response, but interpolates its filter anew for each output, which takes
/// several times as long. soxr is fast, but gives its output in bursts, and so later.
class Polyphase {
 public:
  /// The cut-offs are shares of the lower Nyquist rate, for a falling and for a rising rate.
  struct Design {
    double down_cutoff, up_cutoff, kaiser_beta;
  };

  /// `step` is the input's rate over the output's.
  Polyphase(Ratio step, std::size_t length, Design design, std::size_t channels)
      : step_(step), taps_(static_cast<std::size_t>(step.den()) * length), length_(length) {
    const double band = step.value() > 1 ? design.down_cutoff / step.value() : design.up_cutoff;
    const double beta = design.kaiser_beta, gain = band / dsp::bessel_i0(beta);
    const auto phases = static_cast<std::size_t>(step.den());
    const auto half = static_cast<double>(length) / 2;
    // In steps of one phase, the filter is symmetric about its middle.
    const std::size_t steps = phases * length;
    for (std::size_t i = 0; i <= steps / 2; ++i) {
      const double x = static_cast<double>(i) / static_cast<double>(phases) - half;
      const double kaiser = dsp::bessel_i0(beta * std::sqrt(1 - (x / half) * (x / half)));
      const auto tap = static_cast<float>(gain * dsp::sinc(band * x) * kaiser);
      if (i > 0) tap_at(i) = tap;
      tap_at(steps - i) = tap;
    }
    for (std::size_t c = 0; c < channels; ++c) histories_.emplace_back(length);
    const auto factor = static_cast<std::size_t>(step.num());
    if (phases == 1 && Decimator::suits(factor, length)) decimator_.emplace(taps_, factor, kPiece);
  }

  /// An output is due once the input has come `length` / 2 samples past it.
  void process(InFrames in, std::int64_t position, float* out) {
    const std::size_t channels = histories_.size();
    const std::int64_t first = made_;
    for (std::size_t done = 0; done < in.frames(); done += kPiece) {
      const std::size_t count = std::min(kPiece, in.frames() - done);
      const std::int64_t made = made_;
      for (std::size_t c = 0; c < channels; ++c) {
        made_ = made;
        histories_[c].push(
            column(in, done, count, c), count,
            [&](const float* x, std::size_t pushed, std::size_t fresh) {
              float* to = out + static_cast<std::size_t>(made_ - first) * channels + c;
              filter(x, position + static_cast<std::int64_t>(done + pushed), fresh, to);
            });
      }
    }
  }

 private:
  static constexpr std::size_t kPiece = 2048;

  /// The tap that lies `i` phases from the start of the window, for i from 1.
  float& tap_at(std::size_t i) {
    const auto phases = static_cast<std::size_t>(step_.den());
    return taps_[(phases - 1 - (i - 1) % phases) * length_ + (i - 1) / phases];
  }

  const float* column(InFrames in, std::size_t first, std::size_t count, std::size_t c) {
    if (in.floats() == 1) return in.data() + first;
    for (std::size_t n = 0; n < count; ++n) piece_[n] = in.frame(first + n)[c];
    return piece_.data();
  }

  /// `x` has `count` new samples, of which the first is the input's sample `position`.
  void filter(const float* x, std::int64_t position, std::size_t count, float* out) {
    const auto half = static_cast<std::int64_t>(length_ / 2);
    const Grid grid(step_, 0);
    const std::int64_t due = grid.count_below(position + static_cast<std::int64_t>(count) - half);
    if (due <= made_) return;
    const std::int64_t phase = made_ % step_.den() * step_.num() % step_.den();
    const float* oldest = x + (grid(made_) - half + 1 - position);
    const auto outputs = static_cast<std::size_t>(due - made_);
    if (decimator_) {
      decimator_->filter(oldest, outputs, out, histories_.size());
    } else {
      dsp::run_polyphase({taps_.data(), length_, static_cast<std::size_t>(step_.den()),
                          static_cast<std::size_t>(step_.num())},
                         oldest, static_cast<std::size_t>(phase), outputs, out, histories_.size());
    }
    made_ = due;
  }

  Ratio step_;
  Buffer taps_;
  std::size_t length_;
  std::vector<dsp::History> histories_;  // for each channel
  std::optional<Decimator> decimator_;
  std::array<float, kPiece> piece_{};
  std::int64_t made_ = 0;
};

}  // namespace tonotope
