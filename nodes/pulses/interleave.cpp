#include <numeric>
#include <tonotope/kit.hpp>

#include "dsp/implant.hpp"

namespace tonotope {
namespace {

class Interleave {
 public:
  static void declare(Declaration& node) {
    node.name("interleave")
        .aligns()
        .about(
            "Turns frames of currents into biphasic pulses, with the columns spread evenly over "
            "each frame. The same columns of several inputs fire at the same instant.");
    ListenerMap::read_from(node.input("currents"))
        .needs(facts::kTargets)
        .reads(facts::kPlaces)
        .reads(facts::kDeviceLimits)
        .kind("currents")
        .many()
        .about("In microamps. A negative current starts with its anodic phase.");
    node.output("pulses")
        .sets(facts::kPulseTiming)
        .sets(facts::kCurrentLaw)
        .sets(facts::kPulsesPerFrame)
        .kind("pulses");
    node.integers("order").range(1, 1000).about("The columns as they fire; without this, 1 first.");
    node.flag("simultaneous", false).about("All columns fire at the start of the frame.");
    dsp::PulseMaker::declare(node);
  }

  explicit Interleave(Setup& setup)
      : is_simultaneous_(setup.in().width() > 1 && setup.flag("simultaneous")),
        maker_(setup, period_us(setup), ListenerMap::of(setup.in())) {
    const std::size_t width = setup.real_in().width(), inputs = setup.input_count();
    const std::size_t together = is_simultaneous_ ? inputs * width : inputs;
    const double most_together = dsp::device_of(setup).limits.max_simultaneous;
    if (static_cast<double>(together) > most_together)
      refuse("simultaneous device", together,
             " electrodes would fire at once, but the device allows ", most_together);
    Output& out = setup.out().holds("pulses", pulse::columns());
    out.rate = out.rate * Ratio(static_cast<std::int64_t>(inputs * width));
    out.facts[facts::kPulsesPerFrame] = {static_cast<double>(inputs * width)};
    out.facts.erase(facts::kTargets);
    for (const std::size_t column : firing_order(setup)) {
      for (std::size_t input = 0; input < inputs; ++input) {
        const auto slots_late = static_cast<double>(turns_.size() % together);
        const auto slot = maker_.idle(target(setup, input, column), static_cast<float>(column + 1),
                                      static_cast<float>(0 - slots_late / out.rate_hz()));
        idle_frame_.insert(idle_frame_.end(), slot.begin(), slot.end());
        turns_.push_back({input, column});
      }
    }
    rate_hz_ = setup.in().rate_hz();
  }

  void process(const Block& block) {
    const std::size_t frame_floats = idle_frame_.size();
    for (std::size_t n = 0; n < block.in().frames(); ++n)
      std::ranges::copy(idle_frame_, block.out().data() + n * frame_floats);
    for (std::size_t t = 0; t < turns_.size(); ++t) {
      const auto [input, column] = turns_[t];
      const InFrames currents = block.in(input);
      float* slot = block.out().data() + t * pulse::kBiphasicFields;
      for (std::size_t n = 0; n < currents.frames(); ++n, slot += frame_floats)
        maker_.set_current(currents.frame(n)[column], slot);
    }
  }

  void report(const Report& report) const {
    report("pulse rate", rate_hz_, "a second on each channel");
    maker_.report(report);
  }

 private:
  struct Turn {
    std::size_t input, column;
  };

  double period_us(const Setup& setup) const {
    const std::size_t instants = is_simultaneous_ ? 1 : setup.in().width();
    return 1e6 / (setup.in().rate_hz() * static_cast<double>(instants));
  }

  static float target(const Setup& setup, std::size_t input, std::size_t column) {
    const Stream& in = setup.real_in(input);
    const auto targets = in.facts.find(facts::kTargets);
    if (in.width() != setup.in().width() || targets == in.facts.end() ||
        targets->second.size() != in.width())
      refuse("", "expected inputs of one width, with an electrode for each column");
    return static_cast<float>(targets->second[column]);
  }

  static std::vector<std::size_t> firing_order(const Setup& setup) {
    std::vector<std::size_t> columns(setup.in().width());
    std::iota(columns.begin(), columns.end(), 0);
    if (!setup.has("order")) return columns;
    std::vector<std::size_t> order;
    for (const double number : setup.numbers("order"))
      order.push_back(static_cast<std::size_t>(number) - 1);
    if (!std::ranges::is_permutation(order, columns))
      refuse("order", "expected each of the channels from 1 to ", columns.size(), " once");
    return order;
  }

  bool is_simultaneous_;
  dsp::PulseMaker maker_;
  std::vector<Turn> turns_;
  std::vector<float> idle_frame_;  // a slot for each turn; only their currents change
  double rate_hz_ = 0;
};

const Register<Interleave> interleave_type;

}  // namespace
}  // namespace tonotope
