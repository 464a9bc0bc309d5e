#include "files/pulses/pulse_list.hpp"

#include <algorithm>

#include "files/pulses/pulse_rows.hpp"
#include "files/pulses/sequence.hpp"

namespace tonotope {

Foreign foreign_phases(std::optional<double> width_us, std::optional<double> gap_us) {
  static const DeviceProfile::Limits nucleus = DeviceProfile::or_nucleus({}).limits;
  if (width_us && (*width_us < nucleus.min_phase_us || *width_us > nucleus.max_phase_us))
    return Foreign::kWidth;
  if (gap_us && (*gap_us < nucleus.min_gap_us || *gap_us > nucleus.max_gap_us))
    return Foreign::kGap;
  return Foreign::kNo;
}

bool PulseList::Cursor::next(TimedPulse& pulse) {
  if (!list_->sorted_.empty()) {
    if (index_ == list_->sorted_.size()) return false;
    pulse = list_->sorted_[index_++];
    return true;
  }
  while (const double* cells = rows_.next()) {
    read_row(cells, pulse);
    list_->check(pulse);
    if (pulse.values[pulse::kElectrode] != 0) return true;
  }
  return false;
}

void PulseList::Cursor::read_row(const double* cells, TimedPulse& pulse) {
  pulse = {cells[list_->timing_column_], {}, rows_.line(), index_++};
  for (std::size_t field = 0; field < pulse::kFields; ++field) {
    if (const auto& column = list_->columns_[field])
      pulse.values[field] = static_cast<float>(cells[*column]);
  }
  if (!list_->has_periods_) return;
  const double period_s = 1e-6 * cells[list_->timing_column_], slot_s = list_->slot_s_;
  if (!(period_s >= 0)) fail(list_->place_of(pulse), "periods_us: expected 0 or more");
  pulse.time_s = list_->start_s_ + slots_ * slot_s;
  slots_ += is_on_grid(period_s, slot_s) ? std::round(period_s / slot_s) : period_s / slot_s;
  // The rounding of periods around a pulse between two slots must not add up to a drift.
  constexpr int kMostBetween = 4;
  periods_off_grid_ = std::min(periods_off_grid_ + 1, kMostBetween + 1);
  const double allowed_s = periods_off_grid_ <= kMostBetween ? periods_off_grid_ * kSameTimeS : 0;
  if (!is_on_grid(slots_ * slot_s, slot_s, allowed_s)) return;
  slots_ = std::round(slots_);
  periods_off_grid_ = 0;
}

PulseList::PulseList(TablePieces rows, std::string name, const Stream& clock)
    : rows_(std::move(rows)),
      name_(std::move(name)),
      has_periods_(is_sequence(rows_)),
      start_s_(clock.first_s),
      slot_s_(1 / clock.rate_hz()) {
  const auto column_titled = [&](std::string_view title) -> std::optional<std::size_t> {
    const auto found = std::ranges::find(rows_.columns(), title);
    if (found == rows_.columns().end()) return std::nullopt;
    return static_cast<std::size_t>(found - rows_.columns().begin());
  };
  for (std::size_t field = 0; field < pulse::kFields; ++field) {
    if (field != pulse::kOffset) columns_[field] = column_titled(pulse::kNames[field]);
  }
  for (std::size_t i = 0; has_periods_ && i < kSequenceColumns.size(); ++i)
    columns_[kSequenceColumns[i]] = column_titled(kSequenceFields[i]);
  timing_column_ = column_titled(has_periods_ ? "periods_us" : "time_s").value();
  if (take_survey()) return;
  sort_in_memory();
  take_survey();
}

void PulseList::check(const TimedPulse& row) const {
  const auto expect = [&](const char* title, double value, double least, double most) {
    if (value >= least && value <= most) return;
    fail(place_of(row), title, ": expected a number from ", least, " to ", most, ", but found ",
         value);
  };
  constexpr double kEarliestS = -1000, kDayS = 86400, kMostCurrentUa = 1e5;
  expect("time_s", row.time_s, kEarliestS, kDayS);
  expect("current_level", row.values[pulse::kLevel], 0, kHighestCurrentLevel);
  expect("current_ua", row.values[pulse::kCurrent], -kMostCurrentUa, kMostCurrentUa);
  const float electrode = row.values[pulse::kElectrode];
  // In a file, an electrode 0 with a current is counted from 0, and would be lost as an empty slot.
  const bool is_idle = row.values[pulse::kLevel] == 0 && row.values[pulse::kCurrent] == 0;
  expect("electrode", electrode, is_idle ? 0 : 1, kMostFileElectrode);
  if (electrode != static_cast<float>(row.electrode()))
    fail(place_of(row), "electrode: expected a whole number, but found ", electrode);
  for (std::size_t field = pulse::kChannel; field < pulse::kFields; ++field) {
    if (columns_[field])
      expect(pulse::kNames[field], row.values[field], -kLargestValue, kLargestValue);
  }
}

Foreign PulseList::foreign_form(const TimedPulse& row) const {
  const auto given = [&](pulse::Field field) {
    return has(field) ? std::optional<double>(row.values[field]) : std::nullopt;
  };
  const bool has_other_shape = row.values[pulse::kCurrent] < 0 ||
                               row.values[pulse::kThirdWidth] != 0 ||
                               given(pulse::kSecondCurrent).value_or(-1) != -1;
  return std::max(foreign_phases(given(pulse::kWidth), given(pulse::kGap)),
                  has_other_shape ? Foreign::kShape : Foreign::kNo);
}

bool PulseList::take_survey() {
  Survey found;
  ElectrodeIntervals intervals;
  double together = 0;
  float sign = 0;  // of the last current at this instant
  bool has_level = false, has_current = false;
  Cursor cursor(*this);
  for (TimedPulse row{}; cursor.next(row); ++found.count) {
    if (found.count == 0) found.first_s = found.last_s = row.time_s;
    const double gap_s = row.time_s - std::exchange(found.last_s, row.time_s);
    if (gap_s < 0) return false;
    if (intervals.before(row) <= kSameTimeS) {
      fail(place_of(row), "electrode ", row.electrode(), " has two pulses at ", row.time_s,
           " s; were the times saved with too few digits?");
    }
    if (gap_s > kSameTimeS) {
      found.least_room_s = std::min(found.least_room_s, gap_s / together);
      together = 0;
      sign = 0;
    }
    together += 1;
    found.most_together = std::max(found.most_together, together);
    const float current_ua = row.values[pulse::kCurrent];
    found.has_opposite_currents = found.has_opposite_currents || sign * current_ua < 0;
    if (current_ua != 0) sign = std::copysign(1.0F, current_ua);
    has_level = has_level || row.values[pulse::kLevel] > 0;
    has_current = has_current || std::abs(current_ua) > kCic3.level_0_ua;
    found.foreign = std::max(found.foreign, foreign_form(row));
  }
  found.lacks_levels = has(pulse::kLevel) && !has_level && has_current;
  if (found.lacks_levels) found.foreign = Foreign::kNoLevels;
  if (found.most_together > 1) found.foreign = std::max(found.foreign, Foreign::kSimultaneous);
  survey_ = found;
  return true;
}

void PulseList::sort_in_memory() {
  constexpr std::size_t kMostSorted = 20'000'000;
  std::vector<TimedPulse> pulses;
  for_each([&](const TimedPulse& row) {
    if (pulses.size() == kMostSorted)
      fail(name_, "a file of more than ", kMostSorted, " pulses must be sorted by time");
    pulses.push_back(row);
  });
  std::ranges::stable_sort(pulses, {}, &TimedPulse::time_s);
  sorted_ = std::move(pulses);
}

std::string PulseList::place_of(const TimedPulse& pulse) const {
  return pulse.line > 0 ? text(name_, ":", pulse.line) : text(name_, ", pulse ", pulse.index + 1);
}

}  // namespace tonotope
