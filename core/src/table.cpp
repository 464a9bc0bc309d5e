#include <algorithm>
#include <optional>
#include <string_view>
#include <tonotope/core/limits.hpp>
#include <tonotope/core/table.hpp>
#include <tonotope/core/text_file.hpp>
#include <tonotope/core/value.hpp>

#include "cells.hpp"

namespace tonotope {
namespace {

struct Header {
  char separator = ',';
  std::size_t width = 0;
  std::vector<std::string> names = {};
  std::vector<std::size_t> indices = {};
};

/// The line as a header, if it has every wanted column (or, with none wanted, several columns).
/// For the error message, `lacking` keeps the missing columns of the line that came closest.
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

void add_row(Table& table, const Header& header, std::string_view line, const Place& place,
             CellNumbers& numbers) {
  const auto cells = cells_of(line, header.separator);
  if (cells.empty()) return;
  if (cells.size() > header.width) {
    fail(place, "expected ", header.width, " cells, as in the header, but found ", cells.size(),
         header.separator == ',' ? "; decimal commas need semicolons between the cells" : "");
  }
  for (std::size_t i = 0; i < header.indices.size(); ++i) {
    const std::size_t index = header.indices[i];
    const std::string_view cell = index < cells.size() ? cells[index] : "";
    const auto number = numbers.read(cell, header.separator, place);
    if (!number) {
      fail(place, header.names[i], ": expected a number, but found ",
           cell.empty() ? "nothing" : text("'", cell.substr(0, 40), "'"));
    }
    table.numbers.push_back(*number);
  }
  table.lines.push_back(place.line);
}

}  // namespace

Table parse_table(const std::string& csv, const std::string& name,
                  const std::vector<std::string>& columns) {
  Table table;
  CellNumbers numbers;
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
      add_row(table, *header, line, place, numbers);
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
