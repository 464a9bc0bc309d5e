#include <tonotope/kit.hpp>

#include "correlation/controllers/harmonic_powers.hpp"
#include "dsp/f0.hpp"
#include "dsp/hop.hpp"

namespace tonotope {
namespace {

class AdaptiveSpectrum {
 public:
  static void declare(Declaration& node) {
    node.name("adaptive-spectrum")
        .aligns()
        .about(
            "The F0-adaptive spectrum of de Cheveigne and Kawahara (2002): the power of each "
            "harmonic, from two periods, free of ripple at F0.");
    node.input("audio").kind("audio");
    node.input("f0").kind("f0").at_output().about("From any estimator.");
    node.input("cancel").kind("f0").optional().at_output().about(
        "Another voice, which is cancelled first.");
    node.output("harmonics")
        .kind("harmonics")
        .about("A^2 / 2 of harmonics 1, 2, ...; 0 where unvoiced or missing.");
    node.output("missing").kind("values").about(
        "For each: 1 if its power came out negative, 2 if the cancellation took it.");
    node.choice("method", HarmonicPowers::kMethods)
        .about(
            "Our tapered fold of the autocorrelation, the paper's plain fold, or a Hann DFT of the "
            "two periods.");
    node.number("min_hz", 50).range(20, 4000).unit("Hz").about("A lower F0 counts as unvoiced.");
    node.integer("harmonics")
        .range(1, 4096)
        .about("How many are given; without this, all that min_hz has.");
    node.number("gain_floor", 0.1)
        .range(1e-6, 4)
        .about("A harmonic is missing where the cancellation's power gain is under this.");
    dsp::declare_frame_rate(node, 100);
  }

  explicit AdaptiveSpectrum(Setup& setup)
      : rate_hz_(setup.mono_in().rate_hz()),
        min_hz_(setup.below_nyquist("min_hz")),
        gain_floor_(setup.number("gain_floor")),
        clock_(dsp::hop_for_rate(setup),
               static_cast<std::size_t>((setup.wired(2) ? 1.5 : 1) * rate_hz_ / min_hz_) +
                   Store::kReach + 1),
        store_(1, 2 * clock_.ahead() + 1),
        meter_(setup.word("method"), rate_hz_ / min_hz_),
        powers_(setup.has("harmonics") ? setup.count("harmonics")
                                       : static_cast<std::size_t>(rate_hz_ / 2 / min_hz_)) {
    std::vector<Column> columns;
    for (std::size_t k = 1; k <= powers_.size(); ++k) columns.push_back({text("harmonic_", k)});
    setup.out(0).holds("harmonics", columns, "power").centred(clock_.hop(), clock_.ahead());
    setup.out(1).holds("values", columns).centred(clock_.hop(), clock_.ahead());
  }

  void process(const Block& block) {
    std::ranges::fill(block.out(0), 0.0F);
    std::ranges::fill(block.out(1), 0.0F);
    clock_.push(store_, block.in(), [&](double centre, std::size_t n, std::size_t newest) {
      const double period = period_in(block.in(1), newest), other = period_in(block.in(2), newest);
      if (period == 0) return;
      const std::array plain{LagTap{0, 0, 1}};
      const std::array cancelled = cancelling(other);
      meter_.measure(store_, other > 0 ? Taps(cancelled) : Taps(plain), centre, period, powers_);
      for (std::size_t k = 1; k <= powers_.size() && 2 * static_cast<double>(k) < period; ++k) {
        const double gain =
            other > 0 ? 4 * std::pow(std::sin(kPi * static_cast<double>(k) * other / period), 2)
                      : 1;
        const float missing = other > 0 && gain < gain_floor_ ? 2.0F
                              : powers_[k - 1] < 0            ? 1.0F
                                                              : 0.0F;
        block.out(0).frame(n)[k - 1] = missing > 0 ? 0 : static_cast<float>(powers_[k - 1] / gain);
        block.out(1).frame(n)[k - 1] = missing;
      }
    });
  }

 private:
  double period_in(InFrames f0, std::size_t frame) const {
    const double hz = f0 ? dsp::f0_in(f0, frame) : 0;
    return hz >= min_hz_ ? rate_hz_ / hz : 0;
  }

  double rate_hz_, min_hz_, gain_floor_;
  FrameClock clock_;
  Store store_;
  HarmonicPowers meter_;
  std::vector<double> powers_;
};

const Register<AdaptiveSpectrum> adaptive_spectrum_type;

}  // namespace
}  // namespace tonotope
