#pragma once

#include <algorithm>
#include <cstddef>
#include <tonotope/buffer.hpp>
#include <vector>

#include "dsp/framer.hpp"
#include "dsp/kernels/filter.hpp"

namespace tonotope::dsp {

/// A finite impulse response filter for one channel.
class Fir {
 public:
  explicit Fir(const std::vector<double>& taps)
      : reversed_(Buffer::of(std::vector(taps.rbegin(), taps.rend()))), history_(taps.size() - 1) {}

  /// Takes `count` samples and gives the last `kept` results, so that a node can drop its delay.
  void process(const float* in, std::size_t count, float* out, std::size_t kept) {
    const std::size_t dropped = count - kept, past = reversed_.size() - 1;
    history_.push(in, count, [&](const float* x, std::size_t done, std::size_t piece) {
      const std::size_t from = std::max(done, dropped);
      if (from >= done + piece) return;
      slide_taps(reversed_.data(), past + 1, x + (from - done) - past, done + piece - from,
                 out + (from - dropped));
    });
  }

 private:
  Buffer reversed_;
  History history_;
};

/// A low-pass with gain 1 at 0 Hz: a sinc under a symmetric Hamming window. `cutoff` is a fraction
/// of the rate.
std::vector<double> hamming_sinc(double cutoff, std::size_t size);

/// 2 half + 1 symmetric taps whose gain follows straight lines, in dB over log frequency, through
/// some points. The first and last lines run on to 0 Hz and to half the rate.
std::vector<double> taps_through(const std::vector<double>& hz, const std::vector<double>& db,
                                 double rate_hz, std::size_t half);

}  // namespace tonotope::dsp
