#include "files/pulses/pulse_titles.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <optional>
#include <tonotope/core/log.hpp>
#include <tonotope/core/value.hpp>

#include "files/pulses/sequence.hpp"

namespace tonotope {
namespace {

/// The ways to write each unit, with its power of ten.
using TitleUnits = std::map<std::string, int, std::less<>>;

const TitleUnits& units_of(std::string_view column) {
  static const TitleUnits times{{"s", 0},   {"sec", 0},   {"seconds", 0},
                                {"ms", -3}, {"msec", -3}, {"milliseconds", -3},
                                {"us", -6}, {"usec", -6}, {"microseconds", -6},
                                {"ns", -9}};
  static const TitleUnits currents{{"a", 0},   {"ma", -3},        {"milliamps", -3},
                                   {"ua", -6}, {"microamps", -6}, {"na", -9}};
  static const TitleUnits counts{{"", 0}, {"#", 0}, {"no", 0}, {"number", 0}, {"cl", 0}, {"cu", 0}};
  if (column.ends_with("_ua")) return currents;
  return column.ends_with("_s") || column.ends_with("_us") ? times : counts;
}

struct TitleStem {
  std::string_view stem, column;
};
/// Plurals come first, or their "s" would be read as seconds.
constexpr TitleStem kTitleStems[]{{"electrodes", "electrode"},
                                  {"electrode", "electrode"},
                                  {"currentlevels", "current_level"},
                                  {"currentlevel", "current_level"},
                                  {"currents", "current_ua"},
                                  {"current", "current_ua"},
                                  {"channels", "channel"},
                                  {"channel", "channel"},
                                  {"modes", "mode"},
                                  {"mode", "mode"},
                                  {"time", "time_s"},
                                  {"periods", "periods_us"},
                                  {"period", "periods_us"},
                                  {"phasewidths", "phase_width_us"},
                                  {"phasewidth", "phase_width_us"},
                                  {"phaseduration", "phase_width_us"},
                                  {"phasegaps", "phase_gap_us"},
                                  {"phasegap", "phase_gap_us"},
                                  {"interphasegap", "phase_gap_us"},
                                  {"secondwidth", "second_width_us"},
                                  {"secondcurrent", "second_current"},
                                  {"secondgap", "second_gap_us"},
                                  {"thirdwidth", "third_width_us"},
                                  {"thirdcurrent", "third_current"}};

/// "Phase width (µs)" becomes "phasewidthus".
std::string letters_of(std::string_view title) {
  std::string letters = lower_case(title);
  for (const std::string_view micro : {"\xC2\xB5", "\xCE\xBC"}) {
    if (const auto at = letters.find(micro); at != std::string::npos)
      letters.replace(at, micro.size(), "u");
  }
  static constexpr std::string_view kMarks = " \t_-()[]/,.:";
  std::erase_if(letters, [](char c) { return kMarks.find(c) != std::string_view::npos; });
  return letters;
}

struct TitleMeaning {
  std::string_view column;   ///< empty if the title is not one of ours
  std::optional<int> power;  ///< none if its unit is missing or unknown
};

TitleMeaning meaning_of(std::string_view title) {
  if (title.empty() || std::isalpha(static_cast<unsigned char>(title.front())) == 0) return {};
  const std::string letters = letters_of(title);
  const std::string before_unit = letters_of(title.substr(0, title.find_first_of("([/")));
  const bool is_in_seconds = plain_name(title).ends_with("_s");
  for (const auto& [stem, column] : kTitleStems) {
    if (!letters.starts_with(stem) || (is_in_seconds && letters == stem)) continue;
    std::string_view unit = std::string_view(letters).substr(stem.size());
    if (unit.starts_with("in")) unit.remove_prefix(2);
    const TitleUnits& units = units_of(column);
    const bool has_unit = !units.contains("");
    if (const auto found = units.find(unit); found != units.end()) {
      const int own = has_unit ? units.find(column.substr(column.rfind('_') + 1))->second : 0;
      return {column, found->second - own};
    }
    if (has_unit && before_unit == stem) return {column, std::nullopt};
  }
  return {};
}

struct TitleLine {
  Lines rest;
  char separator = ',';
  Cells titles = {};
  std::vector<TitleMeaning> meanings = {};
  std::ptrdiff_t known = 0;

  bool has(std::string_view column) const {
    return std::ranges::count(meanings, column, &TitleMeaning::column) > 0;
  }

