/// The one reader of tables. Its callers differ only in how they find a table's layout.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <tonotope/core/error.hpp>
#include <tonotope/core/table.hpp>
#include <vector>

namespace tonotope {

using Cells = std::vector<std::string_view>;

std::string_view trimmed(std::string_view cell, std::string_view of);

/// The cells of a line, without quotes and without empty ones at its end. With a space as the
/// separator, any run of spaces and tabs parts them.
Cells cells_of(std::string_view line, char separator);

/// Normalises the name of a column: "F0 (Hz)" and "f0-hz" both become "f0_hz".
std::string plain_name(std::string_view cell);

/// Unless commas part the cells, a comma is a decimal mark.
std::optional<double> number_in_cell(std::string_view cell, char separator);

inline bool is_comment_line(std::string_view line) {
  return line.starts_with("# ") || line == "#";  // "#N/A" is a cell
}

/// A text that is read line by line. A copy reads on from the same line.
class Lines {
 public:
  /// `lines_before` is for a text that is only a piece of its file.
  Lines(std::string_view text, const std::string& name, int lines_before = 0)
      : rest_(text), place_(Place::of(name, lines_before)) {}

  bool has_more() const { return !rest_.empty(); }
  std::string_view next();
  /// Of the line that was read last.
  const Place& place() const { return place_; }

 private:
  std::string_view rest_;
  Place place_;
};

/// Which cells of a table's rows hold what.
struct TableLayout {
  struct Column {
    std::size_t cell;
    std::string name;
    /// The number that a cell without one stands for, if any.
    std::function<std::optional<double>(std::string_view)> read_word = {};
  };

  char separator = ',';
  std::size_t width = 0;  ///< in cells
  std::vector<Column> columns = {};
  bool is_by_position = false;  ///< so messages give a cell's row and column, and not its name
  bool (*is_comment)(std::string_view line) = is_comment_line;
};

/// Reads the lines that are left. Empty rows and comments are passed over.
Table read_rows(Lines lines, const TableLayout& layout);

}  // namespace tonotope
