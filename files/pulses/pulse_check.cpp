#include "files/pulses/pulse_check.hpp"

#include <algorithm>
#include <cmath>
#include <tonotope/core/error.hpp>

#include "files/pulses/current_law.hpp"

namespace tonotope {
namespace {

constexpr float kMostElectrodes = 1000;
/// A Nucleus implant rounds its periods to a tick of 0.2 us.
constexpr double kPeriodRoundingUs = 0.1001;

}  // namespace

template <class... Parts>
void PulseCheck::refuse(Parts... cause) const {
  const bool is_from_file = stream_.facts.contains(facts::kMostLevel);
  fail(name_, "the pulse at ", stream_.time_s(slot_), " s is impossible: ", cause...,
       is_from_file && !names_device_
           ? "; if it is not for a Nucleus implant, name its profile with -s device=NAME"
           : "; change the settings, or the magnitudes before they become pulses");
}

PulseCheck::PulseCheck(const Stream& pulses, std::string name, bool against_map)
    : stream_(pulses),
      name_(std::move(name)),
      columns_(pulses),
      has_usual_columns_(pulses.columns == pulse::columns()),
      limits_(DeviceProfile::or_nucleus(pulses).limits),
      slot_s_(1 / pulses.rate_hz()) {
  if (pulses.is_complex) fail(name_, "pulses cannot be complex");
  for (const char* column : pulse::kNames) {
    if (std::ranges::count(pulses.columns, column, &Column::name) > 1)
      fail(name_, "the wire holds several pulses at once; save each implant's on its own");
  }
  const std::optional<ListenerMap> map = ListenerMap::of(pulses);
  checks_levels_ =
      columns_.uses_levels() || (columns_.has(pulse::kLevel) && map && !map->in_microamps());
  const std::optional<DeviceProfile> device = DeviceProfile::of(pulses);
  names_device_ = device.has_value();
  const std::size_t count =
      device ? device->array_size() : static_cast<std::size_t>(kMostElectrodes);
  const auto most_ua = static_cast<float>(limits_.max_current_ua);
  contacts_.assign(count + 1, {kHighestCurrentLevel, most_ua});
  const auto array_size = static_cast<float>(count);
  const double frame_s = slot_s_ * std::max(1.0, pulses.fact(facts::kPulsesPerFrame, 1));
  ranges_ = {{pulse::kElectrode, 1, array_size, true},
             {pulse::kLevel, 0, kHighestCurrentLevel, checks_levels_},
             {pulse::kCurrent, limits_.either_polarity != 0 ? -most_ua : 0, most_ua, false},
             {pulse::kChannel, 1, kMostElectrodes, true},
             {pulse::kMode, pulse::kMonopolar, array_size, true},  // or a return electrode
             {pulse::kOffset, static_cast<float>(-frame_s),
              static_cast<float>(slot_s_ + 1e-6 * kPeriodRoundingUs), false}};
  for (const auto& [field, least, most, is_whole] : ranges_)
    usual_ranges_.set(field, least, most, is_whole);
  // A file may have no levels, and then they are worked out from its currents.
  if (!checks_levels_)
    std::erase_if(ranges_, [](const Range& range) { return range.field == pulse::kLevel; });
  const PossibleLaws laws = possible_laws(pulses);
  for (std::size_t level = 0; level < microamps_.size(); ++level) {
    for (std::size_t i = 0; i < laws.size(); ++i)
      microamps_[level][i] = static_cast<float>(laws[i].current_at(static_cast<double>(level)));
  }
  // A file's pulses were not made by the map that is attached to them; attach-map remarks on them.
  if (against_map && map && !pulses.facts.contains(facts::kMostLevel)) keep_within(*map);
}

void PulseCheck::keep_within(const ListenerMap& map) {
  for (Contact& contact : contacts_) contact = {-1, -1};
  for (std::size_t i = 0; i < map.electrodes.size(); ++i) {
    const double electrode = map.electrodes[i];
    if (!(electrode >= 1 && electrode < static_cast<double>(contacts_.size()))) continue;
    Contact& contact = contacts_[static_cast<std::size_t>(electrode)];
    contact = {kHighestCurrentLevel, static_cast<float>(limits_.max_current_ua)};
    float& most = map.in_microamps() ? contact.most_current_ua : contact.most_level;
    most = std::min(most, static_cast<float>(map.ceilings[i]));
  }
}

[[gnu::always_inline]] inline void PulseCheck::check_level(Row row, const Contact& contact) const {
  if (row.level > contact.most_level)
    refuse("level ", row.level, " is above electrode ", row.electrode, "'s C level, ",
           contact.most_level);
  if (!columns_.has(pulse::kCurrent)) return;
  constexpr float kTolerance = 1e-3F;  // a level is a step of about 2%
  const float current_ua = std::abs(row.current_ua);
  for (const float lawful_ua : microamps_[static_cast<unsigned>(row.level)]) {
    if (std::abs(current_ua - lawful_ua) <= kTolerance * current_ua) return;
  }
  refuse("level ", row.level, " does not give ", current_ua, " uA");
}

[[gnu::always_inline]] inline void PulseCheck::check_time(double offset_s,
                                                          Previous& previous) const {
  const double period_s =
      static_cast<double>(slot_ - previous.slot) * slot_s_ + (offset_s - previous.offset_s);
  if (PulseClock::is_same_instant(period_s, offset_s)) {
    ++previous.electrodes;
    if (previous.electrodes <= limits_.max_simultaneous) return;
    refuse(previous.electrodes, " electrodes fire at once, and the device allows ",
           limits_.max_simultaneous);
  }
  if (period_s < needs_s_)
    refuse("it starts ", 1e6 * period_s, " us after the pulse before, which needs ",
           1e6 * needs_s_ + kPeriodRoundingUs, " us, so the two overlap");
  previous = {previous.number + 1, slot_, offset_s, 1};
}

[[gnu::always_inline]] inline void PulseCheck::check_row(Row row, Previous& previous) {
  Contact& contact = contacts_[static_cast<unsigned>(row.electrode)];
  if (std::abs(row.current_ua) > contact.most_current_ua) {
    if (contact.most_current_ua < 0) refuse("electrode ", row.electrode, " is not in the map");
    refuse(std::abs(row.current_ua), " uA is above the ", contact.most_current_ua,
           " that the map allows electrode ", row.electrode);
  }
  if (checks_levels_) check_level(row, contact);
  check_time(row.offset_s, previous);
  if (contact.last_pulse == previous.number) refuse("its electrode has two pulses at once");
  contact.last_pulse = previous.number;
}

void PulseCheck::check(InFrames slots) {
  // Nearly always, all slots are within their ranges and have the shape of the pulse before.
  if (!has_usual_columns_ || previous_.number == 0 || !usual_ranges_.admit(slots))
    return check_slowly(slots);
  Previous previous = previous_;
  for (std::size_t n = 0; n < slots.frames(); ++n, ++slot_) {
    const float* slot = slots.data() + n * pulse::kBiphasicFields;
    if (slot[pulse::kElectrode] == 0) continue;
    check_row(
        {slot[pulse::kElectrode], slot[pulse::kLevel], slot[pulse::kCurrent], slot[pulse::kOffset]},
        previous);
  }
  previous_ = previous;
}

void PulseCheck::check_slowly(InFrames slots) {
  for (std::size_t n = 0; n < slots.frames(); ++n, ++slot_) {
    const Slot slot = slots.frame(n);
    if (!columns_.has_pulse(slot)) continue;
    check_ranges(slot);
    const PulseShape shape = columns_.shape(slot);
    const bool is_new_shape = previous_.number == 0 || shape != shape_;
    if (is_new_shape) check_shape(shape);
    check_row({columns_.value(slot, pulse::kElectrode, 1), columns_.value(slot, pulse::kLevel),
               columns_.value(slot, pulse::kCurrent), columns_.value(slot, pulse::kOffset)},
              previous_);
    if (is_new_shape) take_shape(shape);
  }
}

void PulseCheck::expect(Range range, float value) const {
  const auto [field, least, most, is_whole] = range;
  if (value >= least && value <= most && (!is_whole || value == std::floor(value))) return;
  if (field == pulse::kOffset)
    refuse("its offset of ", 1e6 * value, " us lies outside its slot of ", 1e6 * slot_s_, " us");
  refuse(pulse::kNames[field], " is ", value, ", not a ", is_whole ? "whole " : "", "number from ",
         least, " to ", most);
}

void PulseCheck::check_ranges(Slot slot) const {
  for (const Range& range : ranges_) {
    if (columns_.has(range.field)) expect(range, columns_.value(slot, range.field));
  }
}

void PulseCheck::check_shape(const PulseShape& shape) const {
  const auto expect_between = [&](pulse::Field field, float value, double least, double most) {
    expect({field, static_cast<float>(least), static_cast<float>(most), false}, value);
  };
  const auto expect_phase = [&](pulse::Field field, float us) {
    expect_between(field, us, limits_.min_phase_us, limits_.max_phase_us);
  };
  const auto expect_gap = [&](pulse::Field field, float us) {
    if (columns_.has(field)) expect_between(field, us, limits_.min_gap_us, limits_.max_gap_us);
  };
  expect_gap(pulse::kGap, shape.gap_us);
  if (!columns_.has(pulse::kWidth)) return;
  expect_phase(pulse::kWidth, shape.width_us);
  expect_phase(pulse::kSecondWidth, shape.second_width_us);
  // The first phase has the largest current, so the limit on that holds for all.
  expect_between(pulse::kSecondCurrent, shape.second_current, -1, 0);
  expect_between(pulse::kThirdCurrent, shape.third_current, -1, 1);
  const bool is_triphasic = shape.third_width_us != 0;
  if (is_triphasic) {
    if (limits_.max_phases < 3) refuse("it has three phases, and the device gives two");
    expect_phase(pulse::kThirdWidth, shape.third_width_us);
    expect_gap(pulse::kSecondGap, shape.second_gap_us);
  } else {
    expect_between(pulse::kSecondGap, shape.second_gap_us, 0, 0);
  }
  constexpr double kRounding = 1e-5;
  if (std::abs(shape.imbalance()) > kRounding)
    refuse("its charge is not balanced: ", 100 * shape.imbalance(),
           "% of the first phase's is left");
  const bool is_even = shape.second_current == -1 && (!is_triphasic || shape.third_current == 1);
  if (!is_even && limits_.asymmetric == 0)
    refuse("its phases differ in current, which the device cannot give");
}

void PulseCheck::take_shape(const PulseShape& shape) {
  if (previous_.electrodes > 1) refuse("it starts together with a pulse of another shape");
  shape_ = shape;
  usual_ranges_.set(pulse::kWidth, shape.width_us, shape.width_us, false);
  usual_ranges_.set(pulse::kGap, shape.gap_us, shape.gap_us, false);
  // A file may leave out widths and gaps. Its pulses then last at least as long as the shortest.
  double duration_us = shape.duration_us();
  if (!columns_.has(pulse::kWidth))
    duration_us += (columns_.has(pulse::kSecondWidth) ? 1 : 2) * limits_.min_phase_us;
  if (!columns_.has(pulse::kGap)) duration_us += limits_.min_gap_us;
  needs_s_ = 1e-6 * (duration_us + limits_.min_pause_us - kPeriodRoundingUs);
}

}  // namespace tonotope
