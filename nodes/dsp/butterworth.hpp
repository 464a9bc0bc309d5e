#pragma once

#include <complex>
#include <cstddef>
#include <tonotope/buffer.hpp>
#include <vector>

#include "dsp/kernels/filter.hpp"

namespace tonotope::dsp {

/// A Butterworth filter, by the bilinear transform. Frequencies are fractions of the rate.
///
/// Its sections are state-variable filters, which unlike direct forms stay accurate in single
/// precision at low cut-offs.
class Butterworth {
 public:
  /// y = (direct (s^2 + damping s + 1) + band s + low) / (s^2 + damping s + 1), s in units of `g`.
  struct Section {
    double g, damping, direct, band, low;
  };

  static Butterworth low_pass(double cutoff, std::size_t order);
  static Butterworth high_pass(double cutoff, std::size_t order);
  /// Each skirt has the slope of `order`.
  static Butterworth band_pass(double low, double high, std::size_t order);

  const std::vector<Section>& sections() const { return sections_; }
  std::complex<double> response(double frequency) const;
  /// In frames.
  double group_delay(double frequency) const;

 private:
  std::vector<Section> sections_;
};

/// Runs a filter for each column. All have as many sections.
class FilterBank {
 public:
  explicit FilterBank(const std::vector<Butterworth>& filters);

  /// Filters each column of `in` by its own filter.
  void process(const float* in, std::size_t frames, float* out) {
    run_cascades({rows_.data(), sections_, columns_, band_only_}, in, false, frames, out);
  }
  /// Filters one signal by every filter.
  void analyse(const float* in, std::size_t frames, float* out) {
    run_cascades({rows_.data(), sections_, columns_, band_only_}, in, true, frames, out);
  }

 private:
  std::size_t sections_, columns_;
  Buffer rows_;
  bool band_only_ = true;
};

}  // namespace tonotope::dsp
