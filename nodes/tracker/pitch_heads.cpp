#include <array>
#include <tonotope/kit.hpp>

#include "dsp/kernels/peaks.hpp"
#include "tracker/candidate_range.hpp"
#include "tracker/probability.hpp"

namespace tonotope {
namespace {

class PitchHeads : EvidenceLayout {
 public:
  static void declare(Declaration& node) {
    node.name("pitch-heads")
        .about(
            "Reads the large tracker's network, which scores the candidates and the voicing for "
            "five instants, from 33 ms ago to the present. It takes the instant that delay_s "
            "allows.");
    node.input("heads").about("Five rows of 112 scores, and then five log odds of a voice.");
    node.input("long").kind("evidence").about("It tells of digital silence.");
    node.output("salience")
        .kind("salience")
        .about("Log probabilities, but for a constant; all 0 in silence.");
    node.output("voicing").kind("values").about(
        "The probability of a voice within the range, and within 20% of the best candidate.");
    CandidateRange::declare(node);
    node.number("delay_s", 0.035)
        .range(0, 10)
        .unit("s")
        .about(
            "The most delay, resampling included. It takes 0, 5, 15, 25 or 35 ms; more is more "
            "accurate.");
  }

  explicit PitchHeads(Setup& setup) : range_(setup) {
    if (setup.real_in(0).width() != kHeads * (kCandidates + 1) ||
        setup.real_in(1).width() != kWidth)
      refuse("", "expected the whole of the network's output, and of an evidence wire");
    while (head_ + 1 < kHeads && kDelaysS[head_ + 1] <= setup.number("delay_s") + 1e-8) ++head_;
    const double lag = (kDelaysS[head_] - kResamplingS - kShortCentreS) * setup.in().rate_hz();
    setup.out(0).holds("salience", range_.columns).lags(lag);
    setup.out(1).holds("values", {{"voicing"}}).lags(lag);
  }

  void process(const Block& block) const {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto heads = block.in(0).frame(n),
                 all = heads.subspan(head_ * kCandidates, kCandidates);
      const auto scores = block.out(0).frame(n);
      if (is_silent(block.in(1).frame(n).data())) {
        std::ranges::fill(scores, 0.0F);
        block.out(1)[n] = 0;
        continue;
      }
      std::ranges::copy(all.subspan(range_.first, scores.size()), scores.begin());
      const float voiced = 1 / (1 + std::exp(-heads[kHeads * kCandidates + head_]));
      block.out(1)[n] = voiced * share_near_best(all);
    }
  }

 private:
  static constexpr std::size_t kHeads = 5;
  static constexpr std::array<double, kHeads> kDelaysS{0, 0.005, 0.015, 0.025, 0.035};
  /// Each head was trained on an instant this much later, to leave time for the resampler.
  static constexpr double kResamplingS = 0.00225;

  /// The probability that F0 lies within 20% of the best candidate in the range. In rumble the
  /// network may suspect a voice, but it cannot tell at which F0.
  float share_near_best(std::span<const float> scores) const {
    constexpr std::size_t kNear = 6;  // quarter tones
    const std::size_t count = range_.columns.size();
    const std::size_t best = dsp::index_of_largest(&scores[range_.first], count);
    return probability_of(scores, range_.first + best - std::min(best, kNear),
                          range_.first + std::min(best + kNear + 1, count));
  }

  CandidateRange range_;
  std::size_t head_ = 0;
};

const Register<PitchHeads> pitch_heads_type;

}  // namespace
}  // namespace tonotope
