#include <tonotope/kit.hpp>

#include "dsp/kernels/peaks.hpp"
#include "dsp/steady_noise.hpp"
#include "steering/hires.hpp"

namespace tonotope {
namespace {

class SpeechOverNoise {
 public:
  static void declare(Declaration& node) {
    node.name("speech-over-noise")
        .about(
            "HiRes 120's estimate of each channel's signal-to-noise ratio, in dB. A fast tracker "
            "follows the level. A slow one follows the fast one, but waits out a rise of 3 dB.");
    node.input("levels").reads(facts::kFullScale).kind("envelopes");
    node.input("gain").optional().about(
        "The gain of an AGC before the levels. Its newest value is undone.");
    node.output("snr").kind("values");
    node.number("hold_s", 1.6)
        .range(0.001, 3600)
        .unit("s")
        .about("How long a rise in level is taken for speech.");
    node.number("start_db", -30)
        .range(-200, 200)
        .unit("dB")
        .about("Where both trackers start. A tone of 73 dB SPL on one bin has 0 dB.");
    node.flag("relearn", false)
        .about(
            "Ends the wait at the first steady noise after a silence, unlike the maker's tracker.");
  }

  explicit SpeechOverNoise(Setup& setup)
      : scale_(static_cast<float>(hires::input_scale(setup.real_in()) * hires::kSpectrumGain)),
        speech_kept_(std::exp(-1 / (setup.in().rate_hz() * kSpeechTauS))),
        noise_kept_(std::exp(-1 / (setup.in().rate_hz() * kNoiseTauS))),
        hold_frames_(1 + std::ceil(setup.in().rate_hz() * setup.number("hold_s"))),
        trackers_(setup.in().width(), {setup.number("start_db"), setup.number("start_db")}),
        steady_(setup.in().width(), setup.in().rate_hz(), setup.in().full_scale_db_spl()),
        relearns_(setup.flag("relearn")) {
    if (setup.wired(1)) setup.mono_in(1);
    setup.out().holds("values", setup.in().columns, "dB");
  }

  void process(const Block& block) {
    const OutFrames out = block.out();
    write_log_levels(block);
    const double db_per_neper = to_db(std::numbers::e);
    for (std::size_t n = 0; n < out.frames(); ++n) {
      const auto frame = out.frame(n);
      for (std::size_t c = 0; c < trackers_.size(); ++c)
        frame[c] = static_cast<float>(follow(trackers_[c], db_per_neper * frame[c]));
      if (steady_.add(block.in().frame(n)) && steady_.follows_silence()) meet_noise();
    }
  }

  void report(const Report& report) const {
    if (!has_passed_noise_) return;
    report.warn(
        "speech-over-noise: noise follows a silence, and the maker's noise reduction takes it for "
        "speech at first; with noise_relearn=true, hires120 turns it down after 0.2 s");
  }

 private:
  static constexpr double kSpeechTauS = 0.0258, kNoiseTauS = 0.219, kRiseDb = 3;

  struct Tracker {
    double speech_db, noise_db;
    double raised_frames = 0;
  };

  /// Fills the output with the logarithms of the levels before the AGC.
  void write_log_levels(const Block& block) const {
    constexpr float kFloor = 1e-5F;
    const OutFrames out = block.out();
    for (std::size_t n = 0; n < out.frames(); ++n) {
      const float gain = block.in(1) && block.in(1)[n] > 0 ? block.in(1)[n] : 1;
      const float scale = bounded(scale_ / gain);
      std::ranges::transform(block.in().frame(n), out.frame(n).begin(),
                             [&](float level) { return std::max(scale * level, float{kFloor}); });
    }
    dsp::logarithms(out.data(), out.size(), out.data());
  }

  void meet_noise() {
    has_passed_noise_ = !relearns_;
    if (!relearns_) return;
    for (Tracker& t : trackers_) t.noise_db = std::max(t.noise_db, t.speech_db);
  }

  double follow(Tracker& t, double level_db) const {
    t.speech_db = speech_kept_ * t.speech_db + (1 - speech_kept_) * level_db;
    t.raised_frames = t.speech_db - t.noise_db < kRiseDb ? 0 : t.raised_frames + 1;
    if (t.raised_frames == 0 || t.raised_frames > hold_frames_)
      t.noise_db = noise_kept_ * t.noise_db + (1 - noise_kept_) * t.speech_db;
    return t.speech_db - t.noise_db;
  }

  float scale_;
  double speech_kept_, noise_kept_, hold_frames_;
  std::vector<Tracker> trackers_;
  dsp::SteadyNoise steady_;
  bool relearns_, has_passed_noise_ = false;
};

const Register<SpeechOverNoise> speech_over_noise_type;

}  // namespace
}  // namespace tonotope
