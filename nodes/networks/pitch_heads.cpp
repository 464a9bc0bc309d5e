#include <array>
#include <tonotope/kit.hpp>

#include "dsp/kernels/peaks.hpp"
#include "networks/pitch_head.hpp"

namespace tonotope {
namespace {

class PitchHeads : dsp::EvidenceLayout {
 public:
  static void declare(Declaration& node) {
    node.name("pitch-heads")
        .about(
            "Reads the large tracker's network, which scores the candidates and the voicing for "
            "five instants, from 33 ms ago to the present. It takes the instant that delay_s "
            "allows.");
    node.input("heads").about("Five rows of 112 scores, and then five log odds of a voice.");
    node.input("long").kind("evidence").about("It tells of digital silence.");
    PitchHead::declare(
        node, "The probability of a voice within the range, and within 20% of the best candidate.",
        "The most delay, resampling included. It takes 0, 5, 15, 25 or 35 ms; more is more "
        "accurate.");
  }

  explicit PitchHeads(Setup& setup) : head_(setup, kAgesS) {
    if (setup.real_in(0).width() != kHeads * (kCandidates + 1) ||
        setup.real_in(1).width() != kWidth)
      refuse("", "expected the whole of the network's output, and of an evidence wire");
  }

  void process(const Block& block) const {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto heads = block.in(0).frame(n);
      const auto scores = heads.subspan(head_.index * kCandidates, kCandidates);
      const float voiced = 1 / (1 + std::exp(-heads[kHeads * kCandidates + head_.index]));
      head_.write(block, n, scores, voiced * share_near_best(scores));
    }
  }

 private:
  static constexpr std::size_t kHeads = 5;
  static constexpr double kResamplingS = PitchHead::kResamplingS;
  static constexpr std::array<double, kHeads> kAgesS{-kResamplingS, 0.005 - kResamplingS,
                                                     0.015 - kResamplingS, 0.025 - kResamplingS,
                                                     0.035 - kResamplingS};

  /// The probability that F0 lies within 20% of the best candidate in the range. In rumble the
  /// network may suspect a voice, but it cannot tell at which F0.
  float share_near_best(std::span<const float> scores) const {
    constexpr std::size_t kNear = 6;  // quarter tones
    const std::size_t best = dsp::index_of_largest(&scores[head_.first], head_.count);
    return probability_of(scores, head_.first + best - std::min(best, kNear),
                          head_.first + std::min(best + kNear + 1, head_.count));
  }

  PitchHead head_;
};

const Register<PitchHeads> pitch_heads_type;

}  // namespace
}  // namespace tonotope
