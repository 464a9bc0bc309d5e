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
/// Where those places are too many, it keeps a few filters and interpolates between them.
class Polyphase {
 public:
  struct Design {
    std::size_t length;  ///< in samples at the lower rate
    /// The cut-offs are shares of the lower Nyquist rate, for a falling and for a rising rate.
    double down_cutoff, up_cutoff, kaiser_beta;
  };

  /// `step` is the input's rate over the output's.
  Polyphase(Ratio step, Design design, std::size_t channels) : step_(step) {
    const auto num = static_cast<std::size_t>(step.num());
    const auto den = static_cast<std::size_t>(step.den());
    length_ = dsp::padded(design.length * std::max(num, den) / den);
    const std::size_t enough = std::max(kFinePhases * den / std::max(num, den), kCubicPhases);
    phases_ = den * length_ <= kMostTaps ? den : std::min(den, enough);
    // Interpolation needs a filter at both ends of a sample.
    design_filters(design, phases_ < den ? phases_ + 1 : phases_);
    for (std::size_t c = 0; c < channels; ++c) histories_.emplace_back(length_);
    if (den == 1 && Decimator::suits(num, length_)) decimator_.emplace(taps_, num, kPiece);
  }

  std::size_t look_ahead() const { return length_ / 2; }

  /// An output is due once the input has come look_ahead() samples past it.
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
  static constexpr std::size_t kMostTaps = 1 << 18;
  /// With this many filters to a sample at the lower rate, a cubic errs by less than -100 dB.
  static constexpr std::size_t kFinePhases = 32, kCubicPhases = 3;

  void design_filters(Design design, std::size_t count) {
    const double band = step_.value() > 1 ? design.down_cutoff / step_.value() : design.up_cutoff;
    const double beta = design.kaiser_beta, gain = band / dsp::bessel_i0(beta);
    const auto half = static_cast<double>(length_) / 2;
    // The response is symmetric, so this is only its first half, in steps of one phase.
    const std::size_t steps = phases_ * length_;
    std::vector<float> response = claimed_vector<float>(steps / 2 + 1);
    for (std::size_t i = 0; i < response.size(); ++i) {
      const double x = static_cast<double>(i) / static_cast<double>(phases_) - half;
      const double kaiser = dsp::bessel_i0(beta * std::sqrt(1 - (x / half) * (x / half)));
      response[i] = static_cast<float>(gain * dsp::sinc(band * x) * kaiser);
    }
    blended_ = Buffer(length_);
    taps_ = Buffer(count * length_);
    for (std::size_t phase = 0; phase < count; ++phase) {
      for (std::size_t j = 0; j < length_; ++j) {
        const std::size_t i = (j + 1) * phases_ - phase;
        taps_[phase * length_ + j] = response[std::min(i, steps - i)];
      }
    }
  }

  const float* column(InFrames in, std::size_t first, std::size_t count, std::size_t c) {
    if (in.floats() == 1) return in.data() + first;
    for (std::size_t n = 0; n < count; ++n) piece_[n] = in.frame(first + n)[c];
    return piece_.data();
  }

  /// `x` has `count` new samples, of which the first is the input's sample `position`.
  void filter(const float* x, std::int64_t position, std::size_t count, float* out) {
    const auto half = static_cast<std::int64_t>(look_ahead());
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
                          static_cast<std::size_t>(step_.num()), phases_, blended_.data()},
                         oldest, static_cast<std::size_t>(phase), outputs, out, histories_.size());
    }
    made_ = due;
  }

  Ratio step_;
  Buffer taps_, blended_;
  std::size_t length_, phases_;          // phases_ filters span one sample
  std::vector<dsp::History> histories_;  // for each channel
  std::optional<Decimator> decimator_;
  std::array<float, kPiece> piece_{};
  std::int64_t made_ = 0;
};

}  // namespace tonotope
