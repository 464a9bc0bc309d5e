#pragma once

#include <cstddef>
#include <functional>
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

  using Weight = std::function<double(std::size_t band, std::size_t bin)>;
  /// The root of a weighted sum of powers over each run.
  BandSums(const std::vector<Run>& runs, const Weight& weight, std::size_t bins)
      : coherent_(false), bands_(runs.size()), bins_(bins) {
    pack(runs, weight);
  }

  void process(const float* spectra, std::size_t frames, float* envelopes) const {
    sum_bands({weights_.data(), runs_.data(), bands_, bins_}, coherent_, spectra, frames,
              envelopes);
  }
  /// The power sums for a caller that has the bins' powers already.
  void process_powers(const float* powers, std::size_t frames, float* envelopes) const {
    sum_powers({weights_.data(), runs_.data(), bands_, bins_}, powers, frames, envelopes);
  }

 private:
  void pack(const std::vector<Run>& runs, const Weight& weight);

  bool coherent_;
  std::size_t bands_, bins_;
  Buffer weights_;
  std::vector<std::size_t> runs_;
};

}  // namespace tonotope::dsp
