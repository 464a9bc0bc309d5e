#include "files/pulses/timed_pulses.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <numeric>
#include <tonotope/listener_map.hpp>

#include "files/common/simple_rate.hpp"
#include "files/pulses/current_law.hpp"
#include "files/pulses/pulse_rows.hpp"
#include "files/pulses/sequence.hpp"

namespace tonotope {
namespace {

/// Times that differ by less are the same. A sequence's periods are rounded by up to this much.
constexpr double kSameTimeS = 0.1001e-6;

std::optional<std::size_t> column_titled(const Table& rows, std::string_view title) {
  const auto found = std::ranges::find(rows.columns, title);
  if (found == rows.columns.end()) return std::nullopt;
  return static_cast<std::size_t>(found - rows.columns.begin());
}

bool is_on_grid(double time_s, double slot_s) {
  return std::abs(std::remainder(time_s, slot_s)) <= kSameTimeS;
}

/// A whole level if the current is that of one, and otherwise a fraction.
double level_of(double current_ua, CurrentLaw law) {
  constexpr double kRounding = 0.05;  // of a level, which is a step of about 2%
  if (current_ua <= law.level_0_ua) return 0;
  const double exact = law.level_at(current_ua);
  return std::abs(exact - std::round(exact)) < kRounding ? std::round(exact) : exact;
}

/// The slots that hold a pulse. The others are made as they are needed.
struct FilledSlots {
  std::vector<std::int64_t> slots;
  std::vector<float> values;
  std::size_t width = 0;

  void read(std::int64_t first, std::span<float> to) const {
    std::ranges::fill(to, 0.0F);
    auto i = static_cast<std::size_t>(std::ranges::lower_bound(slots, first) - slots.begin());
    for (; i < slots.size(); ++i) {
      const std::size_t at = static_cast<std::size_t>(slots[i] - first) * width;
      if (at >= to.size()) break;
      std::copy_n(&values[i * width], width, &to[at]);
    }
  }
};

}  // namespace

TimedPulses::TimedPulses(const Table& rows, std::string name, const Stream* wire)
    : name_(std::move(name)) {
  read_rows(rows, wire);
  complete_currents(wire);
  sort_by_time();
}

void TimedPulses::read_rows(const Table& rows, const Stream* wire) {
  const bool has_periods = is_sequence(rows);
  std::array<std::optional<std::size_t>, pulse::kFields> columns;
  for (std::size_t field = 0; field < pulse::kFields; ++field) {
    if (field != pulse::kOffset) columns[field] = column_titled(rows, pulse::kNames[field]);
  }
  for (std::size_t i = 0; has_periods && i < kSequenceColumns.size(); ++i)
    columns[kSequenceColumns[i]] = column_titled(rows, kSequenceFields[i]);
  for (std::size_t field = 0; field < pulse::kFields; ++field)
    has_[field] = columns[field].has_value();
  const std::size_t timing = column_titled(rows, has_periods ? "periods_us" : "time_s").value();
  const double slot_s = wire != nullptr ? 1 / wire->rate_hz() : 0;
  double slots = 0;  // since the start of a sequence
  pulses_.reserve(rows.rows());
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    const double* cells = &rows.numbers[i * rows.columns.size()];
    Pulse row{cells[timing], {}, rows.lines[i], i};
    for (std::size_t field = 0; field < pulse::kFields; ++field) {
      if (columns[field]) row.values[field] = static_cast<float>(cells[*columns[field]]);
    }
    if (has_periods && wire != nullptr) {
      const double period_s = 1e-6 * cells[timing];
      if (!(period_s >= 0)) fail(place_of(row), "periods_us: expected 0 or more");
      row.time_s = wire->first_s + slots * slot_s;
      slots += is_on_grid(period_s, slot_s) ? std::round(period_s / slot_s) : period_s / slot_s;
    }
    check(row);
    if (row.values[pulse::kElectrode] != 0) pulses_.push_back(row);
  }
}

