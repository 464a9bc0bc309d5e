#include <optional>
#include <tonotope/kit.hpp>

#include "dsp/autocorrelation.hpp"
#include "dsp/band_sums.hpp"
#include "dsp/evidence_layout.hpp"
#include "dsp/kernels/evidence.hpp"
#include "dsp/kernels/peaks.hpp"
#include "dsp/spectrum.hpp"

namespace tonotope {
namespace {

class PitchEvidence : dsp::EvidenceLayout {
 public:
  static void declare(Declaration& node) {
    node.name("pitch-evidence")
        .about(
            "What a pitch-network weighs, on a grid of quarter tones and at any level: the "
            "spectrum's shape, its height over a tracked noise floor, the autocorrelation of what "
            "stands above that floor, and the level against the recent loudest.");
    node.input("spectrum")
        .needs(facts::kWindow)
        .needs(facts::kSampleRate)
        .kind("spectrum")
        .about("From an stft node, padded to twice its window.");
    node.output("evidence").kind("evidence");
  }

  explicit PitchEvidence(Setup& setup)
      : in_(setup.in()),
        frame_s_(1 / setup.in().rate_hz()),
        filling_(std::ceil(static_cast<double>(in_.window.size()) / in_.sample_rate_hz / frame_s_)),
        powers_(dsp::kFramesTogether * in_.bins),
        tilt_(in_.bins) {
    if (in_.sample_rate_hz < 7600 || in_.bin_hz() > 40)
      refuse("", "expected a spectrum up to 3800 Hz, with bins at most 40 Hz apart");
    design_bands();
    for (std::size_t k = 0; k < in_.bins; ++k) {
      const double bin_hz = static_cast<double>(k) * in_.bin_hz();
      // High harmonics would make the peaks narrower than the grid.
      tilt_[k] = bin_hz < 45 ? 0 : static_cast<float>(1 / (1 + std::pow(bin_hz / 1400, 4)));
      band_of_bin_.push_back(static_cast<std::int32_t>(
          std::clamp(kPerOctave * std::log2(bin_hz / hz(0)) + 0.5, 0.0, kBands - 1.0)));
    }
    band_of_bin_.resize(in_.bins + TT_SLACK, kBands - 1);
    autocorrelation_.emplace(setup.host(), in_.bins, periods());
    setup.out().holds("evidence", std::vector<Column>(kWidth));
  }

  void process(const Block& block) {
    for (std::size_t done = 0; done < block.in().frames(); done += dsp::kFramesTogether) {
      const std::size_t count = std::min(dsp::kFramesTogether, block.in().frames() - done);
      dsp::powers(block.in().frame(done).data(), count * in_.bins, powers_.data());
      bands_->process_powers(powers_.data(), count, sizes_.data());
      for (std::size_t n = 0; n < count; ++n)
        weigh(&powers_[n * in_.bins], &sizes_[n * kBands], block.out().frame(done + n).data());
    }
  }

 private:
  void weigh(const float* powers, const float* sizes, float* out) {
    const float largest = dsp::largest(sizes, kBands);
    const bool sounds = largest > 1e-15F;
    follow_floor(sizes, largest, sounds);
    if (!sounds) {
      std::fill_n(out, kWidth, 0.0F);
      return;
    }
    for (const std::size_t row : {kShape, kAboveNoise})
      std::ranges::copy(past_bands_, out + row + kBands);
    dsp::shape_and_height(sizes, floor_.data(), largest, kBands, out + kShape, out + kAboveNoise);
    dsp::subtract_floor(powers, floor_.data(), band_of_bin_.data(), tilt_.data(), in_.bins,
                        autocorrelation_->spectrum());
    autocorrelation_->compute(out + kPeriodicity);
    compare_levels(sizes, out + kLevels);
  }

  std::vector<double> periods() const {
    std::vector<double> samples(kPeriodRow);
    for (std::size_t i = 0; i < kPeriodRow; ++i)
      samples[i] = in_.sample_rate_hz / hz(static_cast<double>(i));
    return samples;
  }

