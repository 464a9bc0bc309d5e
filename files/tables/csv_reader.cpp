#include "files/tables/csv_reader.hpp"

#include <algorithm>
#include <cmath>
#include <tonotope/core/cells.hpp>
#include <tonotope/core/log.hpp>
#include <tonotope/core/matrix_text.hpp>

namespace tonotope {
namespace {

Place place_of_line(const std::string& name, int line) {
  Place place = Place::of(name);
  place.line = line;
  return place;
}

std::vector<double> column_of(const Table& table, std::size_t column) {
  std::vector<double> values(table.rows());
  for (std::size_t n = 0; n < values.size(); ++n)
    values[n] = table.numbers[n * table.columns.size() + column];
  return values;
}

/// pandas writes NaN as an empty cell, which in a table of one column may be a blank line.
void check_empty_rows(const std::string& csv, const Table& table, const std::string& name) {
  const auto are_adjacent = [](int line, int next) { return next == line + 1; };
  const bool is_double_spaced =
      table.rows() > 2 &&
      std::ranges::adjacent_find(table.lines, are_adjacent) == table.lines.end();
  const bool blanks_are_rows = table.columns.size() == 1 && !is_double_spaced;
  std::optional<Place> empty;  // the first empty row since the last line with text
  for (Lines lines(csv, name); lines.place().line < table.lines.back();) {
    const std::string_view line = lines.next();
    if (trimmed(line, " \t,;\"").empty()) {
      if (!empty && (blanks_are_rows || !trimmed(line, " ").empty())) empty = lines.place();
      continue;
    }
    const int number = lines.place().line;
    if (empty && number > table.lines.front()) {
      fail(*empty, "expected a frame, but this row is empty; fill it in, or delete it if the ",
           "later frames may come earlier");
    }
    if (empty && number == table.lines.front()) {
      log(Remark::at(Severity::kWarning, *empty,
                     "the empty rows before the first frame are left out; if they stand for "
                     "frames, fill them in"));
    }
    empty.reset();
  }
}

void check_row_numbers(const std::vector<double>& numbers, const Table& table,
                       const std::string& name) {
  for (std::size_t n = 1; n < numbers.size(); ++n) {
    if (numbers[n] == numbers[n - 1] + 1) continue;
    fail(place_of_line(name, table.lines[n]), "the row numbered ", numbers[n], " follows ",
         numbers[n - 1], ", so frames are missing or out of order; if that is meant, save it ",
         "without its first column");
  }
}

/// With one column, a header and a frame may look alike.
void remark_on_lone_column(const std::string& csv, const Table& table, const std::string& name) {
  if (table.columns.size() > 1 || table.rows() < 2) return;
  int headers = 0;
  for (Lines above(csv, name); above.place().line + 1 < table.lines.front();) {
    const std::string_view line = above.next();
    if (trimmed(line, " \t,;\"").empty() || is_comment_line(line) || ++headers != 2) continue;
    log(Remark::at(Severity::kWarning, above.place(),
                   text("'", line, "' is no number, and is taken for a title")));
  }
  // pandas titles a lone column 0, and writes a value of 0 as "0.0".
  Lines lines(csv, name);
  if (lines.next() != "0") return;
  while (lines.has_more()) {
    if (lines.next() == "0") return;
  }
  log(Remark::at(Severity::kWarning, place_of_line(name, 1),
                 "this 0 is read as the first frame; if it is pandas' header, save with "
                 "header=False"));
}

}  // namespace

StoredFrames csv_frames(const std::string& csv, const std::string& name) {
  const Table table = parse_matrix(csv, name);
  const std::vector<std::string>& titles = table.columns;
  const auto time = std::ranges::find_if(titles, [](const std::string& title) {
    return title == "time_s" || title == "time" || title == "time_ms";
  });
  const auto time_column = static_cast<std::size_t>(time - titles.begin());
  const bool has_labels = titles.front() == kRowLabels;
  StoredFrames stored{name, static_cast<std::int64_t>(table.rows())};
  stored.is_text = true;
  if (time != titles.end()) {
    stored.times_s = column_of(table, time_column);
    if (*time == "time_ms") {
      for (double& time_s : stored.times_s) time_s /= 1000;
    }
  } else if (has_labels) {
    std::vector<double> labels = column_of(table, 0);
    if (std::ranges::all_of(labels, [](double label) { return label == std::floor(label); })) {
      check_row_numbers(labels, table, name);
    } else {
      stored.times_s = std::move(labels);
    }
  } else if (table.rows() > 0) {
    check_empty_rows(csv, table, name);
    remark_on_lone_column(csv, table, name);
  }
  const auto holds_values = [&](std::size_t c) {
    return c != time_column && (c > 0 || !has_labels);
  };
  for (std::size_t c = 0; c < titles.size(); ++c) {
    if (holds_values(c)) stored.titles.push_back(titles[c]);
  }
  stored.width = stored.titles.size();
  std::vector<float> values;
  values.reserve(table.numbers.size());
  for (std::size_t i = 0; i < table.numbers.size(); ++i) {
    if (holds_values(i % titles.size())) values.push_back(static_cast<float>(table.numbers[i]));
  }
  stored.read = frames_from(std::move(values), stored.width);
  return stored;
}

}  // namespace tonotope
