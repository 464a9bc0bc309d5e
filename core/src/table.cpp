#include <algorithm>
#include <optional>
#include <string_view>
#include <tonotope/core/cells.hpp>
#include <tonotope/core/limits.hpp>
#include <tonotope/core/table.hpp>
#include <tonotope/core/text_file.hpp>

namespace tonotope {
namespace {

/// The layout under a header line, if that has every wanted column (or, with none wanted, several
/// columns). For the error message, `lacking` keeps the missing columns of the closest line.
std::optional<TableLayout> layout_under(std::string_view line,
                                        const std::vector<std::string>& wanted, const Place& place,
                                        std::vector<std::string>& lacking) {
  for (const char separator : {',', ';', '\t'}) {
    std::vector<std::string> names;
    for (const auto cell : cells_of(line, separator))
      names.push_back(wanted.empty() ? lower_case(cell) : plain_name(cell));
    TableLayout layout{separator, names.size()};
    std::vector<std::string> missed;
    for (const std::string& name : wanted) {
      const auto at = std::ranges::find(names, name);
      if (at == names.end()) missed.push_back(name);
      layout.columns.push_back({static_cast<std::size_t>(at - names.begin()), name});
      if (std::ranges::count(names, name) > 1) fail(place, "two columns are named '", name, "'");
    }
    if (missed.size() < lacking.size()) lacking = missed;
    for (std::size_t i = 0; wanted.empty() && i < names.size(); ++i)
      layout.columns.push_back({i, names[i]});
    if (missed.empty() && (!wanted.empty() || names.size() > 1)) return layout;
  }
  return std::nullopt;
}

}  // namespace

Table parse_table(const std::string& csv, const std::string& name,
                  const std::vector<std::string>& columns) {
  std::vector<std::string> lacking = columns;
  for (Lines lines(csv, name); lines.has_more();) {
    const std::string_view line = trimmed(lines.next(), "#");
    if (const auto layout = layout_under(line, columns, lines.place(), lacking))
      return read_rows(lines, *layout);
  }
  fail(name, "expected a header line", columns.empty() ? "" : " with ", join(columns),
       lacking == columns ? "" : "; it lacks " + join(lacking));
}

Table read_table(const std::filesystem::path& file, const std::vector<std::string>& columns) {
  return parse_table(read_text(file, limits::kTableBytes), file.string(), columns);
}

}  // namespace tonotope
