#include "io/cci_map.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <string_view>
#include <tonotope/core/log.hpp>
#include <tonotope/kit/units.hpp>

namespace tonotope {
namespace {

/// The script as words, texts in their quotes, and single signs. A line's end is a ";".
std::vector<Value> tokens_of(std::string_view script, Place place) {
  constexpr std::string_view kSigns = "=[];,()\n", kEnds = "=[];,()\n \t%'\"";
  constexpr std::size_t kMostTokens = 200'000;
  std::vector<Value> tokens;
  for (std::size_t at = 0, line_start = 0; at < script.size();) {
    place.column = static_cast<int>(at - line_start) + 1;
    const char c = script[at];
    const std::size_t line_end = std::min(script.find('\n', at), script.size());
    std::size_t end = at + 1;
    if (script.substr(at).starts_with("%{\n")) {
      end = std::min(script.find("%}", at), script.size());
    } else if (c == '%' || script.substr(at).starts_with("...")) {
      end = std::min(line_end + (c == '.' ? 1 : 0), script.size());
    } else if (c == '\'' || c == '"') {
      end = script.find(c, at + 1) < line_end ? script.find(c, at + 1) + 1 : at + 1;
      tokens.push_back(Value::of(
          "'" + std::string(script.substr(at + 1, std::max(end, at + 2) - at - 2)), place));
    } else if (c != ' ' && c != '\t') {
      if (kSigns.find(c) == std::string_view::npos)
        end = std::min(script.find_first_of(kEnds, at), script.size());
      tokens.push_back(
          Value::of(c == '\n' ? ";" : std::string(script.substr(at, end - at)), place));
    }
    if (tokens.size() > kMostTokens) fail(place, "far longer than any map");
    for (; at < end; ++at) {
      if (script[at] == '\n') std::tie(place.line, line_start) = std::pair(place.line + 1, at + 1);
    }
  }
  tokens.push_back(Value::of(";", place));
  return tokens;
}

using Token = std::vector<Value>::const_iterator;

/// Rows of numbers, from after the "[" to after the "]".
Value table_at(Token& token, Token end) {
  Value rows{.type = Value::Type::kList, .place = token[-1].place}, row = rows;
  for (;; ++token) {
    if (token == end) fail(rows.place, "this '[' is never closed");
    if (token->scalar == ";" || token->scalar == "]") {
      if (!row.items.empty()) rows.items.push_back(row);
      row.items.clear();
      if (token->scalar == "]") return ++token, rows;
    } else if (token->scalar != ",") {
      if (row.items.empty()) row.place = token->place;
      row.items.push_back(*token);
    }
  }
}

/// Turns one side's fields into our parameters, keeping each value's place for messages.
class Translation {
 public:
  explicit Translation(const Value& fields) : fields_(fields) {
    for (const auto& [field, parameter] : {std::pair{"samplingfrequency", "sample_rate_hz"},
                                           {"stimulationrate", "rate_hz"},
                                           {"pulsewidth", "phase_width_us"},
                                           {"ipg", "phase_gap_us"},
                                           {"q", "q"},
                                           {"baselevel", "base_level"},
                                           {"saturationlevel", "saturation_level"},
                                           {"nmaxima", "maxima"}}) {
      if (const Value& value = take(field)) set(parameter, number_at(value.number(), value));
    }
    if (const Value& volume = take("volume"))
      set("volume_percent", number_at(10 * volume.number(), volume));
    choose("stimulationmode", "mode", {{"mp1+2", "mp1+2"}, {"mp1", "mp1"}, {"mp2", "mp2"}});
    choose("channelordertype", "pulse_order",
           {{"base-to-apex", "base_to_apex"}, {"apex-to-base", "apex_to_base"}});
    choose("window", "window",
           {{"hanning", "hann"}, {"hamming", "hamming"}, {"blackman", "blackman"}});
    choose("implanttype", "chip",
           {{"ci24re", "cic4"}, {"ci24r", "cic4"}, {"ci422", "cic4"}, {"ci24m", "cic3"}});
    if (lower_case(fields_["frequencytable"].scalar) == "default") take("frequencytable");
    if (lower_case(fields_["strategy"].scalar) == "ace") take("strategy");
    read_table();
    set_front_end();
  }

  const Value& settings() const { return settings_; }
  std::vector<std::string> left_over() const {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < fields_.keys.size(); ++i) {
      if (!taken_.contains(fields_.keys[i].scalar)) names.push_back(fields_.items[i].label);
    }
    return names;
  }

 private:
  static Value number_at(double number, const Value& origin) {
    return Value::of(text<12>(number), origin.place);
  }

  const Value& take(const std::string& field) { return taken_.insert(field), fields_[field]; }
  void set(const char* parameter, Value value) {
    const Value key = Value::of(parameter, value.place);
    settings_.set(key, std::move(value));
  }

