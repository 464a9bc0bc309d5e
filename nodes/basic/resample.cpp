#include <array>
#include <optional>
#include <tonotope/kit.hpp>

#include "basic/polyphase.hpp"

namespace tonotope {
namespace {

class Resample {
 public:
  static void declare(Declaration& node) {
    node.name("resample")
        .about(
            "Brings sound to another sample rate, through a windowed sinc. Both ends "
            "survive, and sound that is at that rate already passes untouched.");
    node.input("audio").kind("audio");
    node.output("audio").kind("audio");
    node.number("sample_rate_hz", 16000).range(100, 1e6).unit("Hz").about("The new rate.");
    node.integer("quality", kUsualQuality)
        .range(0, kDesigns.size() - 1)
        .about("Higher keeps more of the top octave, with more delay and cost.");
  }

  explicit Resample(Setup& setup) {
    const Stream& in = setup.real_in();
    Output& out = setup.out();
    out.rate = Ratio::nearest(setup.number("sample_rate_hz"));
    if (out.rate == in.rate) return;
    const Ratio step = in.rate / out.rate;
    // The product of the two terms must fit in 64 bits, and the filter grows with the step.
    constexpr std::int64_t kLargestTerm = std::int64_t{1} << 26;
    constexpr double kMostStep = 4000;
    if (std::max(step.num(), step.den()) > kLargestTerm || step.value() > kMostStep) {
      refuse("sample_rate_hz", "cannot convert ", in.rate_hz(), " Hz to ", out.rate_hz(),
             " Hz exactly");
    }
    polyphase_.emplace(step, kDesigns.at(setup.count("quality")), in.width());
    out.waits(polyphase_->look_ahead());
  }

  void process(const Block& block) {
    if (polyphase_) return polyphase_->process(block.in(), block.position(), block.out().data());
    std::ranges::copy(block.in(), block.out().begin());
  }

 private:
  static constexpr int kUsualQuality = 6;
  /// The filter of each quality, fitted to the impulse response of SpeexDSP at that quality.
  static constexpr std::array<Polyphase::Design, 11> kDesigns{{
      {8, 0.83, 0.86, 6},
      {16, 0.85, 0.88, 6},
      {32, 0.882, 0.91, 6},
      {48, 0.895, 0.917, 8},
      {64, 0.921, 0.94, 8},
      {80, 0.922, 0.94, 10},
      {96, 0.94, 0.945, 10},
      {128, 0.95, 0.95, 10},
      {160, 0.96, 0.96, 10},
      {192, 0.968, 0.968, 12},
      {256, 0.975, 0.975, 12},
  }};

  std::optional<Polyphase> polyphase_;
};

const Register<Resample> resample_type;

}  // namespace
}  // namespace tonotope
