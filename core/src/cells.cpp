#include <algorithm>
#include <cmath>
#include <cstdint>
#include <tonotope/core/cells.hpp>
#include <tonotope/core/log.hpp>
#include <tonotope/core/value.hpp>

namespace tonotope {
namespace {

/// Warns once if a file has a number like 1.250, which may mean 1250, and decimal commas elsewhere;
/// or the same with the two marks swapped.
class ThousandsWatch {
 public:
  void see(std::string_view cell, double number, const Place& place) {
    const std::size_t at = cell.find_first_of(".,");
    if (has_warned_ || at == std::string_view::npos) return;
    Mark& mark = cell[at] == '.' ? point_ : comma_;
    mark.is_seen = true;
    constexpr std::size_t kGroup = 3;  // digits
    const bool may_be_grouped =
        cell.size() - at - 1 == kGroup && std::abs(number) >= 1 && std::abs(number) < 1000;
    if (may_be_grouped && mark.grouped.empty()) {
      mark.grouped = cell;
      mark.place = place;
    }
    if (!point_.is_seen || !comma_.is_seen) return;
    const bool doubts_point = !point_.grouped.empty();
    const Mark& doubted = doubts_point ? point_ : comma_;
    if (doubted.grouped.empty()) return;
    has_warned_ = true;
    log(Remark::at(
        Severity::kWarning, doubted.place,
        text("the ", doubts_point ? "point" : "comma", " in '", doubted.grouped,
             "' is read as a decimal mark, though the file has decimal ",
             doubts_point ? "commas" : "points", "; if it marks thousands, take it out")));
  }

 private:
  struct Mark {
    bool is_seen = false;
    std::string grouped;  // the first number in which it may mark thousands
    Place place;
  };

  Mark point_, comma_;
  bool has_warned_ = false;
};

/// As `trimmed`, but with no call for each letter, which counts in a long table.
std::string_view without_padding(std::string_view cell) {
  const auto is_padding = [](char c) { return c == ' ' || c == '\t' || c == '"'; };
  while (!cell.empty() && is_padding(cell.front())) cell.remove_prefix(1);
  while (!cell.empty() && is_padding(cell.back())) cell.remove_suffix(1);
  return cell;
}

/// Reads the commonest cells, like -12.5, several times as fast as `parse_number`. The result is
/// the same, since a double holds both the digits and the power of ten exactly.
std::optional<double> short_decimal(std::string_view cell) {
  constexpr std::size_t kExactDigits = 15;
  const bool is_negative = cell.starts_with('-');
  if (is_negative) cell.remove_prefix(1);
  if (cell.empty() || cell.size() > kExactDigits || cell == ".") return std::nullopt;
  std::int64_t digits = 0, divisor = 0;  // which is 0 before the point
  for (const char c : cell) {
    if (c >= '0' && c <= '9') {
      digits = 10 * digits + (c - '0');
      divisor *= 10;
    } else if (c == '.' && divisor == 0) {
      divisor = 1;
    } else {
      return std::nullopt;
    }
  }
  auto size = static_cast<double>(digits);
  if (divisor > 1) size /= static_cast<double>(divisor);
  return is_negative ? -size : size;
}

void check_width(const Cells& cells, const TableLayout& layout, const Place& place) {
  // With spaces as separators, a missing cell would move the later ones into the wrong columns.
  const bool has_moved = layout.separator == ' ' && cells.size() > 1 && cells.size() < layout.width;
  if (cells.size() <= layout.width && !has_moved) return;
  fail(place, "expected ", layout.width, " cells, as above, but found ", cells.size(),
       layout.separator == ',' ? "; decimal commas need semicolons between the cells" : "");
}

}  // namespace

std::string_view trimmed(std::string_view cell, std::string_view of) {
  const std::size_t first = cell.find_first_not_of(of);
  if (first == std::string_view::npos) return {};
  return cell.substr(first, cell.find_last_not_of(of) - first + 1);
}

Cells cells_of(std::string_view line, char separator) {
  const char other_separator = separator == ' ' ? '\t' : separator;
  constexpr std::size_t kUsualCells = 16;
  Cells cells;
  cells.reserve(kUsualCells);
  bool in_quotes = false;
  for (std::size_t i = 0, first = 0; i <= line.size(); ++i) {
    if (i < line.size() && line[i] == '"') in_quotes = !in_quotes;
    if (i < line.size() && (in_quotes || (line[i] != separator && line[i] != other_separator)))
      continue;
    cells.push_back(without_padding(line.substr(first, i - first)));
    first = i + 1;
  }
  if (separator == ' ') std::erase(cells, std::string_view{});
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::string plain_name(std::string_view cell) {
  std::string words = lower_case(cell);
  std::ranges::replace_if(
      words, [](char c) { return std::string_view("_-()[]").find(c) != std::string_view::npos; },
      ' ');
  return join(split_words(words), "_");
}

std::optional<double> number_in_cell(std::string_view cell, char separator) {
  if (const std::optional<double> number = short_decimal(cell)) return number;
  if (separator == ',' || cell.find(',') == std::string_view::npos) return parse_number(cell);
  std::string with_point(cell);
  std::ranges::replace(with_point, ',', '.');
  return parse_number(with_point);
}

std::string_view Lines::next() {
  const std::string_view line = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
  ++place_.line;
  return line;
}

Table read_rows(Lines lines, const TableLayout& layout) {
  Table table;
  for (const TableLayout::Column& column : layout.columns) table.columns.push_back(column.name);
  ThousandsWatch thousands;
  while (lines.has_more()) {
    const std::string_view line = lines.next();
    if (trimmed(line, " \t,;\"").empty() || layout.is_comment(line)) continue;
    const Cells cells = cells_of(line, layout.separator);
    check_width(cells, layout, lines.place());
    for (const auto& [index, name, read_word] : layout.columns) {
      const std::string_view cell = index < cells.size() ? cells[index] : "";
      std::optional<double> number = number_in_cell(cell, layout.separator);
      if (number && layout.separator != ',') thousands.see(cell, *number, lines.place());
      if (!number && read_word) number = read_word(cell);
      if (!number) {
        constexpr std::size_t kMostShown = 40;
        fail(lines.place(),
             layout.is_by_position ? text("row ", table.rows() + 1, ", column ", index + 1) : name,
             ": expected a ", layout.is_by_position ? "finite " : "", "number, but found ",
             cell.empty() ? "nothing" : text("'", cell.substr(0, kMostShown), "'"));
      }
      table.numbers.push_back(*number);
    }
    table.lines.push_back(lines.place().line);
  }
  return table;
}

}  // namespace tonotope