  void design_bands() {
    const auto centre = [this](std::size_t band) {
      return hz(static_cast<double>(band)) / in_.bin_hz();
    };
    const auto half = [&](std::size_t band) {
      return std::max(1.0, centre(band + 1) - centre(band));
    };
    std::vector<dsp::BandSums::Run> runs;
    for (std::size_t band = 0; band < kBands; ++band) {
      const auto first = static_cast<std::size_t>(centre(band) - half(band) + 1);
      runs.push_back({first, static_cast<std::size_t>(centre(band) + half(band)) + 1 - first});
    }
    bands_.emplace(
        runs,
        [&](std::size_t band, std::size_t bin) {
          return std::max(0.0, 1 - std::abs(static_cast<double>(bin) - centre(band)) / half(band)) /
                 half(band);
        },
        in_.bins);
  }

  /// The floor starts as the mean so far. It then falls within a few tenths of a second, but
  /// rises only by some dB a second, so that a voice hardly lifts it.
  void follow_floor(const float* sizes, float largest, bool sounds) {
    frames_ += sounds || frames_ > 0 ? 1 : 0;
    const auto fall = static_cast<float>(
        std::min(1.0, std::max(frame_s_ / 0.25, 1 / std::max(1.0, frames_ - filling_ + 1))));
    const auto most_rise =
        static_cast<float>(frames_ < filling_ + 0.08 / frame_s_ ? 1e30 : 1 + 1.2 * frame_s_);
    dsp::follow_floor(sizes, kBands, {fall, most_rise, 1e-4F * largest + 1e-20F}, floor_.data());
  }

  /// The power of bands from `first` up to `last`, each counting by its width.
  float power_in(const float* sizes, std::size_t first, std::size_t last) const {
    return 1e-35F + dsp::weighted_power(sizes + first, &widths_[first], last - first);
  }

  void compare_levels(const float* sizes, float* out) {
    constexpr std::size_t kFrom = 32, kHigh = 144;  // 57 Hz and 1456 Hz
    const float high = power_in(sizes, kHigh, kBands), power = power_in(sizes, kFrom, kHigh) + high,
                noise = power_in(floor_.data(), kFrom, kBands);
    // The nearest voice is the loudest of the last few seconds.
    if ((bucket_s_ += frame_s_) >= 0.5) {
      std::shift_right(loudest_.begin(), loudest_.end(), 1);
      loudest_.front() = 0;
      bucket_s_ = 0;
    }
    loudest_.front() = std::max(loudest_.front(), power);
    const float loudest = std::ranges::max(loudest_);
    const auto scaled = [](float ratio) { return std::log(std::clamp(ratio, 1e-4F, 1e4F)) / 4; };
    std::ranges::copy(std::array{1 + scaled(power / loudest), scaled(power / noise),
                                 scaled(loudest / noise), 1 + scaled(high / power)},
                      out);
  }

  static Buffer band_widths() {
    Buffer widths(kBands);
    for (std::size_t i = 0; i < kBands; ++i)
      widths[i] = static_cast<float>(hz(static_cast<double>(i)) / 4000);
    return widths;
  }

  dsp::SpectrumFacts in_;
  double frame_s_, filling_, frames_ = 0, bucket_s_ = 0;
  Buffer powers_, tilt_, sizes_{dsp::kFramesTogether * kBands}, floor_{kBands},
      widths_ = band_widths();
  Buffer past_bands_{kSpectrumRow - kBands};  ///< zeros
  std::optional<dsp::BandSums> bands_;
  std::optional<dsp::Autocorrelation> autocorrelation_;
  std::vector<std::int32_t> band_of_bin_;
  std::array<float, 6> loudest_{};
};

const Register<PitchEvidence> pitch_evidence_type;

}  // namespace
}  // namespace tonotope
