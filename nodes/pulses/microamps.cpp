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
    node.output("pulses")
        .sets(facts::kPulseTiming)
        .sets(facts::kCurrentLaw)
        .sets(facts::kElectrodes)
        .sets(facts::kTCurrents)
        .sets(facts::kMCurrents)
        .sets(facts::kCeilings)
        .kind("pulses");
    node.integers("electrodes")
        .range(1, 1000)
        .about(
            "The electrode of each channel, lowest frequency first; without this, from the apex.");
    dsp::declare_thresholds(node, 60, 600);
    dsp::PulseMaker::declare(node);
  }

  explicit Microamps(Setup& setup) : maker_(setup, 1e6 / setup.real_in().rate_hz()) {
    if (setup.in().width() != 2) refuse("", "expected the output of a sequence or schedule node");
    const DeviceProfile device = dsp::device_of(setup);
    electrodes_ =
        dsp::read_electrodes(setup, device, setup.in().facts.at(facts::kBands).size() / 3);
    levels_ = dsp::read_thresholds(setup, electrodes_);
    dsp::check_current(device, "m_levels_ua device", std::ranges::max(levels_.m_ua));
    Output& out = setup.out().holds("pulses", pulse::columns());
    out.facts[facts::kElectrodes] = electrodes_;
    out.facts[facts::kTCurrents] = levels_.t_ua;
    out.facts[facts::kMCurrents] = levels_.m_ua;
    out.facts[facts::kCeilings] = levels_.m_ua;
  }

  void process(const Block& block) {
    const InFrames in = block.in();
    for (std::size_t n = 0; n < in.frames(); ++n) {
      const auto slot = block.out().frame(n);
      const float channel = std::floor(in[2 * n]);
      if (!(channel >= 1 && channel <= static_cast<float>(electrodes_.size()))) {
        std::ranges::fill(slot, 0.0F);
        continue;
      }
      const auto i = static_cast<std::size_t>(channel) - 1;
      const double magnitude = std::min(in[2 * n + 1], 1.0F);
      const double t_ua = levels_.t_ua[i];
      const double current_ua = magnitude > 0 ? t_ua + (levels_.m_ua[i] - t_ua) * magnitude : 0;
      maker_.make(static_cast<float>(electrodes_[i]), static_cast<float>(current_ua), channel, 0,
                  slot.data());
    }
  }

  void report(const Report& report) const { maker_.report(report); }

 private:
  dsp::PulseMaker maker_;
  std::vector<double> electrodes_;
  dsp::Thresholds levels_;
};

const Register<Microamps> microamps_type;

}  // namespace
}  // namespace tonotope
