#include <algorithm>
#include <charconv>
#include <cmath>
#include <tonotope/core/value.hpp>

namespace tonotope {
namespace {

bool is_plain(const std::string& scalar) {
  const auto plain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           std::string_view("_-+./$").find(c) != std::string_view::npos;
  };
  return !scalar.empty() && scalar != "-" && lower_case(scalar) != "null" &&
         std::ranges::all_of(scalar, plain);
}

std::string quoted(const std::string& scalar) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string out = "\"";
  for (const char c : scalar) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ') {
      out += {'\\', 'x', kHex[byte / 16], kHex[byte % 16]};
    } else {
      if (c == '"' || c == '\\') out += '\\';
      out += c;
    }
  }
  return out + '"';
}

std::string found(const Value& value) {
  constexpr std::size_t kLongest = 60;
  if (value.is_list()) return value.items.empty() ? "an empty list" : "a list";
  if (value.is_map()) return "a map";
  if (!value) return "nothing";
  return "'" + value.scalar.substr(0, kLongest) + (value.scalar.size() > kLongest ? "...'" : "'");
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  constexpr std::string_view kMinusSign = "\xE2\x88\x92";  // as pasted from a paper
  if (text.starts_with(kMinusSign))
    return parse_number("-" + std::string(text.substr(kMinusSign.size())));
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(number)) return {};
  return number;
}

Value Value::of(std::string scalar, Place place) {
  return {.type = Type::kScalar, .scalar = std::move(scalar), .place = std::move(place)};
}

void Value::expected(const std::string& what, const std::string& hint) const {
  throw Error(place, label, text("expected ", what, ", but found ", found(*this), hint));
}

const std::string& Value::word() const {
  if (!is_scalar()) expected("a name or a text");
  return scalar;
}

double Value::number() const {
  if (const auto number = parse_number(scalar)) return *number;
  const bool has_comma = scalar.find(',') != std::string::npos;
  expected("a number", has_comma ? "; write decimals with a point, and lists as [1, 2]" : "");
}

long long Value::integer() const {
  const double value = number();
  if (value != std::floor(value) || std::abs(value) > 1e15) expected("a whole number");
  return static_cast<long long>(value);
}

std::optional<bool> parse_flag(const std::string& text) {
  const std::string lower = lower_case(text);
  if (lower == "true" || lower == "yes" || lower == "on") return true;
  if (lower == "false" || lower == "no" || lower == "off") return false;
  return std::nullopt;
}

bool Value::flag() const {
  if (const auto parsed = parse_flag(scalar)) return *parsed;
  expected("true or false");
}

const Value& Value::expect_map() const {
  if (!is_map()) expected("a map of 'key: value' pairs");
  return *this;
}

std::vector<Value> Value::as_list() const {
  if (!*this) return {};
  return is_list() ? items : std::vector<Value>{*this};
}

void Value::allow_keys(const std::vector<std::string>& allowed) const {
  for (const Value& key : expect_map().keys) {
    if (std::ranges::find(allowed, key.scalar) == allowed.end()) {
      fail(key.place, "unknown key '", key.scalar, "'", suggest(key.scalar, allowed));
    }
  }
}

const Value& Value::require(std::string_view key) const {
  const Value& value = expect_map()[key];
  if (!value) fail(value.place.source ? value.place : place, "expected a value for '", key, "'");
  return value;
}

const Value& Value::operator[](std::string_view key) const {
  static const Value none;
  const auto at = std::ranges::find(keys, key, &Value::scalar);
  return at == keys.end() ? none : items[static_cast<std::size_t>(at - keys.begin())];
}

void Value::set(const Value& key, Value value) {
  type = Type::kMap;
  const auto at = std::ranges::find(keys, key.scalar, &Value::scalar);
  if (at == keys.end()) {
    keys.push_back(key);
    items.push_back(std::move(value));
  } else {
    items[static_cast<std::size_t>(at - keys.begin())] = std::move(value);
  }
}

std::string Value::yaml() const {
  if (!*this) return "null";
  if (is_scalar()) return is_plain(scalar) ? scalar : quoted(scalar);
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < items.size(); ++i) {
    parts.push_back((is_map() ? keys[i].yaml() + ": " : "") + items[i].yaml());
  }
  return is_map() ? "{" + join(parts) + "}" : "[" + join(parts) + "]";
}

std::size_t Value::size() const {
  // A long text counts as several values. Otherwise aliases of it could fill the memory without
  // reaching the limit on values.
  std::size_t count = 1 + scalar.size() / sizeof(Value);
  for (const Value& key : keys) count += key.size();
  for (const Value& item : items) count += item.size();
  return count;
}

}  // namespace tonotope