void TimedPulses::check(const Pulse& row) const {
  const auto expect = [&](const char* title, double value, double least, double most) {
    if (value >= least && value <= most) return;
    fail(place_of(row), title, ": expected a number from ", least, " to ", most, ", but found ",
         value);
  };
  constexpr double kEarliestS = -1000, kDayS = 86400, kMostElectrode = 1000, kMostCurrentUa = 1e5;
  expect("time_s", row.time_s, kEarliestS, kDayS);
  expect("current_level", row.values[pulse::kLevel], 0, kHighestCurrentLevel);
  expect("current_ua", row.values[pulse::kCurrent], -kMostCurrentUa, kMostCurrentUa);
  const float electrode = row.values[pulse::kElectrode];
  // In a file, an electrode 0 with a current is counted from 0, and would be lost as an empty slot.
  const bool is_idle = row.values[pulse::kLevel] == 0 && row.values[pulse::kCurrent] == 0;
  expect("electrode", electrode, is_idle ? 0 : 1, kMostElectrode);
  if (electrode != std::floor(electrode))
    fail(place_of(row), "electrode: expected a whole number, but found ", electrode);
  for (std::size_t field = pulse::kChannel; field < pulse::kFields; ++field)
    expect(pulse::kNames[field], row.values[field], -kLargestValue, kLargestValue);
}

bool TimedPulses::is_in_microamps_only() const {
  const auto has_level = [](const Pulse& row) { return row.values[pulse::kLevel] > 0; };
  const auto is_strong = [](const Pulse& row) {
    return std::abs(row.values[pulse::kCurrent]) > kCic3.level_0_ua;
  };
  return has_[pulse::kLevel] && std::ranges::none_of(pulses_, has_level) &&
         std::ranges::any_of(pulses_, is_strong);
}

void TimedPulses::complete_currents(const Stream* wire) {
  const std::optional<DeviceProfile> device =
      wire != nullptr ? DeviceProfile::of(*wire) : std::nullopt;
  const std::optional<ListenerMap> map = wire != nullptr ? ListenerMap::of(*wire) : std::nullopt;
  const bool map_has_levels = map && !map->in_microamps();
  if (device && !device->has_levels() && !map_has_levels) {
    if (!has_[pulse::kCurrent]) fail(name_, "this device has no current levels; give current_ua");
    has_[pulse::kLevel] = true;
    return;
  }
  if (is_in_microamps_only()) {
    has_[pulse::kLevel] = false;
    // Levels would pass these off as a Nucleus implant's, whose electrodes count the other way.
    if (!device && !map_has_levels) return;
  }
  const PossibleLaws laws = possible_laws(wire != nullptr ? *wire : Stream{});
  const CurrentLaw law = laws.front();
  constexpr double kTolerance = 0.01;
  std::size_t too_weak = 0;
  bool has_disagreed = false;
  for (Pulse& row : pulses_) {
    float& level = row.values[pulse::kLevel];
    float& current = row.values[pulse::kCurrent];
    const float size = std::abs(current);
    const auto agrees = [&](CurrentLaw other) {
      return std::abs(other.current_at(level) - size) <= kTolerance * size + 0.5;
    };
    if (!has_[pulse::kCurrent]) {
      current = static_cast<float>(law.current_at(level));
    } else if (!has_[pulse::kLevel]) {
      level = static_cast<float>(level_of(size, law));
      too_weak += size > 0 && level == 0 ? 1 : 0;
    } else if (!has_disagreed && std::ranges::none_of(laws, agrees)) {
      has_disagreed = true;
      warnings_.push_back(text(place_of(row), ": level ", level, " does not give ", current,
                               " uA; vocoders and pictures go by current_level, so delete that ",
                               "column if you changed current_ua"));
    }
  }
  if (too_weak > 0) {
    warnings_.push_back(text(name_, ": ", too_weak, " pulses are weaker than the lowest level, ",
                             text<3>(law.current_at(1)),
                             " uA, so vocoders and pictures omit them"));
  }
  has_[pulse::kLevel] = true;
  has_[pulse::kCurrent] = true;
}

