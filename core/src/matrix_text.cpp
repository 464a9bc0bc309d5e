#include <algorithm>
#include <optional>
#include <string_view>
#include <tonotope/core/matrix_text.hpp>
#include <tonotope/core/value.hpp>

#include "cells.hpp"

namespace tonotope {
namespace {

using Cells = std::vector<std::string_view>;

std::string_view take_line(std::string_view& rest) {
  const std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  return line;
}

/// Semicolons and tabs come first, since they may stand beside decimal commas.
char separator_in(std::string_view line) {
  for (const char separator : {';', '\t', ','}) {
    if (cells_of(trimmed(line, " \t"), separator).size() > 1) return separator;
  }
  const std::size_t last = line.find_last_of(";,");  // after the only cell
  return last == std::string_view::npos ? ' ' : line[last];
}

Cells split_line(std::string_view line, char separator) {
  Cells cells = cells_of(line, separator);
  if (separator == ' ') std::erase(cells, std::string_view{});
  return cells;
}

bool marks_a_missing_number(std::string_view cell) {
  const std::string word = lower_case(trimmed(cell, "+-"));
  return word == "nan" || word == "inf" || word == "infinity" || word == "na" || word == "n/a" ||
         word.starts_with('#');
}

/// The header that pandas gives to an array: 0, 1, 2...
bool numbers_the_columns(Cells cells) {
  if (!cells.empty() && cells.front().empty()) cells.erase(cells.begin());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] != std::to_string(i)) return false;
  }
  return cells.size() > 1;
}

bool is_comment_line(std::string_view line) {
  return line.starts_with("# ") || line == "#";  // "#N/A" is a cell
}

/// A row with a few bad cells counts too, so that it is refused and not taken for a title.
bool is_row_of_numbers(std::string_view line, std::string_view above) {
  const char separator = separator_in(line);
  const Cells cells = split_line(line, separator);
  if (cells.empty() || is_comment_line(line)) return false;
  const bool has_header = split_line(above, separator).size() == cells.size();
  if (!has_header && numbers_the_columns(cells)) return false;
  if (plain_name(trimmed(cells.front(), "#")).starts_with("time")) return false;
  const auto is_number = [&](std::string_view cell) {
    return number_in_cell(cell, separator) || marks_a_missing_number(cell);
  };
  const auto numbers = std::ranges::count_if(cells, is_number);
  return 2 * numbers > std::ssize(cells) || (numbers > 0 && is_number(cells.front()));
}

/// Whether a line that would pass for the header is rather a faulty first row under the true one.
bool is_faulty_row(std::string_view line, std::string_view above) {
  const char separator = separator_in(line);
  const Cells cells = split_line(line, separator), titles = split_line(above, separator);
  const auto is_number = [&](std::string_view cell) {
    return number_in_cell(cell, separator).has_value();
  };
  return separator != ' ' && !cells.empty() && !cells.front().empty() &&
         cells.size() == titles.size() && !is_comment_line(line) &&
         !plain_name(cells.front()).starts_with("time") && std::ranges::any_of(cells, is_number) &&
         !std::ranges::all_of(cells, is_number) && std::ranges::none_of(titles, is_number);
}

class MatrixParser {
 public:
  MatrixParser(const std::string& csv, const std::string& name)
      : rest_(csv), place_(Place::of(name)) {}

  Table parse() {
    read_through_first_row();
    while (!rest_.empty()) {
      const std::string_view line = next_line();
      if (!is_blank(line) && !is_comment_line(line)) add_row(line);
    }
    return std::move(table_);
  }

 private:
  static bool is_blank(std::string_view line) { return trimmed(line, " \t,;\"").empty(); }

  std::string_view next_line() {
    ++place_.line;
    return take_line(rest_);
  }

  /// Reads the header and the first row. That may be a faulty one, which add_row then refuses.
  void read_through_first_row() {
    struct Row {
      std::string_view line, rest;
      int number;
    };
    std::string_view above;
    std::optional<Row> first;
    while (!rest_.empty()) {
      const std::string_view line = next_line();
      if (is_blank(line)) continue;
      const bool has_numbers = is_row_of_numbers(line, above);
      if (has_numbers || is_faulty_row(line, above)) {
        if (!first) first = Row{line, rest_, place_.line};
      } else if (above.empty() || !is_comment_line(line) || is_comment_line(above)) {
        above = line;
        first.reset();
      }
      if (!has_numbers) continue;
      rest_ = first->rest;
      place_.line = first->number;
      read_header(above, first->line);
      add_row(first->line);
      return;
    }
    fail(*place_.source, "expected rows of numbers, but found none");
  }

  void read_header(std::string_view above, std::string_view first_row) {
    above = trimmed(above, "# ");
    separator_ = separator_in(first_row);
    const Cells titles = split_line(above, separator_);
    // A title above the numbers has too few cells to be their header.
    const std::size_t found = split_line(first_row, separator_).size();
    const bool is_header = titles.size() >= found || (titles.size() > 1 && separator_ != ' ');
    if (!is_header || (separator_ == ' ' && titles.size() > found)) {
      table_.columns.resize(found);
      return;
    }
    skipped_ = titles.front().empty() ? 1 : 0;
    for (std::size_t i = skipped_; i < titles.size(); ++i)
      table_.columns.push_back(plain_name(titles[i]));
  }

  void add_row(std::string_view line) {
    const Cells cells = split_line(line, separator_);
    const std::size_t width = skipped_ + table_.columns.size();
    if (cells.size() > width) {
      fail(place_, "expected ", width, " cells, as above, but found ", cells.size(),
           separator_ == ',' ? "; decimal commas need semicolons between the cells" : "");
    }
    for (std::size_t i = skipped_; i < width; ++i) {
      const std::string_view cell = i < cells.size() ? cells[i] : "";
      const std::optional<double> number = numbers_.read(cell, separator_, place_);
      if (!number) {
        fail(place_, "row ", table_.rows() + 1, ", column ", i + 1,
             ": expected a finite number, but found ",
             cell.empty() ? "nothing" : text("'", cell.substr(0, 40), "'"));
      }
      table_.numbers.push_back(*number);
    }
    table_.lines.push_back(place_.line);
  }

  std::string_view rest_;
  Place place_;
  Table table_;
  CellNumbers numbers_;
  char separator_ = ',';
  std::size_t skipped_ = 0;  // columns of row numbers
};

}  // namespace

Table parse_matrix(const std::string& csv, const std::string& name) {
  return MatrixParser(csv, name).parse();
}

std::vector<std::string> header_with(const std::string& csv,
                                     const std::vector<std::string>& names) {
  constexpr int kLinesSearched = 100;
  std::string_view rest = csv;
  for (int i = 0; i < kLinesSearched; ++i) {
    const std::string_view line = trimmed(take_line(rest), "#");
    std::vector<std::string> header;
    for (const std::string_view cell : cells_of(line, separator_in(line)))
      header.push_back(plain_name(cell));
    const bool has_one = std::ranges::find_first_of(header, names) != header.end();
    if (has_one && header.size() > 1 && separator_in(line) != ' ') return header;
  }
  return {};
}

}  // namespace tonotope
