#include <tonotope/kit.hpp>

#include "dsp/f0.hpp"

namespace tonotope {
namespace {

class Voicing {
 public:
  static void declare(Declaration& node) {
    node.name("voicing").about("Sets F0 to 0 where the confidence is low.");
    node.input("f0").kind("f0");
    node.input("power").kind("values").optional().about(
        "With it, a frame from 10 to 35 dB under the recent loudest needs ever more confidence, "
        "since echo and hum are periodic too.");
    node.output("f0").kind("f0");
    node.number("min_confidence", 0.5).range(0, 1).about("The least that counts as voiced.");
    node.number("hysteresis", 0)
        .range(0, 0.5)
        .about(
            "A voice needs this much more confidence to start, and this much less to go on; but at "
            "most half the way to 0 or 1.");
    node.number("quiet_confidence", 0.95).range(0, 1).about("The least for the quietest frames.");
    node.number("forget_db_per_s", 3)
        .range(0, 1000)
        .unit("dB/s")
        .about("How fast the recent loudest falls.");
  }

  explicit Voicing(Setup& setup)
      : least_(setup.number("min_confidence")),
        hysteresis_(setup.number("hysteresis")),
        quiet_(std::max(least_, setup.number("quiet_confidence"))),
        decay_(from_db(-2 * setup.number("forget_db_per_s") / setup.in().rate_hz())) {
    if (setup.in().floats() != 2) refuse("", "expected the columns f0_hz and confidence");
  }

  void process(const Block& block) {
    const InFrames in = block.in(0), power = block.in(1);
    for (std::size_t n = 0; n < in.frames(); ++n) {
      const float confidence = in.frame(n)[1];
      const double needed =
          power ? std::lerp(least_, quiet_, quietness(power.frame(n)[0])) : least_;
      const double margin = std::min({hysteresis_, needed / 2, (1 - needed) / 2});
      is_voiced_ = confidence >= needed + (is_voiced_ ? -margin : margin);
      dsp::put_f0(block.out(), n, {is_voiced_ ? dsp::f0_in(in, n) : 0, confidence});
    }
  }

 private:
  double quietness(double power) {
    loudest_ = std::max(power, decay_ * loudest_);
    return power > 0 ? std::clamp((10 * std::log10(loudest_ / power) - 10) / 25, 0.0, 1.0) : 1;
  }

  double least_, hysteresis_, quiet_, decay_, loudest_ = 0;
  bool is_voiced_ = false;
};

const Register<Voicing> voicing_type;

}  // namespace
}  // namespace tonotope
