#include <numeric>
#include <tonotope/kit.hpp>

#include "dsp/framer.hpp"
#include "dsp/hop.hpp"

namespace tonotope {
namespace {

class Transients {
 public:
  static void declare(Declaration& node) {
    node.name("transients")
        .about(
            "Finds onsets: frames whose summed power is well above its maximum of a little "
            "earlier. Against the earlier mean, each pulse of a low voice would count.");
    node.input("envelopes").kind("envelopes");
    node.output("steadiness")
        .kind("values")
        .about("0 during an onset and its hold, and then gliding to 1. Multiply a depth by it.");
    node.output("rise").kind("values").about(
        "The power over that maximum, in dB, from -100 to 100.");
    node.number("rise_db", 6).range(0, 99).unit("dB").about("The rise that makes an onset.");
    node.number("from_s", 0.025)
        .range(0.001, 1)
        .unit("s")
        .about("How long ago the earlier stretch starts.");
    node.number("to_s", 0.005).range(0, 1).unit("s").about("How long ago it ends.");
    node.number("hold_s", 0.01).range(0, 1).unit("s").about("How long an onset holds.");
    node.number("ramp_s", 0.005).range(0, 1).unit("s").about("The time from 0 to 1 after that.");
  }

  explicit Transients(Setup& setup)
      : from_(std::max<std::size_t>(1, dsp::frames_in(setup.number("from_s"), setup.real_in()))),
        to_(std::max<std::size_t>(1, dsp::frames_in(setup.number("to_s"), setup.in()))),
        rise_db_(setup.number("rise_db")),
        hold_(setup.number("hold_s") * setup.in().rate_hz()),
        ramp_(std::max(1.0, setup.number("ramp_s") * setup.in().rate_hz())),
        since_(hold_ + ramp_),
        powers_(from_) {
    if (to_ > from_) refuse("to_s from_s", "expected to_s at most from_s");
    setup.out(0).holds("values", {{"steadiness"}});
    setup.out(1).holds("values", {{"rise_db"}}, "dB");
  }

  void process(const Block& block) {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto frame = block.in().frame(n);
      const float power = std::inner_product(frame.begin(), frame.end(), frame.begin(), 1e-20F);
      powers_.push(&power, 1, [&](const float* now, std::size_t, std::size_t) {
        float earlier = 1e-20F;
        for (const float* past = now - from_; past <= now - to_; ++past)
          earlier = std::max(earlier, *past);
        block.out(1)[n] = std::clamp(10 * std::log10(power / earlier), -100.0F, 100.0F);
      });
      since_ = block.out(1)[n] > rise_db_ ? 0 : since_ + 1;
      block.out(0)[n] = static_cast<float>(std::clamp((since_ - hold_) / ramp_, 0.0, 1.0));
    }
  }

 private:
  std::size_t from_, to_;
  double rise_db_, hold_, ramp_, since_;
  dsp::History powers_;
};

const Register<Transients> transients_type;

}  // namespace
}  // namespace tonotope
