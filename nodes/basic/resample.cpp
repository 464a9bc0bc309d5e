#include <speex/speex_resampler.h>
#include <memory>
#include <optional>
#include <tonotope/kit.hpp>

#include "basic/polyphase.hpp"

namespace tonotope {
namespace {

class Resample {
 public:
  static void declare(Declaration& node) {
    node.name("resample")
        .about(
            "Brings sound to another sample rate, through a windowed sinc. Both ends "
            "survive, and sound that is at that rate already passes untouched.");
    node.input("audio").kind("audio");
    node.output("audio").kind("audio");
    node.number("sample_rate_hz", 16000).range(100, 1e6).unit("Hz").about("The new rate.");
    node.integer("quality", kUsualQuality)
        .range(0, 10)
        .about("Higher keeps more of the top octave, with more delay and cost.");
  }

  explicit Resample(Setup& setup) {
    const Stream& in = setup.real_in();
    Output& out = setup.out();
    out.rate = Ratio::nearest(setup.number("sample_rate_hz"));
    if (out.rate == in.rate) return;
    const Ratio step = in.rate / out.rate;
    // SpeexDSP multiplies these by up to 32, in 32 bits.
    constexpr std::int64_t kLargestTerm = std::int64_t{1} << 26;
    constexpr double kMostStep = 4000;
    if (std::max(step.num(), step.den()) > kLargestTerm || step.value() > kMostStep) {
      refuse("sample_rate_hz", "cannot convert ", in.rate_hz(), " Hz to ", out.rate_hz(),
             " Hz exactly");
    }
    const auto num = static_cast<spx_uint32_t>(step.num()),
               den = static_cast<spx_uint32_t>(step.den());
    int error = 0;
    state_.reset(speex_resampler_init_frac(static_cast<spx_uint32_t>(in.width()), num, den, num,
                                           den, static_cast<int>(setup.count("quality")), &error));
    if (!state_) refuse("sample_rate_hz", speex_resampler_strerror(error));
    speex_resampler_skip_zeros(state_.get());
    const auto ahead = static_cast<std::size_t>(speex_resampler_get_input_latency(state_.get()));
    out.waits(ahead);
    // Other qualities, and rates whose ratio is far from simple, are left to SpeexDSP.
    constexpr std::size_t kMostTaps = 1 << 18;
    const std::optional<Polyphase::Design> design = design_of(setup.count("quality"));
    if (design && 2 * ahead * den <= kMostTaps)
      polyphase_.emplace(step, 2 * ahead, *design, in.width());
  }

  void process(const Block& block) {
    const InFrames in = block.in();
    if (polyphase_) return polyphase_->process(in, block.position(), block.out().data());
    if (!state_) {
      std::ranges::copy(in, block.out().begin());
      return;
    }
    auto taken = static_cast<spx_uint32_t>(in.frames());
    // With room to spare, it takes all the input and gives exactly the frames that are due.
    auto given = static_cast<spx_uint32_t>(block.out().frames() + 1);
    speex_resampler_process_interleaved_float(state_.get(), in.data(), &taken, block.out().data(),
                                              &given);
    if (given != block.out().frames()) throw std::logic_error("the resampler lost step");
  }

 private:
  static constexpr int kUsualQuality = 6;

  /// SpeexDSP's filters for the qualities that the shipped graphs use.
  static std::optional<Polyphase::Design> design_of(std::size_t quality) {
    switch (quality) {
      case 2:
        return Polyphase::Design{0.882, 0.91, 6};
      case 4:
        return Polyphase::Design{0.921, 0.94, 8};
      case kUsualQuality:
        return Polyphase::Design{0.94, 0.945, 10};
      default:
        return std::nullopt;
    }
  }

  struct Destroy {
    void operator()(SpeexResamplerState* state) const { speex_resampler_destroy(state); }
  };
  std::unique_ptr<SpeexResamplerState, Destroy> state_;
  std::optional<Polyphase> polyphase_;
};

const Register<Resample> resample_type;

}  // namespace
}  // namespace tonotope
