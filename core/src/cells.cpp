#include "cells.hpp"

#include <algorithm>
#include <cmath>
#include <tonotope/core/log.hpp>
#include <tonotope/core/value.hpp>

namespace tonotope {

std::string_view trimmed(std::string_view cell, std::string_view of) {
  const std::size_t first = cell.find_first_not_of(of);
  if (first == std::string_view::npos) return {};
  return cell.substr(first, cell.find_last_not_of(of) - first + 1);
}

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

std::string plain_name(std::string_view cell) {
  std::string words = lower_case(cell);
  std::ranges::replace_if(
      words, [](char c) { return std::string_view("_-()[]").find(c) != std::string_view::npos; },
      ' ');
  return join(split_words(words), "_");
}

std::optional<double> number_in_cell(std::string_view cell, char separator) {
  if (separator == ',' || cell.find(',') == std::string_view::npos) return parse_number(cell);
  std::string with_point(cell);
  std::ranges::replace(with_point, ',', '.');
  return parse_number(with_point);
}

std::optional<double> CellNumbers::read(std::string_view cell, char separator, const Place& place) {
  const std::optional<double> number = number_in_cell(cell, separator);
  if (!number || separator == ',' || has_warned_) return number;
  has_comma_ = has_comma_ || cell.find(',') != std::string_view::npos;
  constexpr std::size_t kGroup = 3;  // digits
  const std::size_t point = cell.find('.');
  const bool may_be_grouped = point != std::string_view::npos &&
                              cell.size() - point - 1 == kGroup && std::abs(*number) >= 1 &&
                              std::abs(*number) < 1000;
  if (may_be_grouped && grouped_.empty()) {
    grouped_ = cell;
    grouped_place_ = place;
  }
  has_warned_ = has_comma_ && !grouped_.empty();
  if (has_warned_) {
    log(Severity::kWarning, text(grouped_place_.str(), ": the point in '", grouped_,
                                 "' is read as a decimal mark, though the file has decimal commas; "
                                 "if it marks thousands, take it out"));
  }
  return number;
}

}  // namespace tonotope
