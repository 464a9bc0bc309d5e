#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <tonotope/core/error.hpp>
#include <vector>

namespace tonotope {

std::string_view trimmed(std::string_view cell, std::string_view of);

/// The cells of a line, without quotes and without empty ones at its end.
std::vector<std::string_view> cells_of(std::string_view line, char separator);

/// Normalises the name of a column: "F0 (Hz)" and "f0-hz" both become "f0_hz".
std::string plain_name(std::string_view cell);

/// Reads the numbers of one file. Unless commas part its cells, a comma is a decimal mark.
class CellNumbers {
 public:
  /// Warns once if the file has both decimal commas and a number like 1.250, which may mean 1250.
  std::optional<double> read(std::string_view cell, char separator, const Place& place);

 private:
  bool has_comma_ = false, has_warned_ = false;
  std::string grouped_;  ///< the first number that may have a point for its thousands
  Place grouped_place_;
};

std::optional<double> number_in_cell(std::string_view cell, char separator);

}  // namespace tonotope
