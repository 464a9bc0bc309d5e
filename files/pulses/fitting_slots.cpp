#include "files/pulses/fitting_slots.hpp"

#include <algorithm>
#include <deque>
#include <numeric>
#include <tonotope/core/error.hpp>

#include "files/common/simple_rate.hpp"

namespace tonotope {
namespace {

constexpr double kUsualFrameS = 1e-3;

/// The commonest time between pulses on one electrode.
double commonest_interval_s(const PulseList& pulses) {
  constexpr double kShortestS = 50e-6, kLongestS = 10e-3;
  constexpr double kAlike = 1.02;  // rounded times make equal intervals differ
  ElectrodeIntervals electrodes;
  std::vector<double> intervals;
  pulses.for_each(
      [&](const TimedPulse& row) {
        if (const double s = electrodes.before(row); std::isfinite(s)) intervals.push_back(s);
      },
      kSampledPulses);
  if (intervals.empty()) return kUsualFrameS;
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

/// The slots in a frame that leave room for every pulse before the next is due.
double roomy_slots(const PulseList::Survey& survey, double frame_s) {
  constexpr double kShortestS = 2e-6;  // pulses that are closer still wait for a slot
  constexpr double kRoundingS = 2e-9;  // of the times that we write
  const double slot_s = std::min(survey.least_room_s, frame_s / survey.most_together);
  return std::ceil(frame_s / (std::max(slot_s, kShortestS) + kRoundingS));
}

/// With this many slots in a frame, no pulse waits a whole frame for one.
double most_pulses_within(const PulseList& pulses, double frame_s) {
  std::deque<double> times_s;
  std::size_t most = 0;
  pulses.for_each([&](const TimedPulse& row) {
    times_s.push_back(row.time_s);
    while (times_s.front() < row.time_s - frame_s) times_s.pop_front();
    most = std::max(most, times_s.size());
  });
  return static_cast<double>(most);
}

/// Frames start with the first pulse. Uneven pulses get a margin, so that a slightly early one does
/// not leave its own frame empty.
double start_of_frames_s(const PulseList& pulses, double frame_s, double slot_s) {
  double start_s = pulses.survey().first_s;
  bool is_even = true;
  pulses.for_each(
      [&](const TimedPulse& row) { is_even = is_even && is_on_grid(row.time_s - start_s, slot_s); },
      kSampledPulses);
  if (!is_even) start_s -= slot_s / 2;
  if (start_s > 0) start_s -= frame_s * std::ceil((start_s - kSameTimeS) / frame_s);
  return start_s;
}

}  // namespace

Stream fitting_slots(const PulseList& pulses) {
  const PulseList::Survey& survey = pulses.survey();
  if (survey.count == 0) fail(pulses.name(), "it holds no pulses");
  const double duration_s = survey.last_s - std::min(0.0, survey.first_s);
  const double affordable = affordable_slots(survey.count);
  double interval_s = commonest_interval_s(pulses);
  if (duration_s / interval_s > affordable) interval_s *= std::ceil(kUsualFrameS / interval_s);
  const Ratio frame_rate = simple_rate(1 / interval_s);
  const double frame_s = 1 / frame_rate.value();

  double slots = roomy_slots(survey, frame_s);
  const double start_s = start_of_frames_s(pulses, frame_s, frame_s / slots);
  // A few close pulses must not fill a long silence with short slots. They take the next ones.
  if (slots * duration_s / frame_s > affordable) {
    const double needed = most_pulses_within(pulses, frame_s);
    slots = std::min(slots, std::max(needed, std::floor(affordable * frame_s / duration_s)));
  }
  return {.kind = "pulses",
          .rate = frame_rate * Ratio(static_cast<std::int64_t>(slots)),
          .columns = {},
          .facts = {{facts::kPulsesPerFrame, {slots}}},
          .first_s = start_s,
          .delay_s = std::max(0.0, -start_s)};
}

}  // namespace tonotope
