#include "files/pulses/sequence_reader.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "files/pulses/fitting_slots.hpp"
#include "files/pulses/sequence.hpp"

namespace tonotope {
namespace {

enum Field : std::size_t { kElectrode, kMode, kLevel, kWidthUs, kGapUs, kPeriodUs };

std::int64_t period_ns(const double* row) { return std::llround(1000 * row[kPeriodUs]); }

}  // namespace

SequenceReader::SequenceReader(const TablePieces& rows, const std::string& name)
    : Reader(name), rows_(rows), next_(rows_.next()) {
  double least = kHighestCurrentLevel;
  double most = 1;
  double most_electrode = 0;
  Foreign foreign = Foreign::kNo;
  std::int64_t end_ns = 0;
  std::size_t count = 0;
  for (TablePieces::Cursor cursor(rows); const double* row = cursor.next(); ++count) {
    check_row(row, cursor.line());
    slot_ns_ = count == 0 ? period_ns(row) : std::min(slot_ns_, period_ns(row));
    end_ns += period_ns(row);
    constexpr std::int64_t kYearNs = std::int64_t{365} * 86400 * 1'000'000'000;
    if (end_ns > kYearNs) fail(Place::of(name_, cursor.line()), "it lasts more than a year");
    if (row[kLevel] > 0) least = std::min(least, row[kLevel]);
    most = std::max(most, row[kLevel]);
    most_electrode = std::max(most_electrode, row[kElectrode]);
    if (foreign == Foreign::kNo && row[kElectrode] != 0)
      foreign = foreign_phases(row[kWidthUs], row[kGapUs]);
  }
  const std::int64_t slots = (end_ns + slot_ns_ - 1) / slot_ns_;
  announced_ = slots;
  is_sparse_ = static_cast<double>(slots) > affordable_slots(count);
  stream_ = {.kind = "pulses",
             .rate = {1'000'000'000, slot_ns_},
             .columns = {{"electrode"},
                         {"current_level"},
                         {"mode"},
                         {"phase_width_us"},
                         {"phase_gap_us"},
                         {"offset_s"}},
             .facts = {{facts::kLeastLevel, {std::min(least, most)}},
                       {facts::kMostLevel, {most}},
                       {facts::kMostElectrode, {most_electrode}},
                       {facts::kPulsesPerFrame, {pulses_per_frame(rows)}}}};
  if (foreign != Foreign::kNo)
    stream_.facts[facts::kForeignPulses] = {static_cast<double>(foreign)};
}

void SequenceReader::check_row(const double* row, int line) const {
  struct Bounds {
    double least, most;
    bool whole;
  };
  constexpr double kDayUs = 86400e6;
  static constexpr std::array<Bounds, kSequenceFields.size()> kBounds{
      {{0, kMostFileElectrode, true},
       {-100, kMostFileElectrode, true},
       {0, kHighestCurrentLevel, true},
       {0, 1e6, false},
       {0, 1e6, false},
       {1, kDayUs, false}}};
  for (std::size_t column = 0; column < kBounds.size(); ++column) {
    const auto [least, most, whole] = kBounds[column];
    const double value = row[column];
    if (value >= least && value <= most && (!whole || value == std::floor(value))) continue;
    fail(Place::of(name_, line), kSequenceFields[column], ": expected a ", whole ? "whole " : "",
         "number from ", least, " to ", most, ", but found ", value);
  }
}

double SequenceReader::pulses_per_frame(const TablePieces& rows) const {
  std::map<double, std::int64_t> last_ns;
  std::map<std::int64_t, std::size_t> distances{{1, 0}};
  TablePieces::Cursor cursor(rows);
  std::int64_t end_ns = 0;
  for (std::size_t n = 0; n < kSampledPulses; ++n) {
    const double* row = cursor.next();
    if (row == nullptr) break;
    const std::int64_t start_ns = std::exchange(end_ns, end_ns + period_ns(row));
    const auto [last, is_first] = last_ns.try_emplace(row[kElectrode], start_ns);
    if (is_first) continue;
    const std::int64_t distance_ns = start_ns - last->second;
    const std::int64_t nearest_slots = (distance_ns + slot_ns_ / 2) / slot_ns_;
    ++distances[nearest_slots];
    last->second = start_ns;
  }
  const auto commonest =
      std::ranges::max_element(distances, {}, [](const auto& pair) { return pair.second; });
  constexpr std::int64_t kLongestFrameNs = 10'000'000;
  return static_cast<double>(
      std::min(commonest->first, std::max<std::int64_t>(1, kLongestFrameNs / slot_ns_)));
}

std::span<const float> SequenceReader::read(std::size_t frames) {
  const std::int64_t end = std::min(
      *announced_, frames_read_ + static_cast<std::int64_t>(std::min(frames, kWholeBlock)));
  block_.assign(static_cast<std::size_t>(end - frames_read_) * stream_.width(), 0);
  for (; next_ != nullptr && next_ns_ / slot_ns_ < end; next_ = rows_.next()) {
    check_row(next_, rows_.line());  // the file may have changed since it was surveyed
    const std::array slot{next_[kElectrode], next_[kLevel],
                          next_[kMode],      next_[kWidthUs],
                          next_[kGapUs],     1e-9 * static_cast<double>(next_ns_ % slot_ns_)};
    std::ranges::copy(
        slot, &block_[static_cast<std::size_t>(next_ns_ / slot_ns_ - frames_read_) * slot.size()]);
    next_ns_ += period_ns(next_);
  }
  frames_read_ = end;
  return block_;
}

}  // namespace tonotope
