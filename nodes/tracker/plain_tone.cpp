#include <tonotope/kit.hpp>

#include "dsp/f0.hpp"
#include "dsp/kernels/peaks.hpp"
#include "dsp/parabola.hpp"
#include "dsp/spectrum.hpp"

namespace tonotope {
namespace {

class PlainTone {
 public:
  static void declare(Declaration& node) {
    node.name("plain-tone")
        .about(
            "Corrects an F0 track where the sound is a plain tone: one narrow peak, with at most "
            "weaker harmonics beside it. F0 is then that peak. It works within the delay that the "
            "track already has, so use it without align.");
    node.input("f0").kind("f0");
    node.input("spectrum").kind("spectrum").about("From an stft node with a Hann window.");
    node.output("f0").kind("f0");
    dsp::F0Range::declare(node, {50, 1000}, 20, 4000);
    node.number("clearance_db", 25)
        .range(0, 100)
        .unit("dB")
        .about("How far all but the harmonics must lie under the peak.");
    node.number("range_db", 30)
        .range(0, 300)
        .unit("dB")
        .about("A peak further under the recent loudest is taken for hum or echo.");
    node.flag("glides", false)
        .about(
            "Where the track describes a later instant than the spectrum, lets it be as far from "
            "the tone as a fast glide would take it.");
  }

  explicit PlainTone(Setup& setup)
      : in_(setup.in(1)),
        range_(dsp::F0Range::of(setup)),
        lobe_(2 * static_cast<double>(in_.fft_size) / static_cast<double>(in_.window.size())),
        most_rival_(from_db(-2 * setup.number("clearance_db"))),
        least_level_(from_db(-2 * setup.number("range_db"))),
        decay_(from_db(-2 * kForgetDbPerS / setup.in().rate_hz())),
        same_pitch_(kSamePitch + (setup.flag("glides") ? glide_of(setup) : 0)),
        power_(in_.bins),
        tones_(frames_ahead(setup) + 1) {
    if (setup.in().floats() != 2) refuse("", "expected the columns f0_hz and confidence");
  }

  void process(const Block& block) {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      dsp::powers(block.in(1).frame(n).data(), in_.bins, power_.data());
      std::shift_right(tones_.begin(), tones_.end(), 1);
      tones_.front() = find_tone();
      const dsp::F0 tone = tones_.back();
      dsp::F0 f0{dsp::f0_in(block.in(), n), block.in().frame(n)[1]};
      if (tone.hz > 0 && std::abs(f0.hz / tone.hz - 1) > same_pitch_) f0.hz = tone.hz;
      if (f0.hz > 0) f0.hz = range_.clamp(f0.hz);
      f0.confidence = std::max(f0.confidence, tone.confidence);
      dsp::put_f0(block.out(), n, f0);
    }
  }

 private:
  static constexpr double kForgetDbPerS = 3;
  static constexpr double kSamePitch = 0.03;  ///< a quarter tone
  /// Nearer to 0 Hz than this many lobes, a peak may be a mere thump.
  static constexpr double kLeastLobes = 1.5;

  /// By how many frames the newest spectrum describes a later instant than the track does.
  static std::size_t frames_ahead(const Setup& setup) {
    const double ahead_s = setup.in(0).delay_s - setup.in(1).delay_s;
    return static_cast<std::size_t>(std::max(0.0, std::round(ahead_s * setup.in().rate_hz())));
  }

  /// The share by which F0 may have moved since the instant that the spectrum describes.
  static double glide_of(const Setup& setup) {
    constexpr double kOctavesPerS = 4;
    return std::exp2(kOctavesPerS * std::max(0.0, setup.in(1).delay_s - setup.in(0).delay_s)) - 1;
  }

  dsp::F0 find_tone() {
    const std::size_t top = dsp::index_of_largest(power_.data(), in_.bins);
    const double peak = power_[top];
    loudest_ = std::max(peak, decay_ * loudest_);
    if (top == 0 || top + 1 == in_.bins || !(peak > least_level_ * loudest_)) return {};
    const auto level = [this](std::size_t bin) { return std::log(power_[bin] + 1e-37); };
    const double centre = static_cast<double>(top) +
                          dsp::Vertex<double>(level(top - 1), level(top), level(top + 1)).offset;
    const double hz = centre * in_.bin_hz();
    if (centre < kLeastLobes * lobe_ || std::abs(range_.clamp(hz) / hz - 1) > kSamePitch) return {};
    const double rival = largest_rival(centre) / peak;
    return rival < most_rival_ ? dsp::F0{range_.clamp(hz), 1 - std::sqrt(rival)} : dsp::F0{};
  }

  /// The largest power outside the main lobes of the peak and its harmonics. Harmonics whose lobes
  /// touch would hide everything, so those count as rivals.
  double largest_rival(double centre) {
    const auto bins = static_cast<double>(in_.bins);
    const double last = centre > 2 * lobe_ + 1 ? bins : centre;
    for (int k = 1; k * centre <= last; ++k) {
      const auto from = static_cast<std::size_t>(std::ceil(k * centre - lobe_));
      const auto to = static_cast<std::size_t>(std::min(k * centre + lobe_ + 1, bins));
      std::fill(power_.begin() + from, power_.begin() + to, 0.0F);
    }
    return dsp::largest(power_.data(), in_.bins);
  }

  dsp::SpectrumFacts in_;
  dsp::F0Range range_;
  double lobe_;  ///< half the width of a Hann window's main lobe, in bins
  double most_rival_, least_level_, decay_, same_pitch_, loudest_ = 0;
  Buffer power_;
  std::vector<dsp::F0> tones_;  ///< the newest first
};

const Register<PlainTone> plain_tone_type;

}  // namespace
}  // namespace tonotope
