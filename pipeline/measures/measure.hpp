#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pipeline/loading/loading.hpp"

namespace tonotope {

/// A graph whose inputs are named after the wires that it measures.
struct Measure {
  /// A column of a table, and a row of a report.
  struct Figure {
    std::string column, title, about = {};
    /// The name under which a node reports it. Without one, it is the mean of the output that is
    /// named like the column.
    std::string reported = {};
    int decimals = 3;
    std::optional<long long> position = {};  ///< among the shipped figures
  };

  std::string name;  ///< that of its file
  Recipe recipe;
  std::vector<Figure> figures;
  bool was_asked_for = false;  ///< by name, so that it is a mistake if it measures nothing
};

/// The graphs under measures/ in any folder of graphs, and then those that are `asked` for, such as
/// "mine.yaml limit=2". One of those takes the place of an earlier one of its name.
std::vector<Measure> find_measures(const Library& library, const std::vector<std::string>& asked,
                                   bool with_slow_ones);

/// All their figures, in the order of a table.
std::vector<Measure::Figure> figures_of(const std::vector<Measure>& measures);

}  // namespace tonotope
