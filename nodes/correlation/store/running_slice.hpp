#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <tonotope/buffer.hpp>
#include <vector>

#include "dsp/kernels/correlate.hpp"

namespace tonotope {

/// Module 1 at its fastest, for one channel and a fixed window that moves by a fixed hop: the
/// autocorrelation at all whole lags, each centred on the same instant. The window is added up
/// anew from blocks, each of which is computed once.
class RunningSlice {
 public:
  /// The window is rounded to whole blocks, which divide the hop.
  RunningSlice(std::size_t window, std::size_t hop, std::size_t longest_lag)
      : block_(block_for(window, hop)),
        blocks_(std::max<std::size_t>(1, (window + block_ / 2) / block_)),
        fresh_(std::min(blocks_, hop / block_)),
        lags_((longest_lag + dsp::kLagGroup) / dsp::kLagGroup * dsp::kLagGroup),
        side_((longest_lag + 1) / 2),
        sums_(blocks_ * lags_),
        slice_(lags_),
        reversed_(size() + lags_),
        energies_(size() + 1) {}

  std::size_t window() const { return blocks_ * block_; }
  /// The samples that `update` looks at; the window is in their middle.
  std::size_t size() const { return window() + 2 * side_; }

  /// Takes the size() newest samples, one hop after the last time.
  void update(const float* x) {
    std::reverse_copy(x, x + size(), reversed_.begin());
    for (std::size_t b = started_ ? blocks_ - fresh_ : 0; b < blocks_;
         ++b, next_ = (next_ + 1) % blocks_) {
      const std::size_t at = side_ + b * block_;
      dsp::centred_products(x + at, &reversed_[size() - 1 - at], block_, lags_,
                            &sums_[next_ * lags_]);
    }
    started_ = true;
    std::copy_n(sums_.begin(), lags_, slice_.begin());
    for (std::size_t b = 1; b < blocks_; ++b)
      std::transform(slice_.begin(), slice_.end(), &sums_[b * lags_], slice_.begin(), std::plus{});
    // The windows' energies, from the middle outwards.
    double before = energies_[side_] = slice_[0], after = before;
    const auto gained = [&](std::size_t i) {
      return double{x[i + window()]} * x[i + window()] - double{x[i]} * x[i];
    };
    for (std::size_t i = 0; i < side_; ++i) {
      energies_[side_ + i + 1] = static_cast<float>(after += gained(side_ + i));
      energies_[side_ - i - 1] = static_cast<float>(before -= gained(side_ - i - 1));
    }
  }

  /// r(t - ceil(lag / 2), lag), where t is the start of the window.
  float r(std::size_t lag) const { return slice_[lag]; }
  /// The two energies that go with it: r(t - ceil(lag / 2), 0) + r(t + floor(lag / 2), 0).
  float energies(std::size_t lag) const {
    return energies_[side_ - (lag + 1) / 2] + energies_[side_ + lag / 2];
  }

 private:
  static std::size_t block_for(std::size_t window, std::size_t hop) {
    if (hop >= window) return window;
    std::size_t block = std::min(hop, std::max<std::size_t>(window / 4, 1));
    while (hop % block != 0) --block;
    return block;
  }

  std::size_t block_, blocks_, fresh_, lags_, side_, next_ = 0;
  bool started_ = false;
  Buffer sums_, slice_, reversed_, energies_;
};

}  // namespace tonotope
