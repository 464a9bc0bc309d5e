#include <array>
#include <bit>
#include <tonotope/kit.hpp>

#include "dsp/loudness.hpp"

namespace tonotope {
namespace {

class InverseGrowth {
 public:
  static void declare(Declaration& node) {
    node.name("inverse-growth")
        .about(
            "From magnitudes back to the envelopes of sound. Those from a strategy carry their "
            "curve; the parameters are for others. The listener's channel gains stay in.");
    node.input("magnitudes")
        .reads(facts::kLoudnessGrowth)
        .reads(facts::kEnvelopeGain)
        .reads(facts::kFullScale)
        .kind("magnitudes");
    node.output("envelopes").kind("envelopes");
    dsp::declare_growth(node);
  }

  explicit InverseGrowth(Setup& setup) {
    const Stream& in = setup.real_in();
    const auto fact = in.facts.find(facts::kLoudnessGrowth);
    curve_ = fact != in.facts.end()
                 ? dsp::Growth{fact->second.at(0), fact->second.at(1), fact->second.at(2)}
                 : dsp::read_growth(setup);
    gain_ = 1 / (in.facts.contains(facts::kEnvelopeGain) ? in.fact(facts::kEnvelopeGain, 1)
                                                         : dsp::envelope_gain(setup));
    steepness_ = std::log1p(curve_.alpha);
    setup.out().holds("envelopes", in.columns);
  }

  void process(const Block& block) {
    std::ranges::transform(block.in(), block.out().begin(), [this](float magnitude) {
      // Magnitudes that come from current levels take few values, so their envelopes are kept.
      constexpr std::uint32_t kScatter = 2654435761;  // Knuth's multiplicative hash
      Known& known =
          known_[std::bit_cast<std::uint32_t>(magnitude) * kScatter >> (32 - kKnownBits)];
      if (known.magnitude != magnitude) known = {magnitude, envelope_of(magnitude)};
      return known.envelope;
    });
  }

 private:
  static constexpr int kKnownBits = 11;
  struct Known {
    float magnitude = 0, envelope = 0;
  };

  float envelope_of(float magnitude) const {
    if (!(magnitude > 0)) return 0;
    const double scale = (curve_.saturation - curve_.base) / curve_.alpha;
    const double growth = std::exp(steepness_ * std::min(magnitude, 1.0F)) - 1;
    return bounded(static_cast<float>(gain_ * (curve_.base + scale * growth)));
  }

  std::array<Known, 1 << kKnownBits> known_{};
  dsp::Growth curve_{};
  double gain_ = 1, steepness_ = 0;
};

const Register<InverseGrowth> inverse_growth_type;

}  // namespace
}  // namespace tonotope
