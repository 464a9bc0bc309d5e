#include <tonotope/kit.hpp>
#include <tonotope/listener_map.hpp>

#include "dsp/kernels/channels.hpp"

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
    node.flag("select_anew", false)
        .about(
            "A frame with a magnitude outside the selection keeps its largest channels instead.");
  }

  explicit Sequence(Setup& setup)
      : slots_(setup.in(setup.wired(1) ? 1 : 0).width()),
        descends_(setup.word("order") == "base_to_apex"),
        selects_anew_(setup.wired(1) && setup.flag("select_anew") && slots_ <= setup.in().width()),
        rate_hz_(setup.real_in().rate_hz()),
        largest_(slots_),
        unused_(setup.in().width()) {
    Output& out = setup.out().holds("sequence", {{"channel"}, {"magnitude"}});
    out.rate = out.rate * Ratio(static_cast<std::int64_t>(slots_));
    out.facts[facts::kPulsesPerFrame] = {static_cast<double>(slots_)};
    ListenerMap::attach_bands(setup.in().columns, out);
  }

  void process(const Block& block) {
    const InFrames selection = block.in(1);
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto magnitudes = block.in().frame(n);
      float* slots = block.out().frame(n * slots_).data();
      std::size_t active = fill(magnitudes, selection ? selection.frame(n).data() : nullptr, slots);
      if (!selection) continue;
      const auto offered = static_cast<std::size_t>(
          std::ranges::count_if(magnitudes, [](float magnitude) { return magnitude > 0; }));
      if (selects_anew_ && active < offered) {
        dsp::keep_largest(magnitudes.data(), magnitudes.data(), 1, magnitudes.size(), slots_,
                          unused_.data(), largest_.data());
        active = fill(magnitudes, largest_.data(), slots);
      }
      offered_ += offered;
      dropped_ += offered - std::min(active, offered);
    }
  }

  void report(const Report& report) const {
    report("pulse rate", rate_hz_, "a second on each channel");
    if (dropped_ == 0) return;
    report("dropped", 100 * static_cast<double>(dropped_) / static_cast<double>(offered_),
           "% of the magnitudes above 0, which were not selected");
    if (selects_anew_) return;
    report.warn(text(
        dropped_, " of ", offered_,
        " magnitudes above 0 were dropped: their channels had not been selected, so they get no "
        "pulse. Change the envelopes, which come before the selection, or select anew on the "
        "sequence node; in a shipped strategy, that is -s pulses.sequence.select_anew=true"));
  }

 private:
  /// Fills a frame's slots, and returns how many have a magnitude. Without `chosen`, each channel
  /// gets one.
  std::size_t fill(std::span<const float> magnitudes, const float* chosen, float* to) const {
    const auto channels = static_cast<float>(magnitudes.size());
    std::size_t active = 0;
    for (std::size_t slot = 0; slot < slots_; ++slot) {
      const std::size_t i = descends_ ? slots_ - 1 - slot : slot;
      const float channel = chosen != nullptr ? chosen[i] : static_cast<float>(i + 1);
      // Before a late selection begins, its slots are idle.
      const bool exists = channel >= 1 && channel <= channels;
      const float magnitude = exists ? magnitudes[static_cast<std::size_t>(channel) - 1] : 0;
      *to++ = exists ? channel : channels;
      *to++ = magnitude;
      active += magnitude > 0 ? 1 : 0;
    }
    return active;
  }

  std::size_t slots_;
  bool descends_, selects_anew_;
  double rate_hz_;
  Buffer largest_, unused_;
  std::size_t offered_ = 0, dropped_ = 0;  // magnitudes above 0
};

const Register<Sequence> sequence_type;

}  // namespace
}  // namespace tonotope
