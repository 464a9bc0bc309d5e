#include <tonotope/kit.hpp>

#include "sources/source.hpp"

namespace tonotope {
namespace {

class Tone : public Source {
 public:
  static void declare(Declaration& node) {
    node.name("tone").about("A sine, which may be modulated in amplitude.");
    node.number("hz", 1000).range(0, 1e6).unit("Hz").about("The frequency.");
    node.number("phase_deg", 0).range(-360, 360).unit("degrees").about("The phase at its start.");
    node.number("modulation_hz", 0)
        .range(0, 1e6)
        .unit("Hz")
        .about("The frequency of the modulation.");
    node.number("modulation_depth", 0)
        .range(0, 1)
        .about("Its index. The level is that of the carrier.");
    declare_shared(node);
    node.numbers("electrodes")
        .range(1, 1000)
        .about(
            "Makes this the envelope of a pulse train, with a frame for each cycle that starts "
            "within the duration. If it is modulated or ramped, each electrode gets a column, "
            "taken at the time of its turn.");
    node.flag("simultaneous", false).about("Those electrodes fire at once, and share a column.");
  }

  explicit Tone(Setup& setup)
      : Source(setup),
        hz_(setup.below_nyquist("hz")),
        phase_(setup.number("phase_deg") * kPi / 180),
        depth_(setup.number("modulation_depth")),
        modulation_hz_(depth_ > 0 ? setup.below_nyquist("modulation_hz") : 0) {
    if (depth_ > 0 && modulation_hz_ == 0)
      setup.warn_about("modulation_depth", "it has no effect while modulation_hz is 0");
    if (!setup.has("electrodes")) return;
    make_train();
    const std::size_t turns = setup.numbers("electrodes").size();
    if (turns > 1 && (depth_ > 0 || has_ramps()) && !setup.flag("simultaneous"))
      setup.out().columns.resize(turns);
  }

  void process(const Block& block) const {
    render(block, [this](double time_s, std::size_t /*frame*/) {
      const double swell = 1 + depth_ * std::sin(kTwoPi * modulation_hz_ * time_s);
      return std::numbers::sqrt2 * swell * std::sin(kTwoPi * hz_ * time_s + phase_);
    });
  }

 private:
  double hz_, phase_, depth_, modulation_hz_;
};

const Register<Tone> tone_type;

}  // namespace
}  // namespace tonotope
