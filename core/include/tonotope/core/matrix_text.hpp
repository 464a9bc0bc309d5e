/// Tables of numbers whose columns are not known beforehand, and which may have no header.
#pragma once

#include <string>
#include <tonotope/core/table.hpp>
#include <vector>

namespace tonotope {

/// The name of a first column under a blank title. It is the plain form of the name that pandas
/// gives such a column.
inline constexpr const char* kRowLabels = "unnamed:_0";

/// Reads every column. Cells are separated by commas, semicolons, tabs or spaces, and titles may
/// stand above the header. Names are made plain, so "Time (s)" is "time_s"; without a header they
/// are empty. A first column of row labels, as pandas and R write it, is left out unless they
/// are numbers.
Table parse_matrix(const std::string& csv, const std::string& name);

/// The plain names in the first line that has one of these among its cells; none if no line does.
/// Only the lines near the start are searched.
std::vector<std::string> header_with(const std::string& csv, const std::vector<std::string>& names);

}  // namespace tonotope
