#pragma once

#include <cstddef>
#include <tonotope/buffer.hpp>
#include <vector>

#include "dsp/kernels/spectrum.hpp"

namespace tonotope::dsp {

/// Envelopes from runs of FFT bins, scaled so that a tone at a band's peak reads its amplitude.
class BandSums {
 public:
  struct Run {
    std::size_t first, count;
  };

  /// With `coherent`, the vector sum of bins with alternating signs; otherwise the power sum.
  BandSums(const std::vector<Run>& runs, bool coherent, const std::vector<double>& window,
           std::size_t fft_size);

  void process(const float* spectra, std::size_t frames, float* envelopes) const {
    sum_bands({weights_.data(), runs_.data(), bands_, bins_}, coherent_, spectra, frames,
              envelopes);
  }

 private:
  bool coherent_;
  std::size_t bands_, bins_;
  Buffer weights_;
  std::vector<std::size_t> runs_;
};

}  // namespace tonotope::dsp
