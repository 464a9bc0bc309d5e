#include "pipeline/feeds/spike_feed.hpp"

#include <algorithm>
#include <cmath>

#include "files/common/spike_rows.hpp"

namespace tonotope {
namespace {

struct FedSpike {
  double time_s;
  std::size_t fibre;
  std::int64_t slot = 0;
};

/// The times are the table's own, or else its first column.
std::vector<FedSpike> spikes_in(const StoredFrames& stored, const Stream& wire) {
  const std::size_t fibres = SpikeRows(wire, stored.name).places_mm().size();
  const bool has_times = !stored.times_s.empty();
  const bool is_table = has_times ? stored.width == 1 && std::ssize(stored.times_s) == stored.frames
                                  : stored.width == 2 || stored.frames == 0;
  if (stored.is_complex || !is_table)
    fail(stored.name, "expected a row for each spike, with the columns time_s and fibre");
  constexpr double kLatestS = 1e6;
  const double earliest_s = std::min(0.0, wire.first_s) - 1 / wire.rate_hz();
  std::vector<FedSpike> spikes;
  std::vector<float> row(stored.width);
  for (std::int64_t n = 0; n < stored.frames; ++n) {
    stored.read(n, row);
    const double time_s = has_times ? stored.times_s[spikes.size()] : row.front();
    const double fibre = row.back();
    if (!(time_s >= earliest_s && time_s <= kLatestS))
      fail(stored.name, "spike ", n + 1, " is at ", time_s, " s, outside the wire's times");
    if (!(fibre >= 0 && fibre < static_cast<double>(fibres) && fibre == std::floor(fibre))) {
      fail(stored.name, "spike ", n + 1, " is on fibre ", fibre, ", but the nerve has fibres 0 to ",
           fibres - 1);
    }
    spikes.push_back({time_s, static_cast<std::size_t>(fibre)});
  }
  return spikes;
}

/// A slot holds one time. Spikes whose slot is taken get the next, with a negative offset.
void give_slots(std::vector<FedSpike>& spikes, const Stream& wire, const std::string& name) {
  constexpr double kRounding = 0.01;  // of a slot
  std::ranges::sort(spikes, {}, [](const FedSpike& s) { return std::pair(s.time_s, s.fibre); });
  FedSpike last{-kLargestValue, 0, -1};
  for (FedSpike& spike : spikes) {
    if (spike.time_s == last.time_s && spike.fibre == last.fibre)
      fail(name, "fibre ", spike.fibre, " fires twice at ", spike.time_s, " s");
    const auto own =
        static_cast<std::int64_t>((spike.time_s - wire.first_s) * wire.rate_hz() + kRounding);
    spike.slot = spike.time_s == last.time_s ? last.slot : std::max(own, last.slot + 1);
    constexpr double kMostLateS = 0.001;
    if (wire.time_s(spike.slot) - spike.time_s > kMostLateS + 1 / wire.rate_hz()) {
      fail(name, "around ", spike.time_s, " s, the spikes have more different times than the ",
           wire.rate_hz(), " a second that the wire can hold");
    }
    last = spike;
  }
}

}  // namespace

Feed spike_feed(const StoredFrames& stored, const Stream& wire) {
  const auto all = std::make_shared<std::vector<FedSpike>>(spikes_in(stored, wire));
  give_slots(*all, wire, stored.name);
  const auto read = [all, wire](std::int64_t first, std::span<float> to) {
    std::ranges::fill(to, 0.0F);
    for (auto at = std::ranges::lower_bound(*all, first, {}, &FedSpike::slot); at != all->end();
         ++at) {
      const std::size_t start = static_cast<std::size_t>(at->slot - first) * wire.width();
      if (start >= to.size()) break;
      to[start] = static_cast<float>(at->time_s - wire.time_s(at->slot));
      to[start + 1 + at->fibre / spikes::kFibresPerValue] +=
          static_cast<float>(1U << at->fibre % spikes::kFibresPerValue);
    }
  };
  const std::int64_t slots = all->empty() ? 0 : all->back().slot + 1;
  return {.name = stored.name, .stream = wire, .frames = slots, .read = read};
}

}  // namespace tonotope
