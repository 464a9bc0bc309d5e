#include <tonotope/kit.hpp>

#include "dsp/f0.hpp"

namespace tonotope {
namespace {

class RoundF0 {
 public:
  static void declare(Declaration& node) {
    node.name("round-f0").about("Rounds F0 to a note of the equal-tempered scale.");
    node.input("f0").kind("f0");
    node.output("f0").kind("f0");
    node.choice("to", "note chroma")
        .about("With chroma, the note is also moved into the octave from middle C up.");
    node.number("tuning_hz", 440)
        .range(220, 880)
        .unit("Hz")
        .about("The frequency of the A above middle C.");
  }

  explicit RoundF0(Setup& setup)
      : folds_(setup.word("to") == "chroma"), tuning_hz_(setup.number("tuning_hz")) {}

  void process(const Block& block) const {
    std::ranges::copy(block.in(), block.out().begin());
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const double hz = dsp::f0_in(block.in(), n);
      if (hz == 0) continue;
      double note = std::round(12 * std::log2(hz / tuning_hz_));
      constexpr double kMiddleC = -9;
      if (folds_) note -= 12 * std::floor((note - kMiddleC) / 12);
      block.out().frame(n)[0] = static_cast<float>(tuning_hz_ * std::exp2(note / 12));
    }
  }

 private:
  bool folds_;
  double tuning_hz_;
};

const Register<RoundF0> round_f0_type;

}  // namespace
}  // namespace tonotope
