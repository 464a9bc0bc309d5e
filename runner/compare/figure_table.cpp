#include "compare/figure_table.hpp"

#include <tonotope/core/error.hpp>

#include "files/tables/csv.hpp"

namespace tonotope {
namespace {

template <class Cell>
std::string line_of(const std::string& start, const std::vector<Measure::Figure>& figures,
                    const std::string& words, Cell cell_of) {
  std::string before, after;
  for (const Measure::Figure& figure : figures)
    (figure.position ? before : after) += "," + cell_of(figure);
  return text(start, before, ",", words, after, "\n");
}

}  // namespace

std::string figure_table_header(const std::vector<Measure::Figure>& figures) {
  return line_of("file,strategy", figures, "nerve_map,notes",
                 [](const Measure::Figure& figure) { return csv_cell(figure.column); });
}

std::string figure_table_row(const std::vector<Measure::Figure>& figures, const std::string& file,
                             const Compared& column) {
  const Measured& measured = column.measured;
  const auto cell_of = [&](const Measure::Figure& figure) {
    std::string cell;
    const auto value = measured.values.find(figure.column);
    if (value != measured.values.end()) append_number(cell, static_cast<float>(value->second));
    return cell;
  };
  return line_of(csv_cell(file) + "," + csv_cell(column.title), figures,
                 column.nerve_map + "," + csv_cell(join(measured.notes, "; ")), cell_of);
}

}  // namespace tonotope
