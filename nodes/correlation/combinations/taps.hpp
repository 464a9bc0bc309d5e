#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "correlation/store/store.hpp"

namespace tonotope {

/// Module 2 of the Correlation Network. Taps stand for y[j], the sum of weight c[j + shift].
struct LagTap {
  std::size_t channel;
  double shift, weight;
};
using Taps = std::span<const LagTap>;

/// Taps that cancel a period. Their power is the difference function d(T).
inline std::array<LagTap, 2> cancelling(double period) {
  return {{{0, -period / 2, 1}, {0, period / 2, -1}}};
}

/// Taps that cancel two periods. Their power is dd(A, B).
inline std::array<LagTap, 4> cancelling(double a, double b) {
  return {{{0, -(a + b) / 2, 1}, {0, (a - b) / 2, -1}, {0, (b - a) / 2, -1}, {0, (a + b) / 2, 1}}};
}

/// Works out a combination's statistics from a store.
class Combiner {
 public:
  /// For at most `size` lags or points at a time.
  explicit Combiner(std::size_t size) : term_(size) {}

  /// The whole of the module: r_y(t, lag) is the sum over taps i and m of
  /// g_i g_m r_im(t + e_i, lag + e_m - e_i). Gives `first_lag` and each whole step after it.
  void correlate(Store& store, Taps taps, Store::Window window, double first_lag,
                 std::span<double> out) {
    std::ranges::fill(out, 0.0);
    for (const LagTap& i : taps) {
      for (const LagTap& m : taps) {
        if (i.weight * m.weight == 0) continue;
        store.slice(i.channel, m.channel, window.shifted(i.shift), first_lag + m.shift - i.shift,
                    term(out));
        add_term(i.weight * m.weight, out);
      }
    }
  }

  /// y itself, at `first` and at each `step` after it. Correlating this gives the same.
  void render(const Store& store, Taps taps, double first, double step, std::span<double> out) {
    std::ranges::fill(out, 0.0);
    for (const LagTap& tap : taps) {
      if (tap.weight == 0) continue;
      store.interpolate(tap.channel, first + tap.shift, step, term(out));
      add_term(tap.weight, out);
    }
  }

 private:
  std::span<double> term(std::span<double> like) { return std::span(term_).first(like.size()); }
  void add_term(double weight, std::span<double> out) const {
    for (std::size_t i = 0; i < out.size(); ++i) out[i] += weight * term_[i];
  }

  std::vector<double> term_;
};

}  // namespace tonotope
