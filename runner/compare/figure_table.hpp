/// The figures of `compare` as CSV, with a row for each file and strategy. The figures that have no
/// position come last, so that the released columns keep their places.
#pragma once

#include <string>
#include <vector>

#include "report/report.hpp"

namespace tonotope {

std::string figure_table_header(const std::vector<Measure::Figure>& figures);
/// A missing figure is an empty cell.
std::string figure_table_row(const std::vector<Measure::Figure>& figures, const std::string& file,
                             const Compared& column);

}  // namespace tonotope
