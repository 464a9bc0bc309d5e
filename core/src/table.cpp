#include <algorithm>
#include <optional>
#include <string_view>
#include <tonotope/core/limits.hpp>
#include <tonotope/core/table.hpp>
#include <tonotope/core/text_file.hpp>
#include <tonotope/core/value.hpp>

namespace tonotope {
namespace {

std::string_view trimmed(std::string_view cell, std::string_view of) {
  const std::size_t first = cell.find_first_not_of(of);
  if (first == std::string_view::npos) return {};
  return cell.substr(first, cell.find_last_not_of(of) - first + 1);
}

/// The cells of a line, without quotes and without empty ones at its end.
std::vector<std::string_view> cells_of(std::string_view line, char separator) {
  std::vector<std::string_view> cells;
  bool in_quotes = false;
  for (std::size_t i = 0, first = 0; i <= line.size(); ++i) {
    if (i < line.size() && line[i] == '"') in_quotes = !in_quotes;
    if (i < line.size() && (in_quotes || line[i] != separator)) continue;
    cells.push_back(trimmed(line.substr(first, i - first), " \t\""));
    first = i + 1;
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// "F0 (Hz)" and "f0-hz" are "f0_hz".
std::string plain_name(std::string_view cell) {
  std::string words = lower_case(cell);
  std::ranges::replace_if(
      words, [](char c) { return std::string_view("_-()[]").find(c) != std::string_view::npos; },
      ' ');
  return join(split_words(words), "_");
}

struct Header {
  char separator = ',';
  std::size_t width = 0;
  std::vector<std::string> names = {};
  std::vector<std::size_t> indices = {};
};

/// The line as a header, if it has every wanted column (or, with none wanted, several columns).
/// `lacking` keeps the fewest wanted columns that any line has lacked.
std::optional<Header> as_header(std::string_view line, const std::vector<std::string>& wanted,
                                const Place& place, std::vector<std::string>& lacking) {
  for (const char separator : {',', ';', '\t'}) {
    std::vector<std::string> names;
    for (const auto cell : cells_of(line, separator))
      names.push_back(wanted.empty() ? lower_case(cell) : plain_name(cell));
    Header header{separator, names.size(), wanted.empty() ? names : wanted};
    std::vector<std::string> missed;
    for (const std::string& name : wanted) {
      const auto at = std::ranges::find(names, name);
      if (at == names.end()) missed.push_back(name);
      if (at != names.end()) header.indices.push_back(static_cast<std::size_t>(at - names.begin()));
      if (std::ranges::count(names, name) > 1) fail(place, "two columns are named '", name, "'");
    }
    if (missed.size() < lacking.size()) lacking = missed;
    while (wanted.empty() && header.indices.size() < names.size()) {
      header.indices.push_back(header.indices.size());
    }
    if (header.indices.size() == header.names.size() && (!wanted.empty() || names.size() > 1)) {
      return header;
    }
  }
  return std::nullopt;
}

void add_row(Table& table, const Header& header, std::string_view line, const Place& place) {
  const auto cells = cells_of(line, header.separator);
  if (cells.empty()) return;
  if (cells.size() > header.width) {
    fail(place, "expected ", header.width, " cells, as in the header, but found ", cells.size(),
         header.separator == ',' ? "; decimal commas need semicolons between the cells" : "");
  }
  for (std::size_t i = 0; i < header.indices.size(); ++i) {
    const std::size_t index = header.indices[i];
    std::string cell(index < cells.size() ? cells[index] : "");
    if (header.separator != ',') std::ranges::replace(cell, ',', '.');
    const auto number = parse_number(cell);
    if (!number) {
      fail(place, header.names[i], ": expected a number, but found ",
           cell.empty() ? "nothing" : text("'", cells[index].substr(0, 40), "'"));
    }
    table.numbers.push_back(*number);
  }
  table.lines.push_back(place.line);
}

}  // namespace

Table parse_table(const std::string& csv, const std::string& name,
                  const std::vector<std::string>& columns) {
  Table table;
  std::optional<Header> header;
  std::vector<std::string> lacking = columns;
  Place place = Place::of(name);
  for (std::string_view rest = csv; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    ++place.line;
    if (!header) {
      header = as_header(trimmed(line, "#"), columns, place, lacking);
    } else if (!line.starts_with("# ") && line != "#") {  // "#N/A" is a cell
      add_row(table, *header, line, place);
    }
  }
  if (!header) {
    fail(name, "expected a header line", columns.empty() ? "" : " with ", join(columns),
         lacking == columns ? "" : "; it lacks " + join(lacking));
  }
  table.columns = header->names;
  return table;
}

Table read_table(const std::filesystem::path& file, const std::vector<std::string>& columns) {
  return parse_table(read_text(file, limits::kTableBytes), file.string(), columns);
}

}  // namespace tonotope
