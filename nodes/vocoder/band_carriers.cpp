#include <complex>
#include <optional>
#include <tonotope/kit.hpp>

#include "dsp/bands.hpp"
#include "dsp/butterworth.hpp"
#include "dsp/kernels/channels.hpp"
#include "dsp/random.hpp"

namespace tonotope {
namespace {

class BandCarriers {
 public:
  static void declare(Declaration& node) {
    node.name("band-carriers")
        .about(
            "A vocoder's carriers: for each band of a wire, noise or a sine, with the power of a "
            "unit sine. A band shifted past half the rate is silent.");
    node.input("clock").about("Its columns give the bands.");
    node.output("bands").kind("bands");
    node.choice("carrier", "noise sine")
        .about("Noise as wide as the band, or a sine at its centre.");
    node.number("shift_mm", 0)
        .range(-15, 15)
        .unit("mm")
        .about("Moves each band towards the base of a 35 mm cochlea, by Greenwood's function.");
    node.seed().about("For the noise.");
  }

  explicit BandCarriers(Setup& setup)
      : random_(setup.word("carrier") == "noise" ? setup.count("seed") : 0) {
    const Stream& in = setup.in();
    if (!std::ranges::all_of(in.columns, &Column::is_band))
      refuse("", "expected a frequency band for each column");
    const auto shifted = [&](double hz) {
      return std::max(dsp::greenwood_hz(dsp::greenwood_place(hz) + setup.number("shift_mm") / 35),
                      0.0) /
             in.rate_hz();
    };
    std::vector<dsp::Butterworth> filters;
    for (const Column& band : in.columns) {
      constexpr double kLowest = 1e-4, kHighest = 0.497;
      const double low = std::max(shifted(band.low_hz), kLowest),
                   high = std::min(shifted(band.high_hz), kHighest),
                   centre = shifted(band.centre_hz);
      const bool sounds = low < high && centre > 0 && centre < 0.5;
      filters.push_back(dsp::Butterworth::band_pass(sounds ? low : 0.1, sounds ? high : 0.2, 3));
      gains_.push_back(sounds ? static_cast<float>(std::sqrt(0.5 / noise_power(filters.back())))
                              : 0);
      // Phases that grow with the square keep the sines from peaking together.
      phasors_.push_back(std::polar(sounds ? 1.0 : 0.0, kPi * std::pow(phasors_.size(), 2) /
                                                            static_cast<double>(in.width())));
      steps_.push_back(std::polar(1.0, kTwoPi * centre));
    }
    if (setup.word("carrier") == "noise") bank_.emplace(filters);
    // Repeated for each frame of a piece, the gains are applied in one long loop.
    gains_.resize(kPiece * in.width() + dsp::kColumnGroup);
    for (std::size_t i = in.width(); i < gains_.size(); ++i) gains_[i] = gains_[i - in.width()];
    setup.out().holds("bands", in.columns);
  }

  void process(const Block& block) {
    const OutFrames out = block.out();
    for (std::size_t first = 0; first < out.frames(); first += white_.size()) {
      const std::size_t count = std::min(white_.size(), out.frames() - first);
      if (bank_) {
        make_noise(count, out.frame(first).data());
      } else {
        make_sines(count, out.frame(first).data());
      }
    }
  }

 private:
  static constexpr std::size_t kPiece = 128;  ///< samples, whose bands stay in the first cache

  void make_noise(std::size_t count, float* out) {
    for (std::size_t n = 0; n < count; ++n)
      white_[n] = static_cast<float>(std::sqrt(12.0) * (random_.uniform() - 0.5));
    bank_->analyse(white_.data(), count, out);
    dsp::scale_frames(out, gains_.data(), 0, kLargestValue, 1, count * steps_.size(), out);
  }

  void make_sines(std::size_t count, float* out) {
    for (std::size_t n = 0; n < count; ++n) {
      for (std::size_t c = 0; c < steps_.size(); ++c) {
        phasors_[c] *= steps_[c];
        *out++ = static_cast<float>(phasors_[c].imag());
      }
    }
  }

  /// What a third-order band-pass lets through of white noise with power 1.
  static double noise_power(const dsp::Butterworth& filter) {
    constexpr int kPoints = 200;
    double power = 0;
    // Even steps in the prototype's angle put the points where the filter passes.
    const auto& middle = filter.sections().back();
    const auto frequency = [&](double step) {
      const double half = std::tan(kPi * (step / kPoints - 0.5)) * middle.damping / 2;
      return std::atan(middle.g * (half + std::hypot(half, 1))) / kPi;
    };
    for (int i = 1; i + 1 < kPoints; ++i)
      power +=
          2 * std::norm(filter.response(frequency(i + 0.5))) * (frequency(i + 1) - frequency(i));
    return power;
  }

  Buffer white_{kPiece};
  dsp::Random random_;
  std::optional<dsp::FilterBank> bank_;
  std::vector<float> gains_;
  std::vector<std::complex<double>> phasors_, steps_;
};

const Register<BandCarriers> band_carriers_type;

}  // namespace
}  // namespace tonotope