void TimedPulses::sort_by_time() {
  std::ranges::stable_sort(pulses_, {}, &Pulse::time_s);
  std::map<float, double> last_s;
  for (const Pulse& row : pulses_) {
    const auto [last, is_first] = last_s.try_emplace(row.values[pulse::kElectrode], row.time_s);
    if (!is_first && row.time_s - last->second <= kSameTimeS) {
      fail(place_of(row), "electrode ", last->first, " has two pulses at ", row.time_s,
           " s; were the times saved with too few digits?");
    }
    last->second = row.time_s;
  }
}

double TimedPulses::frame_s() const {
  constexpr double kShortestS = 50e-6, kUsualS = 1e-3, kLongestS = 10e-3;
  constexpr double kAlike = 1.02;  // rounded times make equal intervals differ
  std::map<float, double> last_s;
  std::vector<double> intervals;
  for (const Pulse& row : pulses_) {
    const auto [last, is_first] = last_s.try_emplace(row.values[pulse::kElectrode], row.time_s);
    if (!is_first) intervals.push_back(row.time_s - last->second);
    last->second = row.time_s;
  }
  if (intervals.empty()) return kUsualS;
  std::ranges::sort(intervals);
  std::span<const double> commonest;
  for (auto first = intervals.begin(); first != intervals.end(); ++first) {
    const std::span<const double> alike(first,
                                        std::upper_bound(first, intervals.end(), *first * kAlike));
    if (alike.size() > commonest.size()) commonest = alike;
  }
  const double mean_s = std::accumulate(commonest.begin(), commonest.end(), 0.0) /
                        static_cast<double>(commonest.size());
  return std::max(kShortestS, mean_s / std::ceil((mean_s - kSameTimeS / 2) / kLongestS));
}

double TimedPulses::longest_slot_s(double frame_s) const {
  constexpr double kShortestS = 2e-6;  // pulses that are closer still are treated as simultaneous
  double slot_s = frame_s;
  double together = 0;
  for (std::size_t i = 0; i < pulses_.size(); ++i) {
    together += 1;
    const bool is_last = i + 1 == pulses_.size();
    const double gap_s = is_last ? frame_s : pulses_[i + 1].time_s - pulses_[i].time_s;
    if (gap_s <= kSameTimeS) continue;
    slot_s = std::min(slot_s, std::min(gap_s, frame_s) / together);
    together = 0;
  }
  return std::max(slot_s, kShortestS);
}

Stream TimedPulses::fitting_stream() const {
  if (pulses_.empty()) fail(name_, "it holds no pulses");
  const Ratio frame_rate = simple_rate(1 / frame_s());
  const double frame = 1 / frame_rate.value();
  constexpr double kRoundingS = 2e-9;  // of the times that we write
  const double slots = std::ceil(frame / (longest_slot_s(frame) + kRoundingS));
  const double slot_s = frame / slots;

  // Frames start with the first pulse. Uneven pulses get a margin, so that a slightly early one
  // does not leave its own frame empty.
  double start_s = pulses_.front().time_s;
  const auto is_even = [&](const Pulse& row) { return is_on_grid(row.time_s - start_s, slot_s); };
  if (!std::ranges::all_of(pulses_, is_even)) start_s -= slot_s / 2;
  if (start_s > 0) start_s -= frame * std::ceil((start_s - kSameTimeS) / frame);

  double least = kHighestCurrentLevel, most = 1, most_electrode = 0, most_ua = 0;
  for (const Pulse& row : pulses_) {
    const double level = row.values[pulse::kLevel];
    if (level > 0) least = std::min(least, level);
    most = std::max(most, level);
    most_ua = std::max<double>(most_ua, std::abs(row.values[pulse::kCurrent]));
    most_electrode = std::max<double>(most_electrode, row.values[pulse::kElectrode]);
  }
  return {.kind = "pulses",
          .rate = frame_rate * Ratio(static_cast<std::int64_t>(slots)),
          .columns = {},
          .facts = {{facts::kLeastLevel, {std::min(least, most)}},
                    {facts::kMostLevel, {most}},
                    {facts::kMostCurrent, {most_ua}},
                    {facts::kMostElectrode, {most_electrode}},
                    {facts::kPulsesPerFrame, {slots}}},
          .first_s = start_s,
          .delay_s = std::max(0.0, -start_s)};
}

