#include "files/pulses/electrodes.hpp"

namespace tonotope {
namespace {

std::vector<double> electrodes_from_apex(const Stream& pulses) {
  const double most_in_file = pulses.fact(facts::kMostElectrode, 0);
  const std::optional<DeviceProfile> device = DeviceProfile::of(pulses);
  if (device && most_in_file <= static_cast<double>(device->array_size()))
    return device->apical_electrodes(device->array_size());
  const auto usual = static_cast<double>(DeviceProfile::or_nucleus({}).array_size());
  std::vector<double> electrodes;
  for (auto e = static_cast<int>(std::max(usual, most_in_file)); e > 0; --e)
    electrodes.push_back(e);
  return electrodes;
}

std::vector<Electrodes::Row> rows_of_map(const ListenerMap& map) {
  std::vector<Electrodes::Row> rows;
  for (std::size_t i = 0; i < map.electrodes.size(); ++i) {
    Electrodes::Row row{static_cast<int>(map.electrodes[i]), 0, map.t[i], map.c[i]};
    if (map.is_steered()) {
      // A steered electrode lies on the edge between two bands, and gets only a share of T.
      row.centre_hz = i < map.bands.size() ? map.bands[i].low_hz : map.bands.back().high_hz;
      row.t = 0;
    } else if (i < map.bands.size()) {
      row.centre_hz = map.bands[i].centre_hz;
    }
    rows.push_back(row);
  }
  return rows;
}

std::vector<Electrodes::Row> rows_without_map(const Stream& pulses, bool in_microamps) {
  const std::optional<DeviceProfile> device = DeviceProfile::of(pulses);
  const double least = in_microamps ? 0 : pulses.fact(facts::kLeastLevel, 0);
  const double most =
      in_microamps ? pulses.fact(facts::kMostCurrent, device ? device->limits.max_current_ua : 1)
                   : pulses.fact(facts::kMostLevel, kHighestCurrentLevel);
  std::vector<Electrodes::Row> rows;
  for (const double electrode : electrodes_from_apex(pulses))
    rows.push_back({static_cast<int>(electrode), 0, least, most});
  return rows;
}

}  // namespace

Electrodes::Electrodes(const Stream& pulses)
    : columns_(pulses),
      map_(ListenerMap::of(pulses)),
      in_microamps_(map_ ? map_->in_microamps() : !columns_.uses_levels()),
      rows_(map_ ? rows_of_map(*map_) : rows_without_map(pulses, in_microamps_)) {
  // A map may list its electrodes in any order.
  const bool from_apex = DeviceProfile::or_nucleus(pulses).is_numbered_from_apex();
  if (map_)
    std::ranges::sort(rows_, {},
                      [&](const Row& row) { return from_apex ? row.electrode : -row.electrode; });
}

}  // namespace tonotope
