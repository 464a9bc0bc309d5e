#include <tonotope/kit.hpp>

#include "dsp/depth.hpp"
#include "dsp/implant.hpp"

namespace tonotope {
namespace {

class FixedCurrents {
 public:
  static void declare(Declaration& node) {
    node.name("fixed-currents")
        .about("A current for each of some electrodes, multiplied by the input in each frame.");
    node.input("gain")
        .reads(facts::kPlaces)
        .reads(facts::kDeviceLimits)
        .about("One column for all electrodes, or one each.");
    node.output("currents").sets(facts::kTargets).kind("currents");
    node.numbers("electrodes").required().range(1, 1000).about("One electrode, or a list.");
    node.numbers("level")
        .by_default(100)
        .range(0, kHighestCurrentLevel)
        .about("The current level: one for all electrodes, or one each.");
    node.numbers("current_ua")
        .range(-1e5, 1e5)
        .unit("uA")
        .about("Microamps in place of a level. A negative current starts with its anodic phase.");
  }

  explicit FixedCurrents(Setup& setup) {
    const DeviceProfile device = dsp::device_of(setup);
    const std::vector<double> electrodes =
        dsp::read_electrodes(setup, device, setup.numbers("electrodes").size());
    dsp::check_one_or_each(setup, 0, electrodes.size());
    currents_ua_ = read_currents(setup, device, electrodes.size());
    std::vector<Column> columns;
    columns.reserve(electrodes.size());
    for (const double electrode : electrodes) columns.push_back({text("electrode_", electrode)});
    setup.out().holds("currents", columns, "uA").facts[facts::kTargets] = electrodes;
  }

  void process(const Block& block) const {
    float* to = block.out().data();
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto gains = block.in().frame(n);
      for (std::size_t e = 0; e < currents_ua_.size(); ++e)
        *to++ = bounded(static_cast<float>(gains[gains.size() == 1 ? 0 : e] * currents_ua_[e]));
    }
  }

 private:
  static std::vector<double> read_currents(const Setup& setup, const DeviceProfile& device,
                                           std::size_t count) {
    if (setup.has("current_ua")) {
      std::vector<double> currents = setup.each("current_ua", count, "electrodes");
      for (const double current : currents) {
        dsp::check_current(device, "current_ua device", std::abs(current));
        if (current < 0 && device.limits.either_polarity == 0)
          refuse("current_ua device", "a negative current starts with its anodic phase, but the ",
                 "device starts every pulse with its cathodic one");
      }
      return currents;
    }
    if (!device.has_levels())
      refuse("level device", "this device has no current levels; set current_ua");
    std::vector<double> currents;
    for (const double level : setup.each("level", count, "electrodes")) {
      if (level != std::floor(level))
        refuse("level", "expected a whole current level, but found ", level);
      dsp::check_level(device, device.law(), "level device", level);
      currents.push_back(device.current_at(level));
    }
    return currents;
  }

  std::vector<double> currents_ua_;
};

const Register<FixedCurrents> fixed_currents_type;

}  // namespace
}  // namespace tonotope
