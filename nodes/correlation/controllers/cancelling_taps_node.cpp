#include <tonotope/kit.hpp>

#include "correlation/combinations/taps.hpp"
#include "dsp/f0.hpp"

namespace tonotope {
namespace {

class CancellingTaps {
 public:
  static void declare(Declaration& node) {
    node.name("cancelling-taps")
        .about(
            "The taps that cancel one voice, two voices or a direction, for a combination or "
            "cancel node. With nothing to cancel, they pass the sound.");
    node.input("control").reads(facts::kMaxDelay).kind("f0 f0_pair interaural");
    node.output("taps")
        .sets(facts::kTapChannels)
        .sets(facts::kTapReach)
        .kind("taps")
        .about("For each tap its channel, its shift_s and its weight.");
    node.number("min_hz", 50)
        .range(5, 1e4)
        .unit("Hz")
        .about("A lower F0 counts as unvoiced. It sets the delay of the nodes that use the taps.");
  }

  explicit CancellingTaps(Setup& setup) : kind_(setup.in().kind), min_hz_(setup.number("min_hz")) {
    if (setup.real_in().width() < 2) refuse("", "expected the whole of an ", kind_, " wire");
    const bool is_pair = kind_ == "f0_pair", is_direction = kind_ == "interaural";
    std::vector<Column> columns;
    for (int i = 1; i <= (is_pair ? 4 : 2); ++i) {
      columns.insert(columns.end(),
                     {{text("channel_", i)}, {text("shift_s_", i)}, {text("weight_", i)}});
    }
    Output& out = setup.out().holds("taps", columns);
    out.facts[facts::kTapChannels] = {is_direction ? 2.0 : 1.0};
    out.facts[facts::kTapReach] = {is_direction ? out.fact(facts::kMaxDelay, 0.001)
                                                : (is_pair ? 1 : 0.5) / min_hz_};
  }

  void process(const Block& block) const {
    std::ranges::fill(block.out(), 0.0F);
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto control = block.in().frame(n);
      const auto put = [&](Taps taps) {
        float* to = block.out().frame(n).data();
        for (const LagTap& tap : taps)
          to = std::ranges::copy(
                   std::array{static_cast<double>(tap.channel + 1), tap.shift, tap.weight}, to)
                   .out;
      };
      if (kind_ == "interaural") {
        put(std::array<LagTap, 2>{{{0, 0, 1}, {1, 1e-6 * control[0], -control[1]}}});
      } else if (control[0] < min_hz_) {
        put(std::array{LagTap{0, 0, 1}});
      } else if (kind_ == "f0" || control[1] < min_hz_) {
        put(cancelling(1.0 / control[0]));
      } else {
        put(cancelling(1.0 / control[0], 1.0 / control[1]));
      }
    }
  }

 private:
  std::string kind_;
  double min_hz_;
};

const Register<CancellingTaps> cancelling_taps_type;

}  // namespace
}  // namespace tonotope
