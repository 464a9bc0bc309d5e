#include "f0_file.hpp"

#include <algorithm>
#include <tonotope/core/log.hpp>
#include <tonotope/core/value.hpp>

#include "cells.hpp"

namespace tonotope {
namespace {

using Views = std::vector<std::string_view>;

constexpr std::string_view kF0Separators = ";\t, ";

Views pieces_of(std::string_view whole, std::string_view separators) {
  Views pieces;
  for (std::size_t at = 0; at < whole.size();) {
    const std::size_t end = std::min(whole.find_first_of(separators, at), whole.size());
    pieces.push_back(whole.substr(at, end - at));
    at = end + 1;
  }
  return pieces;
}

Views words_of(std::string_view line, std::string_view separators) {
  Views words = pieces_of(line, separators);
  std::erase(words, "");
  return words;
}

bool is_listed(const std::string& word, std::string_view list) {
  return std::ranges::count(words_of(list, " "), word) > 0;
}

bool is_remark(std::string_view line) {
  if (line.starts_with('%') || line == "#") return true;
  return line.starts_with('#') && (line[1] < 'A' || line[1] > 'Z');  // "#N/A" is a cell
}

/// In all of Praat's text formats, the data are the numbers that stand alone.
F0Track parse_praat(const Views& lines, const std::string& name) {
  if (lines.size() < 2 || lines[1].find("\"PitchTier\"") == std::string_view::npos) {
    fail(name,
         "of Praat's objects only a PitchTier is read; in Praat, convert a Pitch with 'Down to "
         "PitchTier' and save that as a text file");
  }
  std::vector<double> numbers;
  for (const std::string_view line : lines) {
    for (const std::string_view word : words_of(line.substr(0, line.find('!')), " \t=")) {
      if (const auto number = parse_number(word)) numbers.push_back(*number);
    }
  }
  constexpr std::size_t kCount = 2, kFirstPoint = 3;  // after the start and end times
  if (numbers.size() < kFirstPoint) fail(name, "this PitchTier ends before its points");
  const auto found = static_cast<double>(numbers.size() - kFirstPoint);
  if (found != 2 * numbers[kCount]) {
    fail(name, "this PitchTier announces ", numbers[kCount], " points, but holds ", found / 2,
         "; it is cut short or damaged");
  }
  if (found == 0) fail(name, "this PitchTier has no points");
  F0Track track{name};
  for (std::size_t i = kFirstPoint; i < numbers.size(); i += 2)
    track.rows.push_back({numbers[i], numbers[i + 1]});
  return track;
}

/// Which cells of a table's rows hold what.
struct F0Layout {
  char separator = ',';
  std::size_t width = 2, time = 0, f0 = 1;
  std::optional<std::size_t> confidence = {}, voiced = {};
  std::vector<std::string> names = {};  // none if there is no header
  std::size_t first_line = 0;

  /// With spaces as the separator, "Time (s)" stays one cell.
  Views cells(std::string_view line) const {
    if (separator != ' ') return cells_of(line, separator);
    Views joined;
    for (const std::string_view word : words_of(line, " \t\"")) {
      if (joined.empty() || word.find_first_of("([") != 0) {
        joined.push_back(word);
      } else {
        joined.back() = {joined.back().begin(), word.end()};
      }
    }
    return joined;
  }

  std::string cell(const Views& row, std::size_t column) const {
    std::string content(column < row.size() ? row[column] : "");
    if (separator != ',') std::ranges::replace(content, ',', '.');
    return content;
  }

  /// Finds a column by Tonotope's name for it, or else by a name that other tools use.
  std::optional<std::size_t> find(const char* own, std::string_view others, const Place& at) const {
    const bool has_own = std::ranges::count(names, own) > 0;
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!is_listed(names[i], has_own ? own : others)) continue;
      if (found)
        fail(at, "two columns could be ", own, ": '", names[*found], "' and '", names[i], "'");
      found = i;
    }
    return found;
  }
};

constexpr std::string_view kSecondNames = "time_s time_sec time_secs time_seconds t_s sec seconds";
constexpr std::string_view kMillisecondNames = "time_ms time_msec time_milliseconds t_ms ms";
constexpr std::string_view kBareTimeNames = "time times t timestamp";
constexpr std::string_view kF0Names = "f0 frequency frequency_hz freq freq_hz pitch pitch_hz hz";

