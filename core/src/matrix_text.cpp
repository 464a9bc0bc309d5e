#include <algorithm>
#include <optional>
#include <string_view>
#include <tonotope/core/cells.hpp>
#include <tonotope/core/matrix_text.hpp>

namespace tonotope {
namespace {

/// Semicolons and tabs come first, since they may stand beside decimal commas.
char separator_in(std::string_view line) {
  for (const char separator : {';', '\t', ','}) {
    if (cells_of(trimmed(line, " \t"), separator).size() > 1) return separator;
  }
  const std::size_t last = line.find_last_of(";,");  // after the only cell
  return last == std::string_view::npos ? ' ' : line[last];
}

bool marks_a_missing_number(std::string_view cell) {
  const std::string word = lower_case(trimmed(cell, "+-"));
  return word == "nan" || word == "inf" || word == "infinity" || word == "na" || word == "n/a" ||
         word == "<na>" || word == "null" || word == "none" || word.starts_with('#');
}

/// The header that pandas gives to an array: 0, 1, 2...
bool numbers_the_columns(Cells cells) {
  if (!cells.empty() && cells.front().empty()) cells.erase(cells.begin());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] != std::to_string(i)) return false;
  }
  return cells.size() > 1;
}

/// A row with a few bad cells counts too, so that it is refused and not taken for a title.
bool is_row_of_numbers(std::string_view line, std::string_view above) {
  const char separator = separator_in(line);
  const Cells cells = cells_of(line, separator);
  if (cells.empty() || is_comment_line(line)) return false;
  const bool has_header = cells_of(above, separator).size() == cells.size();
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
  const Cells cells = cells_of(line, separator), titles = cells_of(above, separator);
  const auto is_number = [&](std::string_view cell) {
    return number_in_cell(cell, separator).has_value();
  };
  return separator != ' ' && !cells.empty() && !cells.front().empty() &&
         cells.size() == titles.size() && !is_comment_line(line) &&
         !plain_name(cells.front()).starts_with("time") && std::ranges::any_of(cells, is_number) &&
         !std::ranges::all_of(cells, is_number) && std::ranges::none_of(titles, is_number);
}

TableLayout layout_of(std::string_view above, std::string_view first_row) {
  TableLayout layout{.separator = separator_in(first_row), .is_by_position = true};
  const Cells titles = cells_of(trimmed(above, "# "), layout.separator);
  const std::size_t found = cells_of(first_row, layout.separator).size();
  // A title above the numbers has too few cells to be their header.
  const bool is_header =
      titles.size() == found ||
      (layout.separator != ' ' && titles.size() > std::min<std::size_t>(found, 1));
  layout.width = is_header ? titles.size() : found;
  for (std::size_t i = 0; i < layout.width; ++i)
    layout.columns.push_back({i, is_header ? plain_name(titles[i]) : ""});
  if (!is_header || !titles.front().empty()) return layout;
  layout.columns.front().name = kRowLabels;
  if (!number_in_cell(cells_of(first_row, layout.separator).front(), layout.separator))
    layout.columns.erase(layout.columns.begin());
  return layout;
}

}  // namespace

Table parse_matrix(const std::string& csv, const std::string& name) {
  std::string_view above;
  std::optional<Lines> rows;  // from the first on, which may be a faulty one that is then refused
  for (Lines lines(csv, name); lines.has_more();) {
    const Lines before = lines;
    const std::string_view line = lines.next();
    if (trimmed(line, " \t,;\"").empty()) continue;
    const bool has_numbers = is_row_of_numbers(line, above);
    if (has_numbers || is_faulty_row(line, above)) {
      if (!rows) rows = before;
    } else if (above.empty() || !is_comment_line(line) || is_comment_line(above)) {
      above = line;
      rows.reset();
    }
    if (has_numbers) return read_rows(*rows, layout_of(above, Lines(*rows).next()));
  }
  fail(name, "expected rows of numbers, but found none");
}

std::vector<std::string> header_with(const std::string& csv,
                                     const std::vector<std::string>& names) {
  constexpr int kLinesSearched = 100;
  Lines lines(csv, "");
  for (int i = 0; i < kLinesSearched; ++i) {
    const std::string_view line = trimmed(lines.next(), "#");
    std::vector<std::string> header;
    for (const std::string_view cell : cells_of(line, separator_in(line)))
      header.push_back(plain_name(cell));
    const bool has_one = std::ranges::find_first_of(header, names) != header.end();
    if (has_one && header.size() > 1 && separator_in(line) != ' ') return header;
  }
  return {};
}

}  // namespace tonotope
