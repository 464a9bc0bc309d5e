#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace tonotope {

/// The numbers in a CSV file.
struct Table {
  std::vector<std::string> columns;
  std::vector<double> numbers;  ///< row by row
  std::vector<int> lines;       ///< where each row stands in the file

  std::size_t rows() const { return lines.size(); }
};

/// Reads the named columns, or all if none is named. It takes commas, semicolons or tabs, decimal
/// commas where they cannot be separators, any letter case in the header, and titles above it.
Table parse_table(const std::string& csv, const std::string& name,
                  const std::vector<std::string>& columns);
Table read_table(const std::filesystem::path& file, const std::vector<std::string>& columns = {});

}  // namespace tonotope