std::optional<F0Layout> as_f0_header(std::string_view line, const Place& place) {
  static const std::string time_names =
      text(kSecondNames, " ", kMillisecondNames, " ", kBareTimeNames);
  for (const char separator : kF0Separators) {
    F0Layout layout{separator};
    for (const auto cell : layout.cells(trimmed(line, "#%")))
      layout.names.push_back(plain_name(cell));
    const auto f0 = layout.find("f0_hz", kF0Names, place);
    const auto time = f0 ? layout.find("time_s", time_names, place) : std::nullopt;
    if (!f0 || !time) continue;
    layout.width = layout.names.size();
    layout.time = *time;
    layout.f0 = *f0;
    layout.confidence = layout.find("confidence", "", place);
    layout.voiced = layout.find("voiced", "voiced_flag vuv", place);
    layout.first_line = static_cast<std::size_t>(place.line);
    return layout;
  }
  return std::nullopt;
}

bool starts_as_number(std::string_view line) {
  return trimmed(line, " \t\"").find_first_of("0123456789.-+") == 0;
}

/// A title line can look like a header, so the last such line above the data is taken.
std::optional<F0Layout> find_f0_header(const Views& lines, Place place) {
  std::optional<F0Layout> header;
  for (const std::string_view line : lines) {
    ++place.line;
    if (header && starts_as_number(line)) break;
    if (header && is_remark(line)) continue;
    if (line.find_first_of("fFhH") == std::string_view::npos) continue;  // it names no F0
    if (auto found = as_f0_header(line, place)) header = std::move(found);
  }
  return header;
}

/// Without a header, a row is a time and an F0, and perhaps a confidence.
F0Layout layout_without_header(const Views& lines, const std::string& name) {
  const auto first = std::ranges::find_if(lines, [](std::string_view line) {
    return !trimmed(line, kF0Separators).empty() && !is_remark(line);
  });
  if (first == lines.end()) fail(name, "expected rows of a time and an F0, but found none");
  const auto index = static_cast<std::size_t>(first - lines.begin());
  const Place place = Place::of(name, static_cast<int>(index) + 1);
  for (const char separator : kF0Separators) {
    F0Layout layout{.separator = separator, .first_line = index};
    const Views row = layout.cells(*first);
    if (first->find(separator) == std::string_view::npos || !parse_number(layout.cell(row, 0)) ||
        !parse_f0(layout.cell(row, 1)))
      continue;
    if (row.size() > 3) break;
    if (row.size() == 3) layout.confidence = 2;
    layout.width = std::max(layout.width, row.size());
    return layout;
  }
  if (parse_f0(trimmed(*first, " \t")))
    fail(place, "expected a time beside each F0, but found one column; add the column time_s");
  fail(place, "cannot tell which columns hold the time and the F0; expected a header line with ",
       "time_s (or time_ms) and f0_hz");
}

class F0TableReader {
 public:
  F0TableReader(F0Layout layout, const std::string& name)
      : layout_(std::move(layout)), track_{name} {}

  void add_row(std::string_view line, const Place& place) {
    const Views row = layout_.cells(line);
    if (row.empty() || is_remark(line)) return;
    // With spaces as separators, a missing cell would move the later ones into the wrong columns.
    const bool lacks_cells =
        layout_.separator == ' ' && row.size() > 1 && row.size() < layout_.width;
    if (row.size() > layout_.width || lacks_cells) {
      fail(place, "expected ", layout_.width, " cells, as in the first line, but found ",
           row.size(),
           layout_.separator == ',' ? "; decimal commas need semicolons between the cells" : "");
    }
    const auto number_at = [&](std::size_t column) {
      return numbers_.read(column < row.size() ? row[column] : "", layout_.separator, place);
    };
    const auto time = number_at(layout_.time), number = number_at(layout_.f0);
    const auto hz = number ? std::max(*number, 0.0) : parse_f0(layout_.cell(row, layout_.f0));
    if (!time) refuse_cell(place, "time_s", layout_.cell(row, layout_.time));
    if (!hz) refuse_cell(place, "f0_hz", layout_.cell(row, layout_.f0));
    if (!track_.rows.empty() && *time < track_.rows.back().time_s)
      fail(place, "times must not fall, but ", *time, " follows ", track_.rows.back().time_s);
    const bool is_flagged_unvoiced =
        layout_.voiced &&
        is_listed(lower_case(layout_.cell(row, *layout_.voiced)), "0 0.0 false no");
    track_.rows.push_back({*time, is_flagged_unvoiced ? 0 : *hz});
    if (layout_.confidence) add_confidence(layout_.cell(row, *layout_.confidence), place);
  }

