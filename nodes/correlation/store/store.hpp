#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tonotope/buffer.hpp>
#include <tonotope/kit/block.hpp>
#include <vector>

#include "dsp/sinc.hpp"

namespace tonotope {

/// Module 1 of the Correlation Network (de Cheveigne and Kawahara 2002, eq. 1). It keeps recent
/// sound, and answers r_ab(t, lag, W), the sum over j = t + 1 .. t + W of a[j] b[j + lag].
///
/// Times are in samples from the start, and all may be fractional: the signal is interpolated, not
/// the products, which have twice its bandwidth. Sums are in double and never subtract, so they do
/// not drift. A query outside what is kept throws std::out_of_range.
class Store {
 public:
  /// Samples that a fractional query needs beyond its ends.
  static constexpr std::size_t kReach = dsp::SincInterpolator::kReach + 1;

  struct Window {
    double t, length;

    static Window around(double centre, double length) {
      return {centre - (length + 1) / 2, length};
    }
    Window shifted(double by) const { return {t + by, length}; }
  };

  /// Keeps at least `history` samples of each channel; before the start they are silent.
  Store(std::size_t channels, std::size_t history);

  /// Takes frames with a sample for each channel.
  void push(const float* frames, std::size_t count);
  /// The samples taken so far.
  std::int64_t end() const { return end_; }
  bool keeps(std::int64_t first) const { return first >= end_ - history_; }

  double r(std::size_t a, std::size_t b, Window window, double lag);
  /// r at `first_lag` and at each whole step after it.
  void slice(std::size_t a, std::size_t b, Window window, double first_lag, std::span<double> out);

  /// The signal itself: `count` samples, or its values at `first` and at each `step` after it.
  const double* samples(std::size_t channel, std::int64_t first, std::size_t count) const;
  void interpolate(std::size_t channel, double first, double step, std::span<double> out) const;

 private:
  std::int64_t history_, first_, end_ = 0;
  std::vector<std::vector<double>> channels_;
  std::vector<double> points_, weights_;
  dsp::SincInterpolator sinc_;
};

/// Feeds a store, and stops for each frame of an output that is `centred(hop, ahead)`.
class FrameClock {
 public:
  /// The first frame describes the sample `first`.
  FrameClock(std::size_t hop, std::size_t ahead, std::int64_t first = 0)
      : hop_(hop), ahead_(ahead), until_(ahead + static_cast<std::size_t>(first) + 1) {}

  std::size_t hop() const { return hop_; }
  std::size_t ahead() const { return ahead_; }

  /// Calls `visit(centre, index, newest)`: the index-th frame of this block describes the time
  /// `centre`, and is due with the block's frame `newest`.
  template <class Visit>
  void push(Store& store, InFrames in, Visit&& visit) {
    for (std::size_t done = 0, index = 0; done < in.frames();) {
      const std::size_t count = std::min(until_, in.frames() - done);
      store.push(in.frame(done).data(), count);
      done += count;
      until_ -= count;
      if (until_ > 0) continue;
      until_ = hop_;
      visit(static_cast<double>(store.end() - 1) - static_cast<double>(ahead_), index++, done - 1);
    }
  }

 private:
  std::size_t hop_, ahead_, until_;
};

}  // namespace tonotope