  /// Of several cells for one column, that with our own title counts.
  std::size_t cell_of(std::string_view column) const {
    std::vector<std::size_t> all, exact;
    for (std::size_t cell = 0; cell < titles.size(); ++cell) {
      if (meanings[cell].column != column) continue;
      all.push_back(cell);
      const std::string name = plain_name(titles[cell]);
      if (name == column || std::ranges::count(kSequenceFields, name) > 0) exact.push_back(cell);
    }
    if (exact.size() == 1) return exact.front();
    if (all.size() > 1) {
      fail(rest.place(), "two columns are named '", column, "': '", titles[all[0]], "' and '",
           titles[all[1]], "'");
    }
    return all.front();
  }
};

/// The line with the most titles of ours, since a table may have notes above it.
TitleLine find_titles(Lines lines) {
  constexpr int kLinesSearched = 100;
  TitleLine best{lines};
  for (int i = 0; i < kLinesSearched && lines.has_more(); ++i) {
    const std::string_view line = lines.next();
    for (const char separator : {',', ';', '\t'}) {
      TitleLine found{lines, separator, cells_of(trimmed(line, "#"), separator)};
      for (const std::string_view title : found.titles) {
        found.meanings.push_back(meaning_of(title));
        found.known += found.meanings.back().column.empty() ? 0 : 1;
      }
      if (found.titles.size() > 1 && found.known > best.known) best = std::move(found);
    }
  }
  return best;
}

/// Our names for the columns of a sequence, in its order.
std::vector<std::string> sequence_columns() {
  std::vector<std::string> columns;
  columns.reserve(kSequenceFields.size());
  for (const char* field : kSequenceFields) columns.emplace_back(meaning_of(field).column);
  return columns;
}

/// The columns to read, and the names to give them.
std::pair<std::vector<std::string>, std::vector<std::string>> columns_under(const TitleLine& line,
                                                                            const Place& file) {
  const std::vector<std::string> fields(kSequenceFields.begin(), kSequenceFields.end());
  const std::vector<std::string> sequence = sequence_columns();
  std::vector<std::string> lacking;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (!line.has(sequence[i])) lacking.push_back(fields[i]);
  }
  if (lacking.empty()) return {sequence, fields};
  if (line.known == 0) {
    fail(file, "expected a header line with time_s, electrode, and current_ua or current_level, ",
         "or with ", join(fields));
  }
  if (!line.has("time_s") && lacking.size() < fields.size() / 2)
    fail(file, "expected a header line with ", join(fields), "; it lacks ", join(lacking));
  if (!line.has("time_s") || !line.has("electrode") ||
      !(line.has("current_level") || line.has("current_ua"))) {
    fail(file, "pulses need the columns time_s, electrode, and current_ua or current_level, ",
         "but it has ", join({line.titles.begin(), line.titles.end()}));
  }
  std::vector<std::string> columns{"time_s"};
  for (const char* name : pulse::kNames) {
    if (line.has(name)) columns.emplace_back(name);
  }
  return {columns, columns};
}

void warn_of_unused(const TitleLine& line, const TableLayout& layout) {
  std::vector<std::string> unused;
  for (std::size_t cell = 0; cell < line.titles.size(); ++cell) {
    if (std::ranges::count(layout.columns, cell, &TableLayout::Column::cell) > 0) continue;
    const std::string_view title = line.titles[cell];
    unused.push_back(title.empty() ? text("number ", cell + 1) : text("'", title, "'"));
  }
  if (unused.empty()) return;
  log(Remark::at(Severity::kWarning, line.rest.place(),
                 text(unused.size() == 1 ? "this column is" : "these columns are",
                      " not used: ", join(unused), "; docs/pulses.md lists those of a pulse")));
}

}  // namespace

bool has_pulse_header(std::string_view csv) { return find_titles({csv, ""}).has("electrode"); }

PulseHeader read_pulse_header(Lines& lines) {
  const TitleLine line = find_titles(lines);
  const auto [columns, names] = columns_under(line, lines.place());
  PulseHeader header{{line.separator, line.titles.size()}, {}};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::size_t cell = line.cell_of(columns[i]);
    const std::optional<int> power = line.meanings[cell].power;
    if (!power) {
      fail(line.rest.place(), "the column '", line.titles[cell], "' needs a unit, one of ",
           columns[i].ends_with("_ua") ? "A, mA, uA and nA" : "s, ms, us and ns", ", as in ",
           names[i]);
    }
    header.layout.columns.push_back({cell, names[i]});
    header.powers.push_back(*power);
  }
  warn_of_unused(line, header.layout);
  lines = line.rest;
  return header;
}

}  // namespace tonotope
