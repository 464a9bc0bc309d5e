#include <numeric>
#include <tonotope/kit.hpp>

#include "dsp/f0.hpp"
#include "dsp/kernels/peaks.hpp"
#include "dsp/spectrum.hpp"

namespace tonotope {
namespace {

class RejectNoise {
 public:
  static void declare(Declaration& node) {
    node.name("reject-noise")
        .about(
            "Sets F0 to 0 in coloured noise, which voicing rules made for white noise take for a "
            "voice. Where the spectrum's background is not flat, it must ripple at the harmonics "
            "of F0 by more than chance.");
    node.input("f0").kind("f0");
    node.input("spectrum").kind("spectrum").about("Padded to at least twice its window.");
    node.output("f0").kind("f0");
    node.number("start_score", 4)
        .range(0, 100)
        .about("The least Fisher z score of that ripple with which a voice starts.");
    node.number("hold_score", 2.5).range(0, 100).about("The least with which it goes on.");
  }

  explicit RejectNoise(Setup& setup)
      : in_(setup.in(1)),
        start_score_(setup.number("start_score")),
        hold_score_(setup.number("hold_score")),
        band_(
            std::clamp<std::size_t>(static_cast<std::size_t>(kBandHz / in_.bin_hz()), 1, in_.bins)),
        power_(in_.bins),
        overlaps_(claimed_vector<double>(in_.window.size())),
        sums_(claimed_vector<double>(in_.bins + 1)),
        scratch_(in_.bins + TT_SLACK) {
    if (setup.in().floats() != 2) refuse("", "expected the columns f0_hz and confidence");
    for (std::size_t lag = 0; lag < overlaps_.size(); ++lag) {
      const auto later = std::span(in_.window).subspan(lag);
      overlaps_[lag] = std::inner_product(later.begin(), later.end(), in_.window.begin(), 0.0);
    }
  }

  void process(const Block& block) {
    std::ranges::copy(block.in(), block.out().begin());
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const double hz = dsp::f0_in(block.in(), n);
      is_voiced_ = hz > 0 && is_voice(block.in(1).frame(n).data(), hz);
      if (!is_voiced_) block.out().frame(n)[0] = 0;
    }
  }

 private:
  static constexpr double kBandHz = 500;
  /// In power. The median of a band of white noise seldom strays further from that of all bins.
  static constexpr float kMostColour = 2.5F;
  /// Keeps Fisher's z finite.
  static constexpr double kMostCorrelation = 0.995;

  bool is_voice(const float* spectrum, double hz) {
    dsp::powers(spectrum, in_.bins, power_.data());
    // One frame of pink noise may look flat by chance, but seldom two in a row.
    const bool was_coloured = std::exchange(is_coloured_, is_coloured());
    if (!is_coloured_ && !was_coloured) return true;
    return ripple_score(hz) >= (is_voiced_ ? hold_score_ : start_score_);
  }

  float median(std::size_t first, std::size_t count) {
    return dsp::median(&power_[first], count, scratch_.data());
  }

  /// Whether the background is raised around the largest peak, or sunk in the lowest band.
  bool is_coloured() {
    const std::size_t top = dsp::index_of_largest(power_.data(), in_.bins);
    const std::size_t first = std::min(top - std::min(top, band_ / 2), in_.bins - band_);
    const float overall = median(0, in_.bins);
    return median(first, band_) > kMostColour * overall || kMostColour * median(0, band_) < overall;
  }

  /// The autocorrelation at one period, less the part that the spectrum's envelope explains, as a
  /// z score. The envelope is the mean power over one harmonic spacing.
  double ripple_score(double hz) {
    const auto lag = static_cast<std::size_t>(std::lround(in_.sample_rate_hz / hz));
    const double spacing = hz / in_.bin_hz();
    if (lag >= overlaps_.size() || !(overlaps_[lag] > 0)) return 0;
    std::inclusive_scan(power_.begin(), power_.end(), sums_.begin() + 1, std::plus{}, 0.0);

    const auto half = static_cast<std::size_t>(std::ceil(spacing / 2));
    const double step = kTwoPi / spacing, twice_cos_step = 2 * std::cos(step);
    double cosine = std::cos(step * static_cast<double>(half));
    double before = std::cos(step * (static_cast<double>(half) - 1));
    const double per_bin = 1 / static_cast<double>(2 * half + 1);
    double ripple = 0, total = 0, squares = 0;
    for (std::size_t k = half; k < in_.bins; ++k) {
      const std::size_t from = k - half, to = std::min(k + half + 1, in_.bins);
      const double sum = sums_[to] - sums_[from];
      const double envelope = to < in_.bins ? sum * per_bin : sum / static_cast<double>(to - from);
      ripple += (power_[k] - envelope) * cosine;
      total += envelope;
      squares += envelope * envelope;
      before = std::exchange(cosine, twice_cos_step * cosine - before);
    }
    if (!(squares > 0)) return 0;
    const double correlation = ripple / total * overlaps_[0] / overlaps_[lag];
    const double padding =
        static_cast<double>(in_.fft_size) / static_cast<double>(in_.window.size());
    const double independent_bins = total * total / squares / padding;
    return std::atanh(std::clamp(correlation, 0.0, kMostCorrelation)) * std::sqrt(independent_bins);
  }

  dsp::SpectrumFacts in_;
  double start_score_, hold_score_;
  std::size_t band_;
  Buffer power_;
  std::vector<double> overlaps_;  ///< the window's autocorrelation
  std::vector<double> sums_;      ///< of the power in the bins below each
  std::vector<std::int16_t> scratch_;
  bool is_voiced_ = false, is_coloured_ = false;
};

const Register<RejectNoise> reject_noise_type;

}  // namespace
}  // namespace tonotope
