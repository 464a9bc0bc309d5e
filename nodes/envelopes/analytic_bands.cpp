#include <tonotope/kit.hpp>

#include "dsp/bands.hpp"
#include "dsp/fir.hpp"
#include "dsp/hop.hpp"

namespace tonotope {
namespace {

class AnalyticBands {
 public:
  static void declare(Declaration& node) {
    node.name("analytic-bands")
        .about(
            "The analytic signal of each band, by complex band-pass filters (Ganter 2016, eq. "
            "3.4). Its magnitude is the Hilbert envelope, and the cosine of its angle the fine "
            "structure.");
    node.input("audio").kind("audio");
    node.output("bands").kind("bands").about("Complex.");
    node.integer("taps", 256)
        .range(8, 8192)
        .about("The length of each filter, a Hamming-windowed sinc.");
    dsp::declare_frame_rate(node, 1000);
    dsp::declare_bands(node);
  }

  explicit AnalyticBands(Setup& setup)
      : size_(setup.count("taps")),
        framer_(size_, dsp::hop_for_rate(setup), dsp::hop_for_rate(setup) - 1) {
    const double rate_hz = setup.mono_in().rate_hz(), centre = static_cast<double>(size_ - 1) / 2;
    Output& out = setup.out()
                      .holds("bands", dsp::read_bands(setup, rate_hz))
                      .every(dsp::hop_for_rate(setup))
                      .lags(centre);
    out.is_complex = true;
    const std::size_t row = dsp::padded(out.floats());
    taps_ = Buffer(size_ * row);
    for (std::size_t c = 0; c < out.width(); ++c) {
      const Column& band = out.columns[c];
      const std::vector<double> low_pass =
          dsp::hamming_sinc((band.high_hz - band.low_hz) / 2 / rate_hz, size_);
      for (std::size_t i = 0; i < size_; ++i) {
        const double angle = kTwoPi * band.centre_hz / rate_hz * (centre - static_cast<double>(i));
        taps_[i * row + 2 * c] = static_cast<float>(2 * low_pass[i] * std::cos(angle));
        taps_[i * row + 2 * c + 1] = static_cast<float>(2 * low_pass[i] * std::sin(angle));
      }
    }
  }

  void process(const Block& block) {
    framer_.push(block.in().data(), block.in().frames(),
                 [&](const float* x, std::size_t n, std::size_t) {
                   dsp::apply_bank(taps_.data(), size_, block.out().floats(), x,
                                   block.out().frame(n).data());
                 });
  }

 private:
  std::size_t size_;
  dsp::Framer framer_;
  Buffer taps_;
};

const Register<AnalyticBands> analytic_bands_type;

}  // namespace
}  // namespace tonotope
