#pragma once

#include <cstddef>
#include <tonotope/core/signal.hpp>
#include <vector>

namespace tonotope {

/// Some frames and columns of a signal. Complex values count by their size.
struct Excerpt {
  std::vector<double> values;  ///< frame by frame
  std::vector<std::size_t> columns;
  std::size_t first_frame = 0;
  double rate_hz = 0;

  Excerpt(const Signal& signal, std::vector<std::size_t> chosen, double from_s, double to_s);

  std::size_t frames() const { return values.size() / columns.size(); }

  // These need at least one frame.
  double mean() const;
  double rms() const;
  double median() const;
  /// The column with the most power, as the signal numbers them, from 1.
  double strongest_column() const;
  /// The highest peak in the summed spectra of the columns, without their means.
  double dominant_hz() const;
};

}  // namespace tonotope
