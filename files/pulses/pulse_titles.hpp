/// The header of a CSV file of pulses, whose titles may be spelt in many ways and carry units.
#pragma once

#include <string>
#include <string_view>
#include <tonotope/core/cells.hpp>
#include <vector>

namespace tonotope {

struct PulseHeader {
  TableLayout layout;       ///< with our own names for the columns
  std::vector<int> powers;  ///< of ten, which turn each column's unit into ours
};

/// Whether a CSV text has a header that names electrodes.
bool has_pulse_header(std::string_view csv);

/// Reads on to the end of the header, and warns of the columns that will not be used.
PulseHeader read_pulse_header(Lines& lines);

}  // namespace tonotope