Feed TimedPulses::on(Stream wire) const {
  const double slot_s = 1 / wire.rate_hz();
  const std::int64_t per_frame = std::llround(std::max(1.0, wire.fact(facts::kPulsesPerFrame, 1)));
  if (!pulses_.empty() && pulses_.front().time_s < wire.first_s - kSameTimeS) {
    const double frame = static_cast<double>(per_frame) * slot_s;
    const double earlier_s = frame * std::ceil((wire.first_s - pulses_.front().time_s) / frame);
    wire.first_s -= earlier_s;
    wire.delay_s += earlier_s;
  }
  const std::optional<ListenerMap> map = ListenerMap::of(wire);
  std::vector<std::size_t> fields;
  wire.columns.clear();
  for (std::size_t field = 0; field < pulse::kFields; ++field) {
    if (!has_[field] && field != pulse::kOffset && !(field == pulse::kChannel && map)) continue;
    fields.push_back(field);
    wire.columns.push_back({pulse::kNames[field]});
  }
  // Where a channel drives several electrodes, the electrode does not tell which channel it was.
  const bool keeps_channels = has_[pulse::kChannel] && map && map->in_microamps();

  const auto filled = std::make_shared<FilledSlots>();
  filled->width = wire.width();
  std::int64_t next = 0;  // the first free slot
  for (Pulse row : pulses_) {
    const auto own = static_cast<std::int64_t>((row.time_s - wire.first_s + kSameTimeS) / slot_s);
    const std::int64_t slot = std::max(own, next);
    if (slot - own >= per_frame) {
      fail(place_of(row), "at ", row.time_s, " s there are more pulses than the wire's ",
           wire.rate_hz(), " a second",
           map ? "; give the file to a graph that takes pulses, such as vocoders/noise" : "");
    }
    next = slot + 1;
    if (map && !keeps_channels) row.values[pulse::kChannel] = channel_of(row, map->electrodes);
    const double offset_s = row.time_s - wire.time_s(slot);
    const double whole_slots_s = static_cast<double>(own - slot) / wire.rate_hz();
    row.values[pulse::kOffset] = static_cast<float>(
        std::abs(offset_s - whole_slots_s) <= kSameTimeS ? whole_slots_s : offset_s);
    filled->slots.push_back(slot);
    for (const std::size_t field : fields) filled->values.push_back(row.values[field]);
  }
  return {.name = name_,
          .stream = std::move(wire),
          .frames = (next + per_frame - 1) / per_frame * per_frame,
          .read = [filled](std::int64_t first, std::span<float> to) { filled->read(first, to); }};
}

float TimedPulses::channel_of(const Pulse& row, const std::vector<double>& electrodes) const {
  const auto found = std::ranges::find(electrodes, row.values[pulse::kElectrode]);
  if (found == electrodes.end())
    fail(place_of(row), "electrode ", row.values[pulse::kElectrode], " is not in the map");
  return static_cast<float>(found - electrodes.begin() + 1);
}

std::string TimedPulses::place_of(const Pulse& row) const {
  return row.line > 0 ? text(name_, ":", row.line) : text(name_, ", pulse ", row.index + 1);
}

}  // namespace tonotope
