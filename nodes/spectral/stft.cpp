#include <tonotope/kit.hpp>

#include "dsp/framer.hpp"
#include "dsp/hop.hpp"
#include "dsp/real_fft.hpp"
#include "dsp/windows.hpp"

namespace tonotope {
namespace {

class Stft {
 public:
  static void declare(Declaration& node) {
    node.name("stft").about(
        "The short-time Fourier transform, scaled so that a unit sine on a bin reads 1. "
        "A frame ends with each hop, and the first starts in silence.");
    node.input("audio").kind("audio");
    node.output("spectrum").kind("spectrum");
    node.integer("size", 128).range(4, 65536).unit("samples").about("The length of the window.");
    node.integer("padded_size")
        .range(4, 131072)
        .about("The length of the FFT, if longer than the window.");
    node.choice("window", dsp::kWindowNames).about("The window, in its periodic form.");
    dsp::declare_frame_rate(node, 1000);
    node.integer("hop").range(1, 1e6).unit("samples").about("The hop, in place of rate_hz.");
  }

  explicit Stft(Setup& setup)
      : hop_(setup.has("hop") ? setup.count("hop") : dsp::hop_for_rate(setup)),
        framer_(setup.count("size"), hop_),
        fft_(setup.host(), fft_size(setup)) {
    const double rate_hz = setup.mono_in().rate_hz(),
                 bin_hz = rate_hz / static_cast<double>(fft_size(setup));
    std::vector<Column> bins;
    for (std::size_t k = 0; k < fft_.bins(); ++k) {
      const double hz = static_cast<double>(k) * bin_hz;
      bins.push_back(
          {"", std::max(0.0, hz - bin_hz / 2), hz, std::min(rate_hz / 2, hz + bin_hz / 2)});
    }
    const std::vector<double> window =
        dsp::periodic_window(setup.word("window"), setup.count("size"), 2);
    window_ = Buffer::of(window);
    Output& out =
        setup.out().holds("spectrum", bins).every(hop_).lags(setup.number("size") / 2 - 1);
    out.is_complex = true;
    out.facts["sample_rate_hz"] = {rate_hz};
    out.facts["window"] = window;
  }

  void process(const Block& block) {
    framer_.push(block.in().data(), block.in().frames(),
                 [&](const float* x, std::size_t n, std::size_t) {
                   fft_(x, window_, block.out().frame(n).data());
                 });
  }

 private:
  static std::size_t fft_size(const Setup& setup) {
    const char* name = setup.has("padded_size") ? "padded_size" : "size";
    if (setup.count(name) % 2 == 1) refuse(name, "expected an even number");
    if (setup.count(name) < setup.count("size"))
      refuse(name, "expected at least the window's size, ", setup.count("size"));
    return setup.count(name);
  }

  std::size_t hop_;
  dsp::Framer framer_;
  dsp::RealFft fft_;
  Buffer window_;
};

const Register<Stft> stft_type;

}  // namespace
}  // namespace tonotope
