#include <algorithm>
#include <cmath>
#include <tonotope/core/arguments.hpp>
#include <tonotope/core/file_trace.hpp>
#include <tonotope/core/limits.hpp>
#include <tonotope/core/matrix_text.hpp>
#include <tonotope/core/table.hpp>
#include <tonotope/core/text_file.hpp>

namespace tonotope {
namespace {

using Declared = NodeType::Parameter;

std::string range_of(const Declared& parameter) {
  const std::string unit = parameter.unit.empty() ? "" : " " + parameter.unit;
  if (std::isinf(parameter.least) && std::isinf(parameter.most)) {
    return unit.empty() ? "" : " in" + unit;
  }
  if (std::isinf(parameter.most)) return text<10>(" of at least ", parameter.least, unit);
  return text<10>(" from ", parameter.least, " to ", parameter.most, unit);
}

double checked_number(const Declared& parameter, const Value& value) {
  const bool whole = parameter.type == TT_INTEGER || parameter.type == TT_INTEGERS;
  const double number = whole ? static_cast<double>(value.integer()) : value.number();
  if (number < parameter.least || number > parameter.most) {
    value.expected((whole ? "a whole number" : "a number") + range_of(parameter));
  }
  return number;
}

std::filesystem::path existing_file(const Value& value) {
  std::filesystem::path file = value.place.resolve(value.scalar);
  FileTrace::note(file);
  std::error_code error;
  if (!std::filesystem::exists(file, error)) {
    fail(value.place, value.label, ": there is no file ", file.string());
  }
  return file;
}

/// Of a table whose last column is declared as `gain_N`, "gain_".
std::optional<std::string> numbered_stem(const Declared& parameter) {
  if (parameter.words.empty() || !parameter.words.back().ends_with("_N")) return std::nullopt;
  return parameter.words.back().substr(0, parameter.words.back().size() - 1);
}

/// The declared columns, with as many numbered ones as the file has.
std::vector<std::string> columns_to_read(const Declared& parameter, const std::string& csv) {
  std::vector<std::string> columns = parameter.words;
  const auto stem = numbered_stem(parameter);
  if (!stem) return columns;
  columns.back() = *stem + "1";
  const std::vector<std::string> header = header_with(csv, {columns.back()});
  const auto count = std::ranges::count_if(
      header, [&](const std::string& title) { return title.starts_with(*stem); });
  for (std::ptrdiff_t number = 2; number <= count; ++number) columns.push_back(text(*stem, number));
  return columns;
}

const std::vector<Value>& typed_rows(const Declared& parameter, const Value& value) {
  if (!value.is_list() || value.items.empty()) value.expected(describe_values(parameter));
  for (const Value& row : value.items) {
    const bool may_be_wider = numbered_stem(parameter) && value.items.front().is_list();
    const std::size_t width =
        std::max(parameter.words.size(), may_be_wider ? value.items.front().items.size() : 0);
    if (!row.is_list() || row.items.size() != width) {
      row.expected("a row [" + join(parameter.words) + "]");
    }
  }
  return value.items;
}

std::vector<double> checked_rows(const Declared& parameter, const Value& value) {
  std::vector<double> numbers;
  std::size_t width = 0;
  if (value.is_scalar()) {
    const std::filesystem::path file = existing_file(value);
    const std::string csv = read_text(file, limits::kTableBytes);
    Table table = parse_table(csv, file.string(), columns_to_read(parameter, csv));
    if (table.rows() == 0) fail(file, "expected rows of numbers under the header, but found none");
    numbers = std::move(table.numbers);
    width = table.columns.size();
  } else {
    for (const Value& row : typed_rows(parameter, value)) {
      for (const Value& cell : row.items) numbers.push_back(checked_number(parameter, cell));
      width = row.items.size();
    }
  }
  if (numbered_stem(parameter))
    numbers.insert(numbers.begin(), static_cast<double>(width + 1 - parameter.words.size()));
  return numbers;
}

std::string table_text(const Declared& parameter, const Value& value) {
  if (value.is_scalar()) return read_text(existing_file(value), limits::kTableBytes);
  std::string csv = join(parameter.words, ",") + "\n";
  for (const Value& row : typed_rows(parameter, value)) {
    for (const Value& cell : row.items) csv += text("\"", cell ? cell.word() : "", "\",");
    csv += "\n";
  }
  return csv;
}

std::vector<double> checked_numbers(const Declared& parameter, const Value& value) {
  switch (parameter.type) {
    case TT_FLAG:
      return {value.flag() ? 1.0 : 0.0};
    case TT_CHOICE:
      if (std::ranges::find(parameter.words, value.scalar) == parameter.words.end()) {
        const std::string hint = suggest(value.scalar, parameter.words);
        value.expected(describe_values(parameter), hint.ends_with('?') ? hint : "");
      }
      return {};
    case TT_TEXT:
    case TT_FILE:
      value.word();
      return {};
    case TT_MAP:
      value.expect_map();
      return {};
    case TT_TABLE:
      return checked_rows(parameter, value);
    case TT_TABLE_TEXT:
      return {};
    case TT_INTEGERS:
      if (!value.is_list()) value.expected("a list in brackets, such as [1, 2]");
      [[fallthrough]];
    case TT_NUMBERS: {
      std::vector<double> numbers;
      for (const Value& item : value.as_list()) numbers.push_back(checked_number(parameter, item));
      if (numbers.empty()) value.expected(describe_values(parameter));
      return numbers;
    }
    default:
      return {checked_number(parameter, value)};
  }
}

/// The numbers of one entry of a map; none if it is a text.
std::vector<double> checked_entry(const Declared& parameter, const Value& entry) {
  if (entry.is_scalar() && !parse_number(entry.scalar)) return {};
  if (!entry || entry.is_map() || entry.as_list().empty())
    entry.expected("a number, a list of numbers or a text");
  std::vector<double> numbers;
  for (const Value& item : entry.as_list()) numbers.push_back(checked_number(parameter, item));
  return numbers;
}

}  // namespace

Value default_of(const Declared& parameter) {
  if (parameter.fallback.empty()) return {};
  const Place place = Place::of("the default of " + parameter.name);
  const bool is_yaml = parameter.type == TT_MAP ||
                       (parameter.type != TT_TEXT && parameter.fallback.starts_with('['));
  return is_yaml ? parse_yaml(parameter.fallback, place) : Value::of(parameter.fallback, place);
}

Argument check_argument(const Declared& parameter, Value value) {
  const bool given = static_cast<bool>(value);
  if (!given) value = default_of(parameter);
  if (!value) return {};
  Argument argument{value, given, checked_numbers(parameter, value)};
  if (parameter.type == TT_FILE || (parameter.is_table() && value.is_scalar()))
    argument.file = existing_file(value);
  if (parameter.type == TT_TABLE_TEXT)
    argument.text = std::make_shared<const std::string>(table_text(parameter, value));
  if (parameter.type == TT_MAP) {
    for (const Value& entry : value.items)
      argument.entry_numbers.push_back(checked_entry(parameter, entry));
  }
  return argument;
}

std::string describe_values(const Declared& parameter) {
  switch (parameter.type) {
    case TT_INTEGER:
      return "a whole number" + range_of(parameter);
    case TT_FLAG:
      return "true or false";
    case TT_CHOICE:
      return "one of " + join(parameter.words);
    case TT_NUMBERS:
      return "one or more numbers" + range_of(parameter);
    case TT_INTEGERS:
      return "a list of whole numbers" + range_of(parameter);
    case TT_TABLE:
    case TT_TABLE_TEXT:
      return "a list of rows [" + join(parameter.words) + "], or a CSV file with these columns";
    case TT_TEXT:
      return "a text";
    case TT_FILE:
      return "the name of a file";
    case TT_MAP:
      return "a map of names and values, such as {a: 2}";
    default:
      return "a number" + range_of(parameter);
  }
}

}  // namespace tonotope