  void choose(const char* field, const char* parameter,
              const std::map<std::string, std::string>& words) {
    const auto found = words.find(lower_case(fields_[field].scalar));
    if (found != words.end()) set(parameter, Value::of(found->second, take(field).place));
  }

  void read_table() {
    const Value& table = take("el_cf1_cf2_thr_mcl_gain");
    if (table.items.empty())
      fail(table ? table.place : fields_.place,
           "expected the table El_CF1_CF2_THR_MCL_Gain, with a row for each electrode");
    // Our own gain is 36 dB, which the map's replaces.
    const double more_db = take("gain") ? fields_["gain"].number() - 36 : 0;
    for (const auto& [column, parameter] :
         {std::pair{0U, "electrodes"}, {3, "t_levels"}, {4, "c_levels"}, {5, "channel_gains_db"}}) {
      Value list{.type = Value::Type::kList, .place = table.place};
      for (const Value& row : table.items) {
        if (row.items.size() != 6)
          fail(row.place,
               "expected 6 numbers (electrode, low Hz, high Hz, THR, MCL, gain), but found ",
               row.items.size());
        list.items.push_back(
            number_at(row.items[column].number() + (column == 5 ? more_db : 0), row.items[column]));
      }
      set(parameter, list);
    }
  }

  /// The platform has power sums, no AGC, and for files the pre-emphasis 0.2933 (x[n] - x[n - 1]).
  void set_front_end() {
    set("envelope", Value::of("power_sum", fields_.place));
    set("agc", Value::of("false", fields_.place));
    std::vector<std::string> rows;
    for (const double hz : {125, 500, 1000, 2000, 3000, 4000, 6000, 8000})
      rows.push_back(text("[", hz, ", ", to_db(0.5866 * std::sin(kPi * hz / 16000)), "]"));
    set("microphone", parse_yaml("[" + join(rows) + "]", Place::of(fields_.place.str())));
  }

  const Value& fields_;
  Value settings_;
  // These describe the map or repeat its table.
  std::set<std::string> taken_{"comments", "numberofchannels"};
};

}  // namespace

CciMap::CciMap(const std::string& script, const std::string& name) : name_(name) {
  const std::vector<Value> tokens = tokens_of(script, Place::of(name, 1));
  for (auto token = tokens.begin(); token != tokens.end(); ++token) {
    const Token first = token;
    Value value;
    if (token->scalar != ";" && token[1].scalar == "=" && token[2].scalar != ";") {
      token += 3;
      value = first[2].scalar == "[" ? table_at(token, tokens.end()) : first[2];
    }
    const bool is_literal =
        value && token->scalar == ";" &&
        (value.is_list() || value.scalar.starts_with('\'') || parse_number(value.scalar));
    bool repeats_table = false;
    for (token = is_literal ? token : first; token->scalar != ";"; ++token) {
      repeats_table |=
          token != first && lower_case(token->scalar).ends_with("el_cf1_cf2_thr_mcl_gain");
    }
    if (is_literal) {
      assign(first->scalar, std::move(value));
    } else if (token != first && !repeats_table) {
      unread_.push_back(text("line ", first->place.line, " (", first->scalar.substr(0, 60), ")"));
    }
  }
  if (sides_.empty())
    fail(name_, "expected a CCi-MOBILE map, with assignments to MAP.Left or MAP.Right");
}

void CciMap::assign(const std::string& target, Value value) {
  for (const std::string side : {"left", "right"}) {
    const std::string prefix = "map." + side + ".";
    if (!lower_case(target).starts_with(prefix)) continue;
    if (value.scalar.starts_with('\'')) value.scalar.erase(0, 1);
    value.label = target.substr(prefix.size());
    Value& fields = sides_.try_emplace(side, Value{.place = value.place}).first->second;
    constexpr std::size_t kMostFields = 1000;
    if (fields.keys.size() > kMostFields) fail(value.place, "far more fields than any map has");
    return fields.set(Value::of(lower_case(value.label)), value);
  }
}

Value CciMap::settings(std::string side) const {
  if (side.empty()) {
    side = sides_.begin()->first;
    if (sides_.size() > 1)
      log(Severity::kNote, name_ + " has two ears; taking the left (see --ear)");
  }
  if (!has(side)) fail(name_, "this map has no ", side, " ear");
  const Translation translation(sides_.at(side));
  std::vector<std::string> left_over = translation.left_over();
  left_over.insert(left_over.end(), unread_.begin(), unread_.end());
  if (!left_over.empty())
    log(Severity::kWarning, text(name_, ", ", side, " ear: not honoured: ", join(left_over)));
  return translation.settings();
}

}  // namespace tonotope
