#pragma once

#include <cmath>
#include <tonotope/kit.hpp>

#include "dsp/hop.hpp"

namespace tonotope {

/// The lags of a `correlation` wire, in samples.
struct LagAxis {
  static void declare(Declaration& node) {
    node.output("correlation")
        .kind("correlation")
        .about("The mean product at each lag. The window is centred on the frame's instant.");
    node.number("min_lag_s", 0).range(-0.5, 0.5).unit("s").about("The first lag.");
    node.number("max_lag_s", 0.02).range(-0.5, 0.5).unit("s").about("The last lag.");
    node.number("lag_step", 1).range(0.01, 1000).unit("samples").about("The step between lags.");
    dsp::declare_frame_rate(node, 100);
  }

  explicit LagAxis(const Setup& setup)
      : rate_hz(setup.real_in().rate_hz()),
        first(samples_in(setup, "min_lag_s")),
        last(samples_in(setup, "max_lag_s")),
        step(setup.number("lag_step")) {
    if (last < first) refuse("min_lag_s max_lag_s", "expected min_lag_s at most max_lag_s");
    count = static_cast<std::size_t>((last - first) / step + 1e-6) + 1;
    constexpr std::size_t kMostLags = 65536;
    if (count > kMostLags)
      refuse("max_lag_s min_lag_s lag_step", "expected at most ", kMostLags, " lags, but found ",
             count);
  }

  /// A time in samples, which are whole if only rounding says otherwise.
  static double samples_in(const Setup& setup, const char* name) {
    return std::round(setup.number(name) * setup.in().rate_hz() * 1e6) / 1e6;
  }

  std::size_t ahead() const { return static_cast<std::size_t>(std::ceil(std::max(last, 0.0))); }
  std::size_t behind() const { return static_cast<std::size_t>(std::ceil(std::max(-first, 0.0))); }

  std::vector<Column> columns() const {
    std::vector<Column> list;
    for (std::size_t i = 0; i < count; ++i)
      list.push_back(
          {text("lag_", 1000 * (first + step * static_cast<double>(i)) / rate_hz, "_ms")});
    return list;
  }

  /// Fills `sums` by `slice(first_lag, part)`, which gives lags a whole sample apart.
  template <class Slice>
  void fill(std::span<double> sums, Slice&& slice) const {
    if (step == 1) return slice(first, sums);
    for (std::size_t i = 0; i < count; ++i)
      slice(first + step * static_cast<double>(i), sums.subspan(i, 1));
  }

  static void put_means(std::span<const double> sums, double window, std::span<float> frame) {
    std::ranges::transform(sums, frame.begin(), [window](double sum) {
      return bounded(static_cast<float>(sum / window));
    });
  }

  double rate_hz, first, last, step;
  std::size_t count = 0;
};

}  // namespace tonotope
