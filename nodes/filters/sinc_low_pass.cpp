#include <tonotope/kit.hpp>

#include "dsp/fir.hpp"
#include "dsp/hop.hpp"

namespace tonotope {
namespace {

class SincLowPass {
 public:
  static void declare(Declaration& node) {
    node.name("sinc-low-pass")
        .about("A low-pass that delays all frequencies alike: a sinc under a Hamming window.");
    node.input("audio").kind("audio");
    node.output("audio").kind("audio");
    node.number("cutoff_hz", 1000).range(1, 1e6).unit("Hz").about("Where it is 6 dB down.");
    node.number("delay_s", 0.002)
        .range(0, 0.5)
        .unit("s")
        .about("Half the filter's length. Longer is steeper.");
    node.integer("hop", 1).range(1, 1000).unit("samples").about(
        "Keeps only every so many samples.");
  }

  explicit SincLowPass(Setup& setup)
      : hop_(setup.count("hop")),
        skip_(dsp::frames_in(setup.number("delay_s"), setup.mono_in())),
        fir_(dsp::hamming_sinc(setup.number("cutoff_hz") / setup.in().rate_hz(), 2 * skip_ + 1)) {
    const double nyquist_hz = setup.out().centred(hop_, skip_).rate_hz() / 2;
    if (setup.number("cutoff_hz") >= nyquist_hz)
      refuse("cutoff_hz", "expected less than half the rate, ", nyquist_hz, " Hz");
  }

  void process(const Block& block) {
    float* to = block.out().data();
    for (std::size_t done = 0; done < block.in().frames(); done += smooth_.size()) {
      const std::size_t count = std::min(smooth_.size(), block.in().frames() - done);
      fir_.process(block.in().data() + done, count, smooth_.data(), count);
      std::size_t n = skip_;
      for (; n < count; n += hop_) *to++ = smooth_[n];
      skip_ = n - count;
    }
  }

 private:
  std::size_t hop_, skip_;
  dsp::Fir fir_;
  Buffer smooth_{1024};
};

const Register<SincLowPass> sinc_low_pass_type;

}  // namespace
}  // namespace tonotope
