#include "report/report.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <tonotope/core/library.hpp>
#include <tonotope/core/limits.hpp>
#include <tonotope/core/text_file.hpp>

#include "files/common/cochlea.hpp"
#include "files/pulses/electrodes.hpp"
#include "report/bytes.hpp"

namespace tonotope {
namespace {

using Json = nlohmann::ordered_json;

Json timed(const Signal& signal, Json values) {
  return {{"first_s", signal.stream.first_s},
          {"rate_hz", signal.stream.rate_hz()},
          {"values", std::move(values)}};
}

Json track_json(const Signal* f0) {
  if (f0 == nullptr || f0->stream.kind != "f0") return nullptr;
  Json hz = Json::array();
  for (std::size_t n = 0; n < f0->frames(); ++n)
    hz.push_back(std::round(10 * f0->frame(n)[0]) / 10.0);
  return timed(*f0, std::move(hz));
}

Json neurogram_json(const Signal* neurogram) {
  if (neurogram == nullptr || neurogram->stream.kind != "neurogram") return nullptr;
  const auto [counts, step] = count_bytes(*neurogram);
  Json json = timed(*neurogram, base64(counts));
  json["spikes_per_step"] = step;
  json["places_mm"] = cochlea::span_mm(neurogram->stream);
  for (const Column& band : neurogram->stream.columns)
    json["centres_hz"].push_back(std::round(band.centre_hz));
  return json;
}

/// The first channel, if the column has such a sound.
std::optional<Signal> sound_of(const Compared& column, const char* name) {
  const Signal* whole = column.signal(name);
  if (whole == nullptr || whole->stream.kind != "audio") return std::nullopt;
  Signal first{{.rate = whole->stream.rate}};
  for (std::size_t n = 0; n < whole->frames(); ++n) first.values.push_back(whole->frame(n)[0]);
  return first;
}

Json column_json(const Compared& column, float gain) {
  Json settings = Json::object(), rows = Json::array(), stems;
  for (const FlatGraph::Parameter& parameter : column.graph->parameters) {
    if (parameter.value) settings[parameter.name] = parameter.value.yaml();
  }
  if (const Signal* pulses = column.signal("pulses");
      pulses != nullptr && pulses->stream.kind == "pulses") {
    const Electrodes electrodes(pulses->stream);
    for (const auto& row : electrodes.rows())
      rows.push_back({row.electrode, std::round(row.centre_hz)});
    stems = timed(*pulses, base64(stem_bytes(*pulses)));
  }
  const std::optional<Signal> sound = sound_of(column, "sound");
  return {{"title", column.title},
          {"about", column.graph->about},
          {"settings", settings},
          {"resolved", resolved_yaml(*column.graph)},
          {"rows", rows},
          {"pulses", stems},
          {"sound", sound ? Json(base64(wav_bytes(*sound, gain))) : Json()},
          {"f0", track_json(column.signal("f0"))},
          {"decoded", track_json(column.signal("decoded_f0"))},
          {"neurogram", neurogram_json(column.signal("neurogram"))},
          {"nerve_f0", track_json(column.signal("nerve_f0"))},
          {"nerve_map", column.nerve_map},
          {"notes", column.measured.notes},
          {"measures", column.measured.values}};
}

}  // namespace

std::string report_html(const std::string& input_name, const std::vector<Measure::Figure>& figures,
                        const std::vector<Compared>& columns, bool keeps_levels) {
  const auto hears = [](const Compared& column) { return column.signal("input/") != nullptr; };
  const auto listener = std::ranges::find_if(columns, hears);
  const Compared& first = listener != columns.end() ? *listener : columns.front();
  const std::optional<Signal> input = sound_of(first, "input/");
  // All sounds share one gain, so that their levels can be compared.
  float peak = input ? peak_of(*input) : 0;
  double duration_s = 0;
  for (const Compared& column : columns) {
    if (const auto sound = sound_of(column, "sound")) peak = std::max(peak, peak_of(*sound));
    for (const auto& [name, signal] : column.measured.signals) {
      if (name == "input/" || !hears(column))
        duration_s =
            std::max(duration_s, static_cast<double>(signal.frames()) / signal.stream.rate_hz());
    }
  }
  constexpr float kShownPeak = 0.7F;
  const float gain = peak > 0 && !keeps_levels ? kShownPeak / peak : 1;
  Json data{{"input", input_name},
            {"duration_s", duration_s},
            {"rate_hz", input ? Json(input->stream.rate_hz()) : Json()},
            {"level_db_spl", first.level_db_spl ? Json(*first.level_db_spl) : Json()},
            {"sound", input ? Json(base64(wav_bytes(*input, gain))) : Json()},
            {"reference", track_json(first.signal("reference_f0"))},
            {"measures", Json::array()},
            {"version", TONOTOPE_VERSION},
            {"strategies", Json::array()}};
  for (const Measure::Figure& figure : figures)
    data["measures"].push_back({figure.column, figure.title, figure.decimals, figure.about});
  for (const Compared& column : columns) data["strategies"].push_back(column_json(column, gain));

  // With no "<" in it, the data cannot end its script element; the page sets all text as text.
  std::string json;
  for (const char c : data.dump(-1, ' ', false, Json::error_handler_t::replace))
    c == '<' ? json += "\\u003c" : json += c;
  const auto part = [](const char* name) {
    return read_text(installed_prefix() / "share/tonotope/page" / name, limits::kYamlBytes);
  };
  return text(part("report.html"), "<script id=\"data\" type=\"application/json\">", json,
              "</script>\n<script>\n", part("report.js"), "</script>\n");
}

}  // namespace tonotope
