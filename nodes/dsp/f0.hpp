#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <tonotope/buffer.hpp>
#include <tonotope/kit/block.hpp>
#include <tonotope/kit/declaration.hpp>
#include <tonotope/kit/setup.hpp>
#include <vector>

namespace tonotope::dsp {

/// A frame of an `f0` wire.
struct F0 {
  double hz = 0;          ///< 0 where unvoiced
  double confidence = 0;  ///< from 0 to 1
};

inline Output& holds_f0(Output& out) { return out.holds("f0", {{"f0_hz"}, {"confidence"}}); }

inline void put_f0(OutFrames out, std::size_t frame, F0 f0) {
  out[2 * frame] = static_cast<float>(f0.hz);
  out[2 * frame + 1] = static_cast<float>(std::clamp(f0.confidence, 0.0, 1.0));
}

/// The F0 in a frame; 0 if it is unvoiced, or too low to be one.
inline double f0_in(InFrames in, std::size_t frame) {
  const float hz = in.frame(frame)[0];
  return hz >= 1 ? hz : 0;
}

/// The F0s that an estimator searches.
struct F0Range {
  double min_hz, max_hz;

  /// `least` and `most` bound what the method can serve.
  static void declare(Declaration& node, F0Range usual, double least, double most) {
    node.number("min_hz", usual.min_hz).range(least, most).unit("Hz").about("The lowest F0.");
    node.number("max_hz", usual.max_hz).range(least, most).unit("Hz").about("The highest F0.");
  }
  static F0Range of(const Setup& setup) {
    const F0Range range{setup.number("min_hz"), setup.number("max_hz")};
    if (range.min_hz >= range.max_hz) {
      refuse("min_hz max_hz", "expected min_hz below max_hz, but found ", range.min_hz, " and ",
             range.max_hz);
    }
    return range;
  }
  /// Also refuses a period too short to be found among the samples of the input.
  static F0Range within(const Setup& setup, double sample_rate_hz) {
    const F0Range range = of(setup);
    if (range.max_hz > sample_rate_hz / 4) {
      refuse("max_hz", "expected at most a quarter of the sample rate, ", sample_rate_hz / 4,
             " Hz, but found ", range.max_hz);
    }
    return range;
  }

  double clamp(double hz) const { return std::clamp(hz, min_hz, max_hz); }
  /// The whole lags that cover the range.
  std::size_t shortest(double rate_hz) const { return static_cast<std::size_t>(rate_hz / max_hz); }
  std::size_t longest(double rate_hz) const {
    return static_cast<std::size_t>(std::ceil(rate_hz / min_hz));
  }
};

/// Candidate F0s at even steps in cents, on a grid through 440 Hz.
class Candidates {
 public:
  Candidates(F0Range range, double step_cents) : per_octave_(1200 / step_cents) {
    constexpr double kRounding = 0.01;  // so that 415.3 takes in A flat 4
    first_ = std::ceil(per_octave_ * std::log2(range.min_hz / 440) - kRounding);
    count_ = static_cast<std::size_t>(
        std::floor(per_octave_ * std::log2(range.max_hz / 440) + kRounding) + 1 - first_);
    if (count_ == 0)
      refuse("min_hz max_hz", "no candidate lies from ", range.min_hz, " to ", range.max_hz, " Hz");
  }

  std::size_t count() const { return count_; }
  double per_octave() const { return per_octave_; }
  double hz(double index) const { return 440 * std::exp2((first_ + index) / per_octave_); }
  /// Where a frequency lies among them, even outside.
  float index(float hz) const {
    return static_cast<float>(per_octave_) * std::log2(hz / 440) - static_cast<float>(first_);
  }

  /// 1 / F of each.
  Buffer periods() const {
    Buffer list(count_);
    for (std::size_t i = 0; i < count_; ++i)
      list[i] = static_cast<float>(1 / hz(static_cast<double>(i)));
    return list;
  }

  /// The columns of a `salience` wire.
  std::vector<Column> columns() const {
    std::vector<Column> list;
    for (std::size_t i = 0; i < count_; ++i) {
      const auto at = static_cast<double>(i);
      list.push_back({"", hz(at - 0.5), hz(at), hz(at + 0.5)});
    }
    return list;
  }

 private:
  double per_octave_, first_ = 0;
  std::size_t count_ = 0;
};

/// The columns of a `partials` wire: pairs of a frequency and a power. Unused pairs are zeros.
inline std::vector<Column> partial_columns(std::size_t count) {
  std::vector<Column> columns;
  for (std::size_t i = 1; i <= count; ++i)
    columns.insert(columns.end(), {{text("hz_", i)}, {text("power_", i)}});
  return columns;
}

}  // namespace tonotope::dsp
