#include <tonotope/kit.hpp>

#include "dsp/implant.hpp"

namespace tonotope {
namespace {

class Microamps {
 public:
  static void declare(Declaration& node) {
    node.name("microamps")
        .about(
            "Maps magnitudes to biphasic pulses, linearly in current between a listener's T and M "
            "levels. A magnitude of 0 gives an idle pulse, and channel 0 an empty slot.");
    node.input("sequence")
        .needs(facts::kBands)
        .reads(facts::kPlaces)
        .reads(facts::kDeviceLimits)
        .kind("sequence");
    ListenerMap::set_on(node.output("pulses"), ListenerMap::Unit::kMicroamps)
        .sets(facts::kPulseTiming)
        .sets(facts::kCurrentLaw)
        .kind("pulses");
    node.integers("electrodes")
        .range(1, 1000)
        .about(
            "The electrode of each channel, lowest frequency first; without this, from the apex.");
    dsp::declare_thresholds(node, 60, 600);
    dsp::PulseMaker::declare(node);
  }

  explicit Microamps(Setup& setup)
      : map_(read_map(setup)), maker_(setup, 1e6 / setup.in().rate_hz(), map_) {
    map_.attach_to(setup.out().holds("pulses", pulse::columns()));
  }

  void process(const Block& block) {
    const InFrames in = block.in();
    for (std::size_t n = 0; n < in.frames(); ++n) {
      const auto slot = block.out().frame(n);
      const float channel = std::floor(in[2 * n]);
      if (!(channel >= 1 && channel <= static_cast<float>(map_.electrodes.size()))) {
        std::ranges::fill(slot, 0.0F);
        continue;
      }
      const auto i = static_cast<std::size_t>(channel) - 1;
      const double magnitude = std::min(in[2 * n + 1], 1.0F);
      const double t_ua = map_.t[i];
      const double current_ua = magnitude > 0 ? t_ua + (map_.c[i] - t_ua) * magnitude : 0;
      maker_.make(static_cast<float>(map_.electrodes[i]), static_cast<float>(current_ua), channel,
                  0, slot.data());
    }
  }

  void report(const Report& report) const { maker_.report(report); }

 private:
  static ListenerMap read_map(const Setup& setup) {
    const std::vector<Column> bands = ListenerMap::bands_of(setup.real_in());
    if (bands.empty() || setup.in().width() != 2)
      refuse("", "expected the output of a sequence or schedule node");
    const DeviceProfile device = dsp::device_of(setup);
    ListenerMap map =
        dsp::read_thresholds(setup, dsp::read_map_electrodes(setup, device, bands.size()), bands);
    dsp::check_current(device, "m_levels_ua device", std::ranges::max(map.c));
    return map;
  }

  ListenerMap map_;
  dsp::PulseMaker maker_;
};

const Register<Microamps> microamps_type;

}  // namespace
}  // namespace tonotope
