#include "files/pulses/electrodes.hpp"

namespace tonotope {
namespace {

std::vector<double> numbers_of(const Stream& stream, const Fact& fact) {
  const auto found = stream.facts.find(fact);
  return found != stream.facts.end() ? found->second : std::vector<double>{};
}

std::vector<double> electrodes_from_apex(const Stream& pulses) {
  if (pulses.facts.contains(facts::kElectrodes)) return pulses.facts.at(facts::kElectrodes);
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

}  // namespace

Electrodes::Electrodes(const Stream& pulses)
    : columns_(pulses),
      has_map_(pulses.facts.contains(facts::kCLevels) || pulses.facts.contains(facts::kMCurrents)),
      in_microamps_(has_map_ ? pulses.facts.contains(facts::kMCurrents) : !columns_.uses_levels()) {
  const std::vector<double> electrodes = electrodes_from_apex(pulses),
                            bands = numbers_of(pulses, facts::kBands),
                            t = numbers_of(pulses,
                                           in_microamps_ ? facts::kTCurrents : facts::kTLevels),
                            c = numbers_of(pulses,
                                           in_microamps_ ? facts::kMCurrents : facts::kCLevels);
  // A steered electrode lies on the edge between two bands, and gets only a share of T.
  is_steered_ = has_map_ && bands.size() + 3 == 3 * electrodes.size() && !bands.empty();
  const std::optional<DeviceProfile> device = DeviceProfile::of(pulses);
  const double least = in_microamps_ ? 0 : pulses.fact(facts::kLeastLevel, 0);
  const double most =
      in_microamps_ ? pulses.fact(facts::kMostCurrent, device ? device->limits.max_current_ua : 1)
                    : pulses.fact(facts::kMostLevel, kHighestCurrentLevel);
  for (std::size_t i = 0; i < electrodes.size(); ++i) {
    Row& row = rows_.emplace_back(Row{static_cast<int>(electrodes[i]), 0, least, most});
    if (is_steered_) row.centre_hz = bands[std::min(3 * i, bands.size() - 1)];
    if (!is_steered_ && 3 * i + 1 < bands.size()) row.centre_hz = bands[3 * i + 1];
    if (!is_steered_ && i < t.size()) row.t = t[i];
    if (i < c.size()) row.c = c[i];
  }
}

}  // namespace tonotope
