#include "pitch/f0_track.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace tonotope {
namespace {

/// The longest hop of any pitch tracker. Rows that lie farther apart are taken as the breakpoints
/// of a contour.
constexpr double kLongestHopS = 0.065;

std::vector<double> steps_between(const std::vector<F0Track::Row>& rows) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < rows.size(); ++i)
    steps.push_back(rows[i].time_s - rows[i - 1].time_s);
  return steps;
}

/// Estimates the hop as the lower quartile of the steps, which is robust to pauses and to a few
/// close rows.
double usual_step(std::vector<double> steps) {
  if (steps.empty()) return 0;
  std::ranges::sort(steps);
  return steps[steps.size() / 4];
}

/// Whether the steps are those of a tracker's frames, of which some may be left out.
bool lie_on_a_grid(const std::vector<double>& steps, double hop_s) {
  constexpr double kRoundingS = 0.0011;  // times are often written to the millisecond
  const double slack_s = std::min(kRoundingS, 0.4 * hop_s);
  const auto is_hop = [&](double step) { return std::abs(step - hop_s) <= slack_s; };
  const auto are_hops = [&](double step, double next) { return is_hop(step) && is_hop(next); };
  return std::ranges::adjacent_find(steps, are_hops) != steps.end() &&
         std::ranges::all_of(
             steps, [&](double step) { return is_hop(step) || step >= 2 * hop_s - slack_s; });
}

}  // namespace

bool F0Track::has_unvoiced_rows() const {
  return std::ranges::any_of(rows, [](const Row& row) { return row.hz <= 0; });
}

bool F0Track::seems_in_milliseconds() const {
  if (std::ranges::adjacent_find(rows, std::not_equal_to{}, &Row::hz) == rows.end() &&
      rows.size() <= 2)
    return false;  // a constant that is held for long
  constexpr double kLongTrack = 100, kLongStep = 5, kOneStep = 0.999;
  const double step = usual_step(steps_between(rows));
  const double span = rows.back().time_s - rows.front().time_s;
  return (step >= kOneStep && span >= kLongTrack) || (step >= kLongStep && rows.size() > 2);
}

void F0Track::mark_pauses() {
  const std::vector<double> steps = steps_between(rows);
  const double hop_s = usual_step(steps);
  if (hop_s <= 0 || hop_s > kLongestHopS) return;
  const bool gaps_are_pauses = !has_unvoiced_rows() && lie_on_a_grid(steps, hop_s);
  constexpr double kLongGapS = 0.1, kLongGapHops = 5, kOverOneHop = 1.5;
  const double gap_s =
      gaps_are_pauses ? kOverOneHop * hop_s : std::max(kLongGapS, kLongGapHops * hop_s);
  std::vector<std::size_t> gaps;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i] > gap_s && (rows[i].hz > 0 || rows[i + 1].hz > 0)) gaps.push_back(i);
  }
  if (gaps.empty()) return;
  const std::string where =
      text("there are no rows between ", rows[gaps[0]].time_s, " and ", rows[gaps[0] + 1].time_s,
           " s", gaps.size() > 1 ? text(" (", gaps.size(), " such gaps)") : "");
  if (!gaps_are_pauses) {
    return remark(Severity::kWarning, where,
                  ", so the F0 runs on; for a pause, put a row of 0 Hz at each of its ends");
  }
  remark(Severity::kNote, where, "; that is taken as unvoiced");
  std::vector<Row> marked;
  if (rows[0].time_s >= hop_s) marked.push_back({rows[0].time_s - hop_s, 0});
  for (std::size_t i = 0; i < rows.size(); ++i) {
    marked.push_back(rows[i]);
    if (!std::ranges::binary_search(gaps, i)) continue;
    const double edge_s = std::min(hop_s, steps[i] / 2);
    marked.push_back({rows[i].time_s + edge_s, 0});
    marked.push_back({std::max(rows[i + 1].time_s - edge_s, marked.back().time_s), 0});
  }
  rows = std::move(marked);
}

}  // namespace tonotope