  F0Track finish() {
    if (track_.rows.empty())
      fail(track_.name, "expected rows of numbers under the header, but found none");
    if (std::ranges::all_of(track_.rows, [](const F0Track::Row& row) { return row.hz == 0; }))
      log(Severity::kNote, track_.name + ": no row is voiced");
    if (is_in_milliseconds()) {
      for (F0Track::Row& row : track_.rows) row.time_s /= 1000;
    }
    const bool is_our_own = !layout_.names.empty() && layout_.names[layout_.f0] == "f0_hz";
    if (doubtful_ > 0 && !is_our_own && !track_.has_unvoiced_rows()) {
      log(Severity::kWarning, text(track_.name, ": every row counts as voiced, though ", doubtful_,
                                   " of ", track_.rows.size(), " have a confidence under ",
                                   kDoubtful, "; set the F0 of unvoiced rows to 0"));
    }
    return std::move(track_);
  }

 private:
  static constexpr double kDoubtful = 0.5;

  [[noreturn]] static void refuse_cell(const Place& place, const char* column,
                                       const std::string& cell) {
    constexpr std::size_t kLongest = 40;
    fail(place, column, ": expected a number, but found ",
         cell.empty() ? "nothing" : "'" + cell.substr(0, kLongest) + "'");
  }

  void add_confidence(const std::string& cell, const Place& place) {
    const double confidence = parse_number(cell).value_or(1);
    if (confidence < kDoubtful) ++doubtful_;
    if (layout_.names.empty() && confidence > 1) {
      fail(place, "cannot tell which of the three columns hold the time and the F0; add a header ",
           "line with time_s (or time_ms) and f0_hz");
    }
  }

  bool is_in_milliseconds() const {
    const std::string column = layout_.names.empty() ? "" : layout_.names[layout_.time];
    if (is_listed(column, kMillisecondNames)) return true;
    if (is_listed(column, kSecondNames) || !track_.seems_in_milliseconds()) return false;
    // PESTO shares CREPE's header, but counts in milliseconds.
    if (column == "time" && layout_.names[layout_.f0] == "frequency" && layout_.confidence) {
      log(Severity::kNote, text(track_.name, ": the times run to ", track_.rows.back().time_s,
                                ", so they are taken as milliseconds, as PESTO writes them"));
      return true;
    }
    fail(track_.name, "the times run to ", track_.rows.back().time_s, " in ", track_.rows.size(),
         " rows, so they may be milliseconds and not seconds; say which with the header "
         "time_ms,f0_hz or time_s,f0_hz");
  }

  F0Layout layout_;
  F0Track track_;
  CellNumbers numbers_;
  std::size_t doubtful_ = 0;
};

}  // namespace

std::optional<double> parse_f0(std::string_view cell) {
  if (const auto hz = parse_number(cell)) return std::max(*hz, 0.0);
  constexpr std::string_view kUnvoiced =
      "nan -nan .nan na n/a #n/a <na> null none undefined --undefined-- unvoiced - ?";
  if (cell.empty() || is_listed(lower_case(cell), kUnvoiced)) return 0;
  return std::nullopt;
}

F0Track parse_f0_file(const std::string& contents, const std::string& name) {
  const Views lines = pieces_of(contents, "\n");
  const auto first = std::ranges::find_if(lines, [](auto line) { return !line.empty(); });
  if (first != lines.end() && first->find("\"ooTextFile") != std::string_view::npos)
    return parse_praat(words_of(contents, "\n"), name);
  Place place = Place::of(name);
  const std::optional<F0Layout> header = find_f0_header(lines, place);
  const F0Layout layout = header ? *header : layout_without_header(lines, name);
  F0TableReader reader(layout, name);
  for (std::size_t i = layout.first_line; i < lines.size(); ++i) {
    place.line = static_cast<int>(i) + 1;
    reader.add_row(lines[i], place);
  }
  return reader.finish();
}

}  // namespace tonotope
