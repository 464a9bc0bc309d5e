#include "pitch/f0_file.hpp"

#include <algorithm>
#include <tonotope/core/cells.hpp>
#include <tonotope/core/value.hpp>

namespace tonotope {
namespace {

constexpr std::string_view kF0Separators = ";\t, ";
constexpr const char* kSecondNames = "time_s time_sec time_secs time_seconds t_s sec seconds";
constexpr const char* kMillisecondNames = "time_ms time_msec time_milliseconds t_ms ms";
constexpr const char* kBareTimeNames = "time times t timestamp";
constexpr const char* kF0Names = "f0 frequency frequency_hz freq freq_hz pitch pitch_hz hz";

bool is_listed(const std::string& word, std::string_view list) {
  return std::ranges::count(split_words(list), word) > 0;
}

bool is_remark(std::string_view line) {
  if (line.starts_with('%') || line == "#") return true;
  return line.starts_with('#') && (line[1] < 'A' || line[1] > 'Z');  // "#N/A" is a cell
}

/// 0 for any of the usual marks of an unvoiced row.
std::optional<double> unvoiced_mark(std::string_view cell) {
  constexpr std::string_view kUnvoiced =
      "nan -nan .nan na n/a #n/a <na> null none undefined --undefined-- unvoiced - ?";
  if (cell.empty() || is_listed(lower_case(cell), kUnvoiced)) return 0;
  return std::nullopt;
}

/// In all of Praat's text formats, the data are the numbers that stand alone. `lines` starts after
/// the file's type.
F0Track parse_praat(Lines lines, const std::string& name) {
  std::string_view object;
  while (object.empty() && lines.has_more()) object = lines.next();
  if (object.find("\"PitchTier\"") == std::string_view::npos) {
    fail(name,
         "of Praat's objects only a PitchTier is read; in Praat, convert a Pitch with 'Down to "
         "PitchTier' and save that as a text file");
  }
  std::vector<double> numbers;
  while (lines.has_more()) {
    const std::string_view line = lines.next();
    std::string data(line.substr(0, line.find('!')));
    std::ranges::replace(data, '=', ' ');
    for (const std::string_view word : cells_of(data, ' ')) {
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

/// Which cells of a table's rows hold what, and where those rows start.
struct F0Layout {
  Lines rows;
  char separator = ',';
  std::size_t width = 2, time = 0, f0 = 1;
  std::optional<std::size_t> confidence = {}, voiced = {};
  std::vector<std::string> names = {};  // none if there is no header

  std::string name_of(std::size_t cell) const { return names.empty() ? "" : names[cell]; }

  /// Finds a column by Tonotope's name for it, or else by a name that other tools use.
  std::optional<std::size_t> find(const char* own, std::string_view others) const {
    const bool has_own = std::ranges::count(names, own) > 0;
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!is_listed(names[i], has_own ? own : others)) continue;
      if (found) {
        fail(rows.place(), "two columns could be ", own, ": '", names[*found], "' and '", names[i],
             "'");
      }
      found = i;
    }
    return found;
  }
};

/// With spaces as the separator, "Time (s)" stays one name.
std::vector<std::string> names_in(std::string_view line, char separator) {
  std::vector<std::string> names;
  for (const std::string_view cell : cells_of(trimmed(line, "#%"), separator)) {
    const bool is_unit = separator == ' ' && !names.empty() && cell.find_first_of("([") == 0;
    if (is_unit) {
      names.back() += "_" + plain_name(cell);
    } else {
      names.push_back(plain_name(cell));
    }
  }
  return names;
}

std::optional<F0Layout> layout_under_header(std::string_view line, const Lines& rows) {
  for (const char separator : kF0Separators) {
    F0Layout layout{.rows = rows, .separator = separator, .names = names_in(line, separator)};
    const auto f0 = layout.find("f0_hz", kF0Names);
    if (!f0) continue;
    const auto time =
        layout.find("time_s", text(kSecondNames, " ", kMillisecondNames, " ", kBareTimeNames));
    if (!time) continue;
    layout.width = layout.names.size();
    layout.time = *time;
    layout.f0 = *f0;
    layout.confidence = layout.find("confidence", "");
    layout.voiced = layout.find("voiced", "voiced_flag vuv");
    return layout;
  }
  return std::nullopt;
}

/// A title line can look like a header, so the last such line above the data is taken.
std::optional<F0Layout> find_f0_header(Lines lines) {
  std::optional<F0Layout> header;
  while (lines.has_more()) {
    const std::string_view line = lines.next();
    const bool starts_as_number = trimmed(line, " \t\"").find_first_of("0123456789.-+") == 0;
    if (header && starts_as_number) break;
    if (header && is_remark(line)) continue;
    if (line.find_first_of("fFhH") == std::string_view::npos) continue;  // it names no F0
    if (auto found = layout_under_header(line, lines)) header = std::move(found);
  }
  return header;
}

/// Without a header, a row is a time and an F0, and perhaps a confidence.
F0Layout layout_without_header(const Lines& rows, const std::string& name) {
  Lines lines = rows;
  std::string_view first;
  while (trimmed(first, kF0Separators).empty() || is_remark(first)) {
    if (!lines.has_more()) fail(name, "expected rows of a time and an F0, but found none");
    first = lines.next();
  }
  for (const char separator : kF0Separators) {
    const Cells row = cells_of(first, separator);
    if (first.find(separator) == std::string_view::npos || row.empty()) continue;
    const bool has_f0 =
        row.size() < 2 || number_in_cell(row[1], separator) || unvoiced_mark(row[1]);
    if (!number_in_cell(row[0], separator) || !has_f0) continue;
    if (row.size() > 3) break;
    if (row.size() < 3) return {.rows = rows, .separator = separator};
    return {.rows = rows, .separator = separator, .width = 3, .confidence = 2};
  }
  if (const std::string_view cell = trimmed(first, " \t");
      parse_number(cell) || unvoiced_mark(cell))
    fail(lines.place(),
         "expected a time beside each F0, but found one column; add the column time_s");
  fail(lines.place(),
       "cannot tell which columns hold the time and the F0; expected a header line with ",
       "time_s (or time_ms) and f0_hz");
}

/// The columns are the time, the F0, the confidence and the flag of voicing.
Table read_f0_rows(const F0Layout& layout) {
  const auto sure = [](std::string_view) { return std::optional(1.0); };
  const auto flag = [](std::string_view word) {
    return std::optional(is_listed(lower_case(word), "false no") ? 0.0 : 1.0);
  };
  const std::size_t absent = layout.width;
  return read_rows(layout.rows, {.separator = layout.separator,
                                 .width = layout.width,
                                 .columns = {{layout.time, "time_s"},
                                             {layout.f0, "f0_hz", unvoiced_mark},
                                             {layout.confidence.value_or(absent), "", sure},
                                             {layout.voiced.value_or(absent), "", flag}},
                                 .is_comment = is_remark});
}

bool is_in_milliseconds(const F0Layout& layout, F0Track& track) {
  const std::string column = layout.name_of(layout.time);
  if (is_listed(column, kMillisecondNames)) return true;
  if (is_listed(column, kSecondNames) || !track.seems_in_milliseconds()) return false;
  // PESTO shares CREPE's header, but counts in milliseconds.
  if (column == "time" && layout.name_of(layout.f0) == "frequency" && layout.confidence) {
    track.remark(Severity::kNote, "the times run to ", track.rows.back().time_s,
                 ", so they are taken as milliseconds, as PESTO writes them");
    return true;
  }
  fail(track.name, "the times run to ", track.rows.back().time_s, " in ", track.rows.size(),
       " rows, so they may be milliseconds and not seconds; say which with the header "
       "time_ms,f0_hz or time_s,f0_hz");
}

F0Track parse_f0_table(const F0Layout& layout, const std::string& name) {
  constexpr double kDoubtful = 0.5;
  const Table table = read_f0_rows(layout);
  if (table.rows() == 0) fail(name, "expected rows of numbers under the header, but found none");
  F0Track track{name};
  std::size_t doubtful = 0;
  for (std::size_t i = 0; i < table.rows(); ++i) {
    const double* row = &table.numbers[i * table.columns.size()];
    const double time = row[0], hz = row[1], confidence = row[2], voiced = row[3];
    if (i > 0 && time < track.rows.back().time_s) {
      fail(Place::of(name, table.lines[i]), "times must not fall, but ", time, " follows ",
           track.rows.back().time_s);
    }
    if (layout.names.empty() && confidence > 1) {
      fail(Place::of(name, table.lines[i]),
           "cannot tell which of the three columns hold the time and the F0; add a header ",
           "line with time_s (or time_ms) and f0_hz");
    }
    track.rows.push_back({time, voiced == 0 ? 0 : std::max(hz, 0.0)});
    doubtful += confidence < kDoubtful ? 1 : 0;
  }
  if (std::ranges::all_of(track.rows, [](const F0Track::Row& row) { return row.hz == 0; }))
    track.remark(Severity::kNote, "no row is voiced");
  if (is_in_milliseconds(layout, track)) {
    for (F0Track::Row& row : track.rows) row.time_s /= 1000;
  }
  if (doubtful > 0 && layout.name_of(layout.f0) != "f0_hz" && !track.has_unvoiced_rows()) {
    track.remark(Severity::kWarning, "every row counts as voiced, though ", doubtful, " of ",
                 track.rows.size(), " have a confidence under ", kDoubtful,
                 "; set the F0 of unvoiced rows to 0");
  }
  return track;
}

F0Track parse_any_format(const Lines& whole, const std::string& name) {
  Lines lines = whole;
  std::string_view first;
  while (first.empty() && lines.has_more()) first = lines.next();
  if (first.find("\"ooTextFile") != std::string_view::npos) return parse_praat(lines, name);
  const std::optional<F0Layout> header = find_f0_header(whole);
  return parse_f0_table(header ? *header : layout_without_header(whole, name), name);
}

}  // namespace

F0Track parse_f0_file(const std::string& contents, const std::string& name) {
  F0Track track = parse_any_format(Lines(contents, name), name);
  if (track.seems_in_milliseconds()) {
    track.remark(Severity::kWarning, "the times run to ", track.rows.back().time_s, " s in ",
                 track.rows.size(), " rows; if they are milliseconds, name their column time_ms");
  }
  track.mark_pauses();
  return track;
}

}  // namespace tonotope
