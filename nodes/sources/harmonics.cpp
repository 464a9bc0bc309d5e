#include <complex>
#include <tonotope/kit.hpp>

#include "dsp/f0.hpp"
#include "dsp/random.hpp"
#include "sources/source.hpp"

namespace tonotope {
namespace {

class Harmonics : public Source {
 public:
  static void declare(Declaration& node) {
    node.name("harmonics")
        .about(
            "A harmonic complex: steady, gliding or with vibrato, and a vowel if it has formants.");
    node.number("f0_hz", 200).range(1, 1e5).unit("Hz").about("The fundamental at its start.");
    node.number("to_f0_hz")
        .range(1, 1e5)
        .unit("Hz")
        .about("The fundamental at its end, reached at a steady rate in octaves.");
    node.number("vibrato_cents", 0)
        .range(0, 1200)
        .unit("cents")
        .about("How far F0 swings each way.");
    node.number("vibrato_hz", 5).range(0, 100).unit("Hz").about("How often it swings.");
    node.number("top_hz", 7900)
        .range(1, 1e6)
        .unit("Hz")
        .about("No harmonic ever passes this, or half the rate.");
    node.choice("series", "all odd").about("Which harmonics sound.");
    node.number("rolloff", 1).range(-4, 10).about("Harmonic k has the amplitude 1 / k^rolloff.");
    node.numbers("amplitudes")
        .range(0, 1e6)
        .about("The amplitudes of the first harmonics, in place of rolloff; no other sounds.");
    node.choice("phases", "cosine sine random").about("The phases at its start.");
    node.seed().about("For random phases.");
    node.table("formants", "hz bandwidth_hz")
        .range(1, 1e6)
        .about("Two-pole resonators in cascade.");
    declare_shared(node);
    node.input("f0").kind("f0").optional().about(
        "A track to follow; silent at 0 Hz. Then f0_hz sets only the level and the number of "
        "harmonics.");
    node.output("f0").kind("f0").about("The true F0.");
  }

  explicit Harmonics(Setup& setup)
      : Source(setup),
        from_hz_(setup.below_nyquist("f0_hz")),
        to_hz_(setup.has("to_f0_hz") ? setup.below_nyquist("to_f0_hz") : from_hz_),
        vibrato_octaves_(setup.number("vibrato_cents") / 1200),
        vibrato_hz_(setup.number("vibrato_hz")),
        top_hz_(std::min(setup.number("top_hz"), rate_hz() / 2)) {
    dsp::holds_f0(setup.out(1)).rate = setup.out().rate;
    const std::vector<double> formants = setup.numbers("formants");
    for (std::size_t i = 0; i < formants.size(); i += 2) {
      poles_.push_back(
          std::exp(std::complex(-kPi * formants[i + 1], kTwoPi * formants[i]) / rate_hz()));
    }
    weights_ = weights_of(setup);
    shape(from_hz_);
    double power = 0;
    for (const auto& weight : shaped_) power += std::norm(weight) / 2;
    if (!(power > 0)) refuse("top_hz amplitudes f0_hz", "no harmonic is left to sound");
    scale_ = 1 / std::sqrt(power);
  }

  void process(const Block& block) {
    const InFrames track = block.in(1);
    std::ranges::fill(block.out(1), 0.0F);
    render(block, [&](double time_s, std::size_t n) {
      const double hz = track ? dsp::f0_in(track, n) : f0_at(time_s);
      if (hz <= 0) return 0.0;
      dsp::put_f0(block.out(1), n, {hz, 1});
      if (hz != shaped_hz_) shape(hz);
      const auto turn = std::polar(1.0, kTwoPi * cycle_);
      std::complex<double> total;
      for (auto weight = shaped_.rbegin(); weight != shaped_.rend(); ++weight)
        total = (total + *weight) * turn;
      cycle_ += (track ? hz : f0_at(time_s + 0.5 / rate_hz())) / rate_hz();
      cycle_ -= std::floor(cycle_);
      return scale_ * total.real();
    });
  }

 private:
  double f0_at(double time_s) const {
    const double glide = std::log2(to_hz_ / from_hz_) * std::min(time_s / span_s(), 1.0);
    return from_hz_ * std::exp2(glide + vibrato_octaves_ * std::sin(kTwoPi * vibrato_hz_ * time_s));
  }

  std::vector<std::complex<double>> weights_of(const Setup& setup) const {
    const double highest_hz = std::max(from_hz_, to_hz_) * std::exp2(vibrato_octaves_);
    const std::vector<double> amplitudes = setup.numbers("amplitudes");
    const std::string phases = setup.word("phases");
    dsp::Random random(setup.count("seed"));
    std::vector<std::complex<double>> weights;
    for (std::size_t k = 1; amplitudes.empty() || k <= amplitudes.size(); ++k) {
      const double hz = static_cast<double>(k) * highest_hz;
      if (hz > setup.number("top_hz") || hz >= rate_hz() / 2) break;
      const double amplitude =
          amplitudes.empty() ? std::pow(k, -setup.number("rolloff")) : amplitudes[k - 1];
      const double phase = phases == "random" ? kTwoPi * random.uniform()
                           : phases == "sine" ? -kPi / 2
                                              : 0;
      weights.push_back(
          std::polar(k % 2 == 0 && setup.word("series") == "odd" ? 0 : amplitude, phase));
    }
    return weights;
  }

  /// Passes the harmonics of one F0 through the formants.
  void shape(double f0_hz) {
    shaped_ = weights_;
    shaped_.resize(
        static_cast<std::size_t>(std::min(top_hz_ / f0_hz, static_cast<double>(weights_.size()))));
    shaped_hz_ = f0_hz;
    const auto step = std::polar(1.0, -kTwoPi * f0_hz / rate_hz());
    std::complex<double> z = 1;
    for (auto& weight : shaped_) {
      z *= step;
      for (const auto& pole : poles_)
        weight *= std::norm(1.0 - pole) / ((1.0 - pole * z) * (1.0 - std::conj(pole) * z));
    }
  }

  double from_hz_, to_hz_, vibrato_octaves_, vibrato_hz_, top_hz_;
  std::vector<std::complex<double>> poles_, weights_, shaped_;
  double shaped_hz_ = 0, scale_ = 0, cycle_ = 0;
};

const Register<Harmonics> harmonics_type;

}  // namespace
}  // namespace tonotope
