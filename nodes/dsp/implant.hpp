#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <tonotope/kit/block.hpp>
#include <tonotope/kit/declaration.hpp>
#include <tonotope/kit/setup.hpp>
#include <tonotope/listener_map.hpp>
#include <tonotope/pulses.hpp>
#include <vector>

/// What the nodes that make or change pulses check before a run.
namespace tonotope::dsp {

/// The device that the first input carries, which is refused if it has none.
DeviceProfile device_of(const Setup& setup);

/// The parameter `electrodes`, or without it the `count` most apical ones.
std::vector<double> read_electrodes(const Setup& setup, const DeviceProfile& device,
                                    std::size_t count);

/// The same for a map, whose channels rise in frequency: warns unless they run from apex to base.
std::vector<double> read_map_electrodes(const Setup& setup, const DeviceProfile& device,
                                        std::size_t count);

/// Refuses a current that the device cannot give.
void check_current(const DeviceProfile& device, const char* blamed, double current_ua);
/// The same for a current level.
void check_level(const DeviceProfile& device, CurrentLaw law, const char* blamed, double level);
/// The same for the width of a phase and the gap after it.
void check_phases(const DeviceProfile& device, double width_us, double gap_us);

void declare_thresholds(Declaration& node, double t_ua, double m_ua);
/// The map in microamps that those parameters give these electrodes. Its ceilings are its M levels.
ListenerMap read_thresholds(const Setup& setup, const std::vector<double>& electrodes,
                            const std::vector<Column>& bands);

/// If the C levels will be fitted later, moves them clear of the T levels and the ceiling.
void make_way_for_fit(const Setup& setup, ListenerMap& map);

/// Refuses a map with a T level above its C level.
void check_t_below_c(const ListenerMap& map, const char* blamed);

/// Fills slots with symmetric biphasic pulses that a device can give.
class PulseMaker {
 public:
  static void declare(Declaration& node);

  /// Refuses pulses that do not fit if one starts every `period_us`. Sets kPulseTiming, and
  /// kCurrentLaw if the device has levels.
  PulseMaker(Setup& setup, double period_us, const std::optional<ListenerMap>& map);

  using Slot = std::array<float, pulse::kBiphasicFields>;

  /// A pulse that has no current yet.
  Slot idle(float electrode, float channel, float offset_s) const {
    return {electrode, 0, 0, channel, pulse::kMonopolar, width_us_, gap_us_, offset_s};
  }

  /// On a device with current levels, the current is rounded to the nearest level, but never up
  /// past the ceiling of the map or of the device.
  void set_current(float current_ua, float* slot) {
    slot[pulse::kCurrent] = current_ua;
    if (device_.has_levels()) round_to_level(slot);
  }

  void make(float electrode, float current_ua, float channel, float offset_s, float* slot) {
    std::ranges::copy(idle(electrode, channel, offset_s), slot);
    set_current(current_ua, slot);
  }

  /// Warns of currents that were too weak for the lowest level.
  void report(const Report& report) const;

 private:
  struct Ceiling {
    float current_ua;
    double level;
  };

  Ceiling ceiling_at(double current_ua) const;
  void round_to_level(float* slot);

  DeviceProfile device_;
  CurrentLaw law_;
  std::vector<Ceiling> ceilings_;  // by electrode; 0 stands for any that the device lacks
  float width_us_, gap_us_;
  std::size_t too_weak_ = 0;
};

/// The columns of the first input, which is refused unless it has those of a strategy's pulses.
PulseColumns whole_pulses(const Setup& setup);

}  // namespace tonotope::dsp
