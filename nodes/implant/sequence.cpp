#include <tonotope/kit.hpp>
#include <tonotope/listener_map.hpp>

namespace tonotope {
namespace {

class Sequence {
 public:
  static void declare(Declaration& node) {
    node.name("sequence")
        .about("Spreads each frame's channels evenly over the frame, one pulse at a time.");
    node.input("magnitudes").kind("magnitudes");
    node.input("selection")
        .kind("selection")
        .optional()
        .about("The channels that get a pulse; without this, all.");
    node.output("sequence")
        .sets(facts::kPulsesPerFrame)
        .sets(facts::kBands)
        .kind("sequence")
        .about("A frame a pulse: its channel, from 1, and its magnitude.");
    node.choice("order", "base_to_apex apex_to_base")
        .about("The highest channel first, or the lowest.");
  }

  explicit Sequence(Setup& setup)
      : slots_(setup.in(setup.wired(1) ? 1 : 0).width()),
        descends_(setup.word("order") == "base_to_apex"),
        rate_hz_(setup.real_in().rate_hz()) {
    Output& out = setup.out().holds("sequence", {{"channel"}, {"magnitude"}});
    out.rate = out.rate * Ratio(static_cast<std::int64_t>(slots_));
    out.facts[facts::kPulsesPerFrame] = {static_cast<double>(slots_)};
    ListenerMap::attach_bands(setup.in().columns, out);
  }

  void process(const Block& block) const {
    const InFrames magnitudes = block.in(0), selection = block.in(1);
    const auto channels = static_cast<float>(magnitudes.floats());
    float* to = block.out().data();
    for (std::size_t n = 0; n < magnitudes.frames(); ++n) {
      for (std::size_t slot = 0; slot < slots_; ++slot) {
        const std::size_t i = descends_ ? slots_ - 1 - slot : slot;
        const float channel = selection ? selection.frame(n)[i] : static_cast<float>(i + 1);
        // Before a late selection begins, its slots are idle.
        const bool exists = channel >= 1 && channel <= channels;
        *to++ = exists ? channel : channels;
        *to++ = exists ? magnitudes.frame(n)[static_cast<std::size_t>(channel) - 1] : 0;
      }
    }
  }

  void report(const Report& report) const {
    report("pulse rate", rate_hz_, "a second on each channel");
    report("total rate", rate_hz_ * static_cast<double>(slots_), "pulses a second");
  }

 private:
  std::size_t slots_;
  bool descends_;
  double rate_hz_;
};

const Register<Sequence> sequence_type;

}  // namespace
}  // namespace tonotope
