#include "files/pulses/rounded_times.hpp"

#include <algorithm>
#include <tonotope/core/error.hpp>

namespace tonotope {

RoundedTimes::RoundedTimes(const PulseList& pulses) : pulses_(pulses) {
  constexpr int kFinestDecimals = 9;
  pulses.for_each(
      [&](const TimedPulse& row) {
        std::int64_t rest = std::llround(std::abs(row.time_s) * 1e9);
        if (rest == 0) return;
        int decimals = kFinestDecimals, digits = 0;
        for (; rest % 10 == 0; rest /= 10) --decimals;
        for (; rest > 0; rest /= 10) ++digits;
        decimals_ = std::max(decimals_, decimals);
        digits_ = std::max(digits_, digits);
      },
      kSampledPulses);
}

double RoundedTimes::step_s(double time_s) const {
  const double whole_digits = std::floor(std::log10(std::abs(time_s))) + 1;
  return std::pow(10, std::max<double>(-decimals_, whole_digits - digits_));
}

bool RoundedTimes::may_be_rounded() const {
  constexpr std::size_t kLeastPulses = 50;  // fewer may fit any pattern by chance
  constexpr int kMostDigits = 8;
  const PulseList::Survey& survey = pulses_.survey();
  return pulses_.has_times() && survey.count >= kLeastPulses && digits_ <= kMostDigits &&
         step_s(survey.last_s) > 2 * kSameTimeS;
}

bool RoundedTimes::come_from(const Stream& wire) const {
  const double slot_s = 1 / wire.rate_hz();
  if (!may_be_rounded() || step_s(pulses_.survey().last_s) >= slot_s) return false;
  bool are_near = true, are_exact = true;
  pulses_.for_each([&](const TimedPulse& row) {
    const double since_s = row.time_s - wire.first_s;
    are_near = are_near && is_on_grid(since_s, slot_s, step_s(row.time_s) / 2 + kSameTimeS);
    are_exact = are_exact && is_on_grid(since_s, slot_s);
  });
  return are_near && !are_exact;
}

std::optional<std::string> RoundedTimes::warning() const {
  if (!may_be_rounded()) return std::nullopt;
  const PulseList::Survey& survey = pulses_.survey();
  // Pulses that fill every slot of a steady wire are exact, however few digits their times need.
  const double mean_gap_s =
      (survey.last_s - survey.first_s) / static_cast<double>(survey.count - 1);
  if (std::abs(mean_gap_s - survey.least_room_s) < 1e-12 && survey.most_together == 1)
    return std::nullopt;
  ElectrodeIntervals intervals;
  std::vector<double> earlier_s(kMostFileElectrode + 1);
  std::size_t wavering = 0;
  pulses_.for_each([&](const TimedPulse& row) {
    const double interval_s = intervals.before(row), step = step_s(row.time_s);
    const double change_s = interval_s - std::exchange(earlier_s[row.electrode()], interval_s);
    if (step > 2 * kSameTimeS && std::abs(std::abs(change_s) - step) < kSameTimeS) ++wavering;
  });
  constexpr std::size_t kLeastWavering = 10, kOneIn = 50;
  if (wavering < std::max(kLeastWavering, survey.count / kOneIn)) return std::nullopt;
  return text(pulses_.name(), ": its times look rounded to ", 1e6 * step_s(survey.last_s),
              " us, and are used as they are; if so, save them again with 9 decimals");
}

}  // namespace tonotope
