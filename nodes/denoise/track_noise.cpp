#include <numeric>
#include <tonotope/kit.hpp>

#include "dsp/hop.hpp"
#include "dsp/kernels/noise.hpp"
#include "dsp/steady_noise.hpp"

namespace tonotope {
namespace {

class TrackNoise {
 public:
  static void declare(Declaration& node) {
    node.name("track-noise")
        .about(
            "Follows the noise in each band, while speech is unlikely there (Gerkmann and Hendriks "
            "2012). The noise is never below the least power of the last 1.5 s (Martin 2001), so "
            "any steady sound becomes noise. The first 0.1 s is taken for noise, and so is the "
            "first steady noise after a silence.");
    node.input("envelopes").reads(facts::kFullScale).kind("envelopes");
    node.output("snr").kind("values").about("The power above the noise, over that of the noise.");
    node.output("noise").kind("envelopes").about("The noise's envelope.");
    node.number("power_s", 0.006)
        .range(1e-5, 10)
        .unit("s")
        .about("The time constant of the power.");
    node.number("noise_s", 0.5).range(1e-3, 100).unit("s").about("That of the noise.");
    node.number("speech_snr_db", 8)
        .range(-10, 40)
        .unit("dB")
        .about("The SNR that speech is expected to have where it is present.");
  }

  explicit TrackNoise(Setup& setup)
      : bands_(setup.real_in().width()),
        noise_step_(step_for(setup, setup.number("noise_s"))),
        start_frames_(static_cast<std::int64_t>(
            std::max<std::size_t>(1, dsp::frames_in(kStartS, setup.in())))),
        block_frames_(static_cast<std::int64_t>(
            std::max<std::size_t>(1, dsp::frames_in(kBlockS, setup.in())))),
        noise_is_wanted_(setup.out(1).wanted),
        steady_(bands_, setup.in().rate_hz(), setup.in().full_scale_db_spl()) {
    const double least_amplitude = from_db(kLeastDbSpl - setup.in().full_scale_db_spl());
    tracker_ = {power_.data(),
                slow_power_.data(),
                noise_.data(),
                block_least_.data(),
                past_least_.data(),
                bands_,
                step_for(setup, setup.number("power_s")),
                step_for(setup, kSlowS),
                static_cast<float>(std::pow(10, setup.number("speech_snr_db") / 10)),
                static_cast<float>(least_amplitude * least_amplitude)};
    setup.out().holds("values", setup.in().columns);
  }

  void process(const Block& block) {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const std::int64_t count = block.position() + static_cast<std::int64_t>(n) + 1;
      const bool is_starting = count <= start_frames_;
      dsp::track_noise(tracker_, block.in().frame(n).data(),
                       is_starting ? 1 / static_cast<float>(count) : noise_step_, is_starting,
                       block.out(0).frame(n).data(),
                       noise_is_wanted_ ? block.out(1).frame(n).data() : nullptr);
      if (count == start_frames_)
        opening_ = std::accumulate(noise_.data(), noise_.data() + bands_, 0.0);
      if (steady_.add(block.in().frame(n))) listen_for_noise(count);
      ++into_block_;
      if (into_block_ == block_frames_) end_block();
    }
  }

  void report(const Report& report) const {
    const double least = static_cast<double>(bands_) * tracker_.least_noise;
    if (opening_is_noise_ || opening_ < kHarmlessShare * loudest_ || opening_ < 2 * least) return;
    report.warn(
        "track-noise: the first 0.1 s was taken for noise, but no noise of that level "
        "follows, so the denoiser may have turned down speech; start the sound with 0.1 s of "
        "silence, or of the noise alone");
  }

 private:
  static constexpr double kStartS = 0.1, kSlowS = 0.02, kBlockS = 0.25;
  static constexpr std::size_t kPastBlocks = 6;
  static constexpr double kLeastDbSpl = -1;  // of a tone; 60 dB under the usual saturation

  /// An opening with less than this share of the loudest power does no harm.
  static constexpr double kHarmlessShare = 0.01;
  /// Of the opening's power: steady noise has at least the first, and babble stays over the second.
  static constexpr double kSteadyShare = 0.25, kLastingShare = 0.1;
  static constexpr std::int64_t kJudgedStarts = 10;  // for how many times its length it is judged

  static float step_for(const Setup& setup, double time_constant_s) {
    return static_cast<float>(-std::expm1(-1 / (time_constant_s * setup.in().rate_hz())));
  }

  void judge_opening(std::int64_t count) {
    if (count > kJudgedStarts * start_frames_) {
      opening_is_noise_ = !has_dipped_;
      return;
    }
    has_dipped_ = has_dipped_ || steady_.newest_total() < kLastingShare * opening_;
    opening_is_noise_ = steady_.is_heard() && steady_.total() >= kSteadyShare * opening_;
  }

  void listen_for_noise(std::int64_t count) {
    loudest_ = std::max(loudest_, steady_.newest_total());
    if (!opening_is_noise_ && count > start_frames_) judge_opening(count);
    if (!steady_.follows_silence()) return;
    for (std::size_t b = 0; b < bands_; ++b)
      noise_[b] = std::max(noise_[b], static_cast<float>(steady_.powers()[b]));
  }

  void end_block() {
    std::ranges::copy(block_least_, &blocks_[oldest_ * bands_]);
    oldest_ = (oldest_ + 1) % kPastBlocks;
    std::ranges::copy(block_least_, past_least_.begin());
    for (std::size_t i = 0; i < blocks_.size(); ++i)
      past_least_[i % bands_] = std::min(past_least_[i % bands_], blocks_[i]);
    std::ranges::copy(slow_power_, block_least_.begin());
    into_block_ = 0;
  }

  std::size_t bands_;
  float noise_step_;
  std::int64_t start_frames_, block_frames_, into_block_ = 0;
  bool noise_is_wanted_, opening_is_noise_ = false, has_dipped_ = false;
  dsp::SteadyNoise steady_;
  double opening_ = 0, loudest_ = 0;  // powers, summed over the bands
  Buffer power_{bands_}, slow_power_{bands_}, noise_{bands_}, block_least_{bands_},
      past_least_{bands_};
  Buffer blocks_{kPastBlocks * bands_};  // the least powers of each past block
  std::size_t oldest_ = 0;
  dsp::NoiseTracker tracker_{};
};

const Register<TrackNoise> track_noise_type;

}  // namespace
}  // namespace tonotope
