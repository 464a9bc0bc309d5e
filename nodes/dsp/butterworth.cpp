#include "dsp/butterworth.hpp"

#include <array>
#include <cmath>
#include <tonotope/kit/units.hpp>

namespace tonotope::dsp {
namespace {

double prewarped(double frequency) { return std::tan(kPi * frequency); }

/// The i-th pole of the low-pass prototype, from the imaginary axis round to -1.
std::complex<double> prototype_pole(std::size_t i, std::size_t order) {
  return std::polar(1.0,
                    kPi / 2 + kPi * (static_cast<double>(i) + 0.5) / static_cast<double>(order));
}

}  // namespace

Butterworth Butterworth::low_pass(double cutoff, std::size_t order) {
  Butterworth filter;
  for (std::size_t i = 0; i < order / 2; ++i) {
    filter.sections_.push_back({prewarped(cutoff), -2 * prototype_pole(i, order).real(), 0, 0, 1});
  }
  // A single pole is a double one with a zero on it.
  if (order % 2 == 1) filter.sections_.push_back({prewarped(cutoff), 2, 0, 1, 1});
  return filter;
}

Butterworth Butterworth::high_pass(double cutoff, std::size_t order) {
  Butterworth filter = low_pass(cutoff, order);
  for (Section& s : filter.sections_) s = {s.g, s.damping, 1, s.band - s.damping, -1};
  return filter;
}

Butterworth Butterworth::band_pass(double low, double high, std::size_t order) {
  const double width = prewarped(high) - prewarped(low), square = prewarped(high) * prewarped(low);
  Butterworth filter;
  for (std::size_t i = 0; i < order / 2; ++i) {
    const std::complex<double> half = prototype_pole(i, order) * width / 2.0;
    const std::complex<double> root = std::sqrt(half * half - square);
    for (const std::complex<double> pole : {half + root, half - root}) {
      const double g = std::abs(pole);
      filter.sections_.push_back({g, -2 * pole.real() / g, 0, width / g, 0});
    }
  }
  if (order % 2 == 1) {
    const double g = std::sqrt(square);
    filter.sections_.push_back({g, width / g, 0, width / g, 0});
  }
  return filter;
}

std::complex<double> Butterworth::response(double frequency) const {
  std::complex<double> gain = 1;
  for (const auto& [g, damping, direct, band, low] : sections_) {
    const std::complex<double> s(0, prewarped(frequency) / g);
    gain *= direct + (band * s + low) / (s * s + damping * s + 1.0);
  }
  return gain;
}

double Butterworth::group_delay(double frequency) const {
  constexpr double kStep = 1e-9;
  return std::arg(response(frequency) / response(frequency + kStep)) / (kTwoPi * kStep);
}

FilterBank::FilterBank(const std::vector<Butterworth>& filters)
    : sections_(filters.front().sections().size()),
      columns_(filters.size()),
      rows_(sections_ * kSectionRows * padded(columns_)) {
  for (std::size_t c = 0; c < columns_; ++c) {
    for (std::size_t s = 0; s < sections_; ++s) {
      const auto& [g, damping, direct, band, low] = filters[c].sections()[s];
      band_only_ = band_only_ && direct == 0 && low == 0;
      const double a1 = 1 / (1 + g * (g + damping));
      const std::array row{a1, g * a1, g * g * a1, direct, band, low};
      for (std::size_t r = 0; r < row.size(); ++r) {
        rows_[(s * kSectionRows + r) * padded(columns_) + c] = static_cast<float>(row[r]);
      }
    }
  }
}

}  // namespace tonotope::dsp
