#include "vocoder/listener_map.hpp"

#include <tonotope/pulse_file.hpp>
#include <tonotope/pulses.hpp>

#include "dsp/bands.hpp"
#include "dsp/implant.hpp"

namespace tonotope {
namespace {

/// The level of each channel, or else the extreme that the file's reader saw.
std::vector<double> levels_or_guess(const Setup& setup, const char* name, std::size_t channels,
                                    double guess) {
  if (setup.has(name)) return setup.each(name, channels, "electrodes");
  setup.warn("no ", name, " are given, so ", guess, " is assumed; name the listener's map with -p");
  return std::vector(channels, guess);
}

}  // namespace

void warn_of_foreign_pulses(const Setup& setup) {
  if (const std::string reason = why_device_is_needed(setup.in()); !reason.empty())
    setup.warn(reason, ", yet electrode 1 is taken for the most basal; if it is not, set device ",
               "or electrodes");
}

void declare_listener_map(Declaration& node) {
  node.numbers("t_levels")
      .range(0, 255)
      .about("Thresholds; without them, the lowest level in the file.");
  node.numbers("c_levels")
      .range(0, 255)
      .about("Comfortable levels; without them, the highest level in the file.");
  node.number("volume_percent", 100)
      .range(0, 100)
      .unit("%")
      .about("The share of the range from T to C that was used.");
  node.number("sample_rate_hz", 16000)
      .range(100, 1e6)
      .unit("Hz")
      .about("The rate that the frequency table refers to.");
  dsp::declare_bands(node);
}

ListenerMap assume_listener_map(const Setup& setup) {
  constexpr double kLowestLevel = 1, kHighestLevel = 255;
  const std::optional<DeviceProfile> device = DeviceProfile::of(setup.in());
  if (device ? !device->has_levels() : !PulseColumns(setup.in()).uses_levels())
    refuse("device", "these pulses are in microamps and carry no map; give them to the strategy ",
           "that made them, as in: tonotope run hires120 -i pulses=FILE -o sound.wav");
  ListenerMap map{.electrodes = setup.numbers("electrodes"),
                  .bands = dsp::read_bands(setup, setup.number("sample_rate_hz")),
                  .volume = setup.number("volume_percent") / 100,
                  .law = CurrentLaw::of(setup.in())};
  const std::size_t channels = map.bands.size();
  const std::size_t last_electrode = std::max(dsp::kMostStandardBands, channels);
  const bool counts_from_apex = device && device->is_numbered_from_apex();
  for (std::size_t c = 0; c < channels && !setup.has("electrodes"); ++c)
    map.electrodes.push_back(static_cast<double>(counts_from_apex ? c + 1 : last_electrode - c));
  if (!setup.has("electrodes")) warn_of_foreign_pulses(setup);
  map.t = levels_or_guess(setup, "t_levels", channels,
                          setup.in().fact(facts::kLeastLevel, kLowestLevel));
  map.c = levels_or_guess(setup, "c_levels", channels,
                          setup.in().fact(facts::kMostLevel, kHighestLevel));
  map.ceilings = map.c;
  dsp::check_t_below_c(map, "t_levels c_levels");
  return map;
}

}  // namespace tonotope
