#include "pipeline/feeds/plausibility.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tonotope/core/value.hpp>
#include <tonotope/kit/text.hpp>
#include <utility>

namespace tonotope {
namespace {

struct ValueRange {
  float least, most;
  const char* rule;
};

/// What the nodes themselves can put on such a wire, if its largest value is `peak`.
std::optional<ValueRange> range_on(const Stream& wire, float peak) {
  constexpr float kRinging = 0.2F;        // of the peak: a smoothing filter swings below 0
  constexpr float kRounding = 1e-6F;      // the Nucleus Toolbox marks idle pulses with -1e-10
  constexpr float kLoudestSample = 1000;  // 60 dB over full scale
  if (wire.kind == "envelopes") {
    return ValueRange{-kRinging * std::max(peak, 0.0F) - kRounding, kLargestValue,
                      "envelopes are amplitudes from 0 up, and not in dB"};
  }
  if (wire.kind == "magnitudes") {
    // Those that come from no growth curve, as in HiRes 120, are limited only later.
    const float margin = wire.facts.contains(facts::kLoudnessGrowth) ? kRounding : 1;
    return ValueRange{-margin, 1 + margin, "magnitudes run from 0 at T to 1 at C"};
  }
  if (wire.kind != "audio") return std::nullopt;
  return ValueRange{-kLoudestSample, kLoudestSample,
                    "sound has a full scale of 1, and not of 32768"};
}

struct ExtremeValue {
  float value = 0;
  std::size_t index = 0;
};

/// The least and the largest finite value, or 0 where none lies on that side.
std::pair<ExtremeValue, ExtremeValue> extremes_of(const StoredFrames& stored) {
  constexpr std::int64_t kFramesPerRead = 1024;
  ExtremeValue least, most;
  std::vector<float> block;
  std::size_t index = 0;
  for (std::int64_t first = 0; first < stored.frames; first += kFramesPerRead) {
    const auto frames = static_cast<std::size_t>(std::min(kFramesPerRead, stored.frames - first));
    block.resize(frames * stored.width);
    stored.read(first, block);
    for (const float value : block) {
      if (value < least.value && std::isfinite(value)) least = {value, index};
      if (value > most.value && std::isfinite(value)) most = {value, index};
      ++index;
    }
  }
  return {least, most};
}

bool may_title_columns(const std::vector<float>& row) {
  const bool rises = std::ranges::adjacent_find(row, std::greater_equal()) == row.end();
  const bool falls = std::ranges::adjacent_find(row, std::less_equal()) == row.end();
  return (rises || falls) && std::ranges::min(row) >= 1;
}

}  // namespace

bool starts_with_numeric_header(const StoredFrames& stored, const Stream& wire) {
  constexpr std::size_t kFewestColumns = 4;  // fewer may be in order by chance
  if (!stored.is_text || stored.width < kFewestColumns || stored.frames < 2 ||
      !stored.titles.front().empty() || !wire.columns.front().is_band())
    return false;
  std::vector<float> first(stored.width), second(stored.width);
  stored.read(0, first);
  stored.read(1, second);
  return may_title_columns(first) && !may_title_columns(second);
}

std::optional<std::string> values_out_of_range(const StoredFrames& stored, const Stream& wire) {
  if (wire.is_complex || !range_on(wire, 0)) return std::nullopt;
  const auto [least, most] = extremes_of(stored);
  const ValueRange range = range_on(wire, most.value).value();
  if (least.value >= range.least && most.value <= range.most) return std::nullopt;
  const auto [value, index] = least.value < range.least ? least : most;
  return text("its values reach ", value, ", in row ", index / stored.width + 1, ", column ",
              index % stored.width + 1, "; ", range.rule);
}

bool are_numbered_out_of_order(const std::vector<std::string>& titles) {
  std::vector<double> numbers;
  for (const std::string& title : titles) {
    const std::size_t stem = title.find_last_not_of("0123456789") + 1;
    const std::optional<double> number = parse_number(title.substr(stem));
    if (!number || !titles.front().starts_with(title.substr(0, stem))) return false;
    numbers.push_back(*number);
  }
  return !std::ranges::is_sorted(numbers);
}

}  // namespace tonotope
