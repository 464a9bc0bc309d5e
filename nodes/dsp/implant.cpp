#include "dsp/implant.hpp"

#include "dsp/awaited_fit.hpp"

#include <algorithm>
#include <cmath>

namespace tonotope::dsp {

DeviceProfile device_of(const Setup& setup) {
  const std::optional<DeviceProfile> device = DeviceProfile::of(setup.in());
  if (!device)
    refuse("device",
           "no implant is named; pass the input through a profile such as devices/nucleus");
  return *device;
}

std::vector<double> read_electrodes(const Setup& setup, const DeviceProfile& device,
                                    std::size_t count) {
  if (count > device.array_size())
    refuse("array_size device electrodes band_edges_hz", count,
           " electrodes are needed, but the device has ", device.array_size(),
           "; list fewer electrodes, or raise array_size");
  if (!setup.has("electrodes")) return device.apical_electrodes(count);
  std::vector<double> electrodes = setup.numbers("electrodes");
  if (electrodes.size() != count)
    refuse("electrodes", "expected ", count, " electrodes, but found ", electrodes.size());
  for (const double electrode : electrodes) {
    if (electrode != std::floor(electrode) || electrode > static_cast<double>(device.array_size()))
      refuse("electrodes device", "expected electrodes from 1 to ", device.array_size(),
             ", but found ", electrode);
    if (std::ranges::count(electrodes, electrode) > 1)
      refuse("electrodes", "electrode ", electrode, " is listed twice");
  }
  return electrodes;
}

std::vector<double> read_map_electrodes(const Setup& setup, const DeviceProfile& device,
                                        std::size_t count) {
  std::vector<double> electrodes = read_electrodes(setup, device, count);
  const bool from_apex = device.is_numbered_from_apex();
  const auto turn = std::ranges::adjacent_find(
      electrodes, [&](double lower, double higher) { return (lower < higher) != from_apex; });
  if (turn != electrodes.end()) {
    setup.warn_about("electrodes", "electrode ", turn[0], " gets lower frequencies than electrode ",
                     turn[1],
                     ", but lies nearer the base. The list starts with the lowest frequency, so "
                     "the cochlea's order is ",
                     from_apex ? "rising" : "falling", " numbers, from electrode ",
                     device.apical_electrodes(1).front(), " at the apex");
  }
  return electrodes;
}

void check_current(const DeviceProfile& device, const char* blamed, double current_ua) {
  if (current_ua <= device.largest_current_ua()) return;
  refuse(blamed, "the device gives at most ", device.largest_current_ua(), " uA, not ", current_ua);
}

void check_level(const DeviceProfile& device, CurrentLaw law, const char* blamed, double level) {
  const double highest = law.highest_level(device.limits.max_current_ua);
  if (level <= highest) return;
  refuse(blamed, "the device gives at most ", device.limits.max_current_ua,
         " uA, which allows level ", highest, ", not ", level);
}

void check_phases(const DeviceProfile& device, double width_us, double gap_us) {
  const DeviceProfile::Limits& limits = device.limits;
  if (width_us < limits.min_phase_us || width_us > limits.max_phase_us)
    refuse("phase_width_us device", "the device gives phases of ", limits.min_phase_us, " to ",
           limits.max_phase_us, " us, not ", width_us);
  if (gap_us < limits.min_gap_us || gap_us > limits.max_gap_us)
    refuse("phase_gap_us device", "the device gives gaps of ", limits.min_gap_us, " to ",
           limits.max_gap_us, " us, not ", gap_us);
}

void declare_thresholds(Declaration& node, double t_ua, double m_ua) {
  node.numbers("t_levels_ua")
      .by_default(t_ua)
      .range(0, 1e5)
      .unit("uA")
      .about("Thresholds: one for all electrodes, or one each from the apex on.");
  node.numbers("m_levels_ua")
      .by_default(m_ua)
      .range(0, 1e5)
      .unit("uA")
      .about("Most comfortable levels: one for all electrodes, or one each.");
}

ListenerMap read_thresholds(const Setup& setup, const std::vector<double>& electrodes,
                            const std::vector<Column>& bands) {
  ListenerMap map{.unit = ListenerMap::Unit::kMicroamps,
                  .electrodes = electrodes,
                  .t = setup.each("t_levels_ua", electrodes.size(), "electrodes"),
                  .c = setup.each("m_levels_ua", electrodes.size(), "electrodes"),
                  .bands = bands};
  make_way_for_fit(setup, map);
  map.ceilings = map.c;
  check_t_below_c(map, "t_levels_ua m_levels_ua");
  return map;
}

void make_way_for_fit(const Setup& setup, ListenerMap& map) {
  const AwaitedFit fit = AwaitedFit::of(setup.in(), map.in_microamps());
  if (!fit.fits_c) return;
  const double most_ua = DeviceProfile::or_nucleus(setup.in()).largest_current_ua();
  const double highest = map.in_microamps() ? most_ua : map.law.highest_level(most_ua);
  for (double& c : map.c) c = fit.has_t ? highest : std::min(c, highest);
}

void check_t_below_c(const ListenerMap& map, const char* blamed) {
  for (std::size_t i = 0; i < map.electrodes.size(); ++i) {
    if (map.t[i] <= map.c[i]) continue;
    if (map.in_microamps())
      refuse(blamed, "on electrode ", map.electrodes[i], ", T is ", map.t[i],
             " uA, which is above M, ", map.c[i], " uA");
    refuse(blamed, "on electrode ", map.electrodes[i], " (channel ", i + 1, "), T is ", map.t[i],
           ", which is above C, ", map.c[i]);
  }
}

void PulseMaker::declare(Declaration& node) {
  node.number("phase_width_us", 25).range(0.1, 1e5).unit("us").about("The width of each phase.");
  node.number("phase_gap_us")
      .range(0, 1e5)
      .unit("us")
      .about("The gap between the phases; without this, the shortest that the device allows.");
}

PulseMaker::PulseMaker(Setup& setup, double period_us, const std::optional<ListenerMap>& map)
    : device_(device_of(setup)), law_(device_.law()) {
  const DeviceProfile::Limits& limits = device_.limits;
  const double width_us = setup.number("phase_width_us");
  const double gap_us =
      setup.has("phase_gap_us") ? setup.number("phase_gap_us") : limits.min_gap_us;
  check_phases(device_, width_us, gap_us);
  constexpr double kRoundingUs = 1e-6;
  const double needed_us = 2 * width_us + gap_us + limits.min_pause_us;
  if (period_us + kRoundingUs < needed_us)
    refuse("phase_width_us phase_gap_us rate_hz sample_rate_hz slot_rate_hz timed_channels device",
           "the pulses do not fit: one starts every ", period_us, " us, but two phases of ",
           width_us, " us, a gap of ", gap_us, " us and a pause of ", limits.min_pause_us,
           " us need ", needed_us, " us; lower the rate or the phase width");
  setup.out().facts[facts::kPulseTiming] = {width_us, gap_us, period_us};
  if (device_.has_levels()) law_.attach_to(setup.out());
  width_us_ = static_cast<float>(width_us);
  gap_us_ = static_cast<float>(gap_us);
  ceilings_.assign(device_.array_size() + 1, ceiling_at(device_.largest_current_ua()));
  if (!map || !map->in_microamps()) return;
  for (std::size_t i = 0; i < map->electrodes.size(); ++i) {
    const auto electrode = static_cast<std::size_t>(map->electrodes[i]);
    if (electrode < ceilings_.size()) ceilings_[electrode] = ceiling_at(map->ceilings[i]);
  }
}

PulseMaker::Ceiling PulseMaker::ceiling_at(double current_ua) const {
  return {static_cast<float>(current_ua), law_.highest_level(current_ua)};
}

void PulseMaker::round_to_level(float* slot) {
  const float current_ua = slot[pulse::kCurrent];
  const auto electrode = static_cast<unsigned>(slot[pulse::kElectrode]);
  const Ceiling& ceiling = ceilings_[electrode < ceilings_.size() ? electrode : 0];
  double level = law_.nearest_level(std::abs(current_ua));
  // A current that is too large before rounding is not clipped, but left for the check to refuse.
  if (std::abs(current_ua) <= ceiling.current_ua) level = std::min(level, ceiling.level);
  if (current_ua != 0 && level == 0) ++too_weak_;
  slot[pulse::kLevel] = static_cast<float>(level);
  slot[pulse::kCurrent] = std::copysign(static_cast<float>(law_.current_at(level)), current_ua);
}

void PulseMaker::report(const Report& report) const {
  if (too_weak_ == 0) return;
  report.warn(text(too_weak_, " pulses are weaker than the device's lowest level, ",
                   text<3>(law_.current_at(1)), " uA, and so are idle"));
}

PulseColumns whole_pulses(const Setup& setup) {
  const std::vector<Column>& columns = setup.real_in().columns;
  for (std::size_t field = 0; field < pulse::kBiphasicFields; ++field) {
    if (field >= columns.size() || columns[field].name != pulse::kNames[field])
      refuse("", "expected the pulses of a strategy, whose column ", field + 1, " is ",
             pulse::kNames[field]);
  }
  return PulseColumns(setup.in());
}

}  // namespace tonotope::dsp
