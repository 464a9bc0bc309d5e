#include <array>
#include <tonotope/kit.hpp>

#include "dsp/implant.hpp"

namespace tonotope {
namespace {

class CurrentLevels {
 public:
  static void declare(Declaration& node) {
    node.name("current-levels")
        .about(
            "Maps magnitudes to biphasic pulses between a listener's T and C levels. A magnitude "
            "of 0 gives an idle pulse, which keeps its time and has level 0. Without a device node "
            "before it, the limits are those of devices/nucleus.");
    node.input("sequence")
        .needs(facts::kBands)
        .reads(facts::kPulsesPerFrame)
        .reads(facts::kPlaces)
        .reads(facts::kDeviceLimits)
        .kind("sequence");
    ListenerMap::set_on(node.output("pulses"), ListenerMap::Unit::kLevels)
        .sets(facts::kPulseTiming)
        .kind("pulses");
    node.integers("electrodes")
        .range(1, 1000)
        .about(
            "The electrode of each channel, lowest frequency first; without this, from the "
            "apex on.");
    node.integer("array_size", 22)
        .range(1, 1000)
        .about("The electrodes that the implant has, if no device node says so.");
    node.numbers("t_levels")
        .by_default(1)
        .range(0, 255)
        .about("Thresholds: one for all channels, or one each.");
    node.numbers("c_levels")
        .by_default(100)
        .range(0, 255)
        .about("Comfortable levels: one for all channels, or one each.");
    node.number("volume_percent", 100)
        .range(0, 100)
        .unit("%")
        .about("The share of the range from T to C that is used.");
    node.number("phase_width_us", 25).range(0.1, 1e5).unit("us").about("The width of each phase.");
    node.number("phase_gap_us", 7).range(0, 1e5).unit("us").about("The gap between the phases.");
    node.choice("mode", "mp1+2 mp1 mp2").about("The return electrodes.");
    node.choice("chip", "cic4 cic3")
        .about(
            "Which law turns levels into microamps. With cic4, a profile's own law comes first.");
  }

  explicit CurrentLevels(Setup& setup)
      : map_(read_map(setup)),
        mode_(setup.word("mode") == "mp1"   ? -1.0F
              : setup.word("mode") == "mp2" ? -2.0F
                                            : -3.0F),
        width_us_(static_cast<float>(setup.number("phase_width_us"))),
        gap_us_(static_cast<float>(setup.number("phase_gap_us"))) {
    const DeviceProfile device = DeviceProfile::or_nucleus(setup.in());
    dsp::check_phases(device, setup.number("phase_width_us"), setup.number("phase_gap_us"));
    check_period(setup, device.limits.min_pause_us);
    dsp::check_level(device, map_.law, "c_levels device", std::ranges::max(map_.c));
    for (std::size_t level = 0; level < microamps_.size(); ++level)
      microamps_[level] = static_cast<float>(map_.law.current_at(static_cast<double>(level)));
    Output& out = setup.out().holds("pulses", pulse::columns());
    map_.attach_to(out);
    out.facts[facts::kPulseTiming] = {width_us_, gap_us_, 1e6 / out.rate_hz()};
  }

  void process(const Block& block) const {
    const InFrames in = block.in();
    const auto channels = static_cast<float>(map_.t.size());
    for (std::size_t n = 0; n < in.frames(); ++n) {
      // Written so that whatever comes in, NaN included, the pulse stays within the map.
      const float channel = in[2 * n] >= 1 ? std::min(in[2 * n], channels) : 1;
      const float magnitude = in[2 * n + 1] > 0 ? std::min(in[2 * n + 1], 1.0F) : 0;
      const auto i = static_cast<std::size_t>(channel) - 1;
      const double half_up = map_.t[i] + (map_.c[i] - map_.t[i]) * map_.volume * magnitude + 0.5;
      const std::size_t level = magnitude > 0 ? static_cast<std::size_t>(half_up) : 0;
      const std::array pulse{static_cast<float>(map_.electrodes[i]),
                             static_cast<float>(level),
                             microamps_[level],
                             channel,
                             mode_,
                             width_us_,
                             gap_us_,
                             0.0F};
      std::ranges::copy(pulse, block.out().frame(n).begin());
    }
  }

 private:
  static ListenerMap read_map(const Setup& setup) {
    ListenerMap map{.bands = ListenerMap::bands_of(setup.in())};
    if (map.bands.empty() || setup.in().floats() != 2)
      refuse("", "expected the output of a sequence node");
    DeviceProfile device = DeviceProfile::or_nucleus(setup.in());
    // Only the count of these places matters; equal ones are numbered from the base.
    if (!DeviceProfile::of(setup.in())) device.places_mm.assign(setup.count("array_size"), 0);
    map.electrodes = dsp::read_map_electrodes(setup, device, map.bands.size());
    map.t = levels_of(setup, "t_levels", map.bands.size());
    map.c = levels_of(setup, "c_levels", map.bands.size());
    map.volume = setup.number("volume_percent") / 100;
    map.law = setup.word("chip") == "cic3" ? kCic3 : device.law();
    dsp::make_way_for_fit(setup, map);
    dsp::check_t_below_c(map, "t_levels c_levels");
    return map;
  }

  static std::vector<double> levels_of(const Setup& setup, const char* name, std::size_t count) {
    std::vector<double> levels = setup.each(name, count, "electrodes");
    for (const double level : levels) {
      if (level != std::floor(level))
        refuse(name, "expected whole current levels, but found ", level);
    }
    return levels;
  }

  /// The implant counts in ticks of 0.2 us. The period is rounded exactly as in a sequence file.
  void check_period(const Setup& setup, double pause_us) const {
    const double slots = std::max(1.0, setup.in().fact(facts::kPulsesPerFrame, 1));
    const double frame_rate_hz =
        (setup.in().rate / Ratio(static_cast<std::int64_t>(slots))).value();
    const double period_us = std::round(5e6 / (frame_rate_hz * slots)) / 5;
    const double needed_us = 2.0 * width_us_ + gap_us_ + pause_us;
    if (period_us + 1e-4 >= needed_us) return;
    refuse("phase_width_us phase_gap_us rate_hz count min_pause_us",
           "the pulses do not fit: ", slots, " a frame at ", frame_rate_hz,
           " frames a second leaves ", period_us, " us for each, but two phases of ", width_us_,
           " us, a gap of ", gap_us_, " us and ", pause_us, " us between pulses need ", needed_us,
           " us; lower the rate, the maxima or the phase width",
           slots == static_cast<double>(map_.electrodes.size())
               ? ", or wire a selection in, since without one every channel gets a pulse"
               : "");
  }

  ListenerMap map_;
  float mode_, width_us_, gap_us_;
  std::array<float, 256> microamps_{};
};

const Register<CurrentLevels> current_levels_type;

}  // namespace
}  // namespace tonotope
