#include <tonotope/kit.hpp>

#include "dsp/framer.hpp"
#include "dsp/hop.hpp"
#include "dsp/windows.hpp"

namespace tonotope {
namespace {

class Power {
 public:
  static void declare(Declaration& node) {
    node.name("power").about("The mean square of each column, under a sliding Hann window.");
    node.input("in");
    node.output("power").kind("values");
    node.number("window_s", 0.03).range(0.0001, 10).unit("s").about("The length of the window.");
    node.flag("of_amplitude", false)
        .about("Doubles it, so that a sine reads its squared amplitude, as in partials.");
    dsp::declare_frame_rate(node, 100);
  }

  explicit Power(Setup& setup)
      : half_(dsp::frames_in(setup.number("window_s") / 2, setup.real_in())),
        window_(dsp::periodic_window("hann", 2 * half_ + 2, setup.flag("of_amplitude") ? 2 : 1)),
        framer_(window_.size(), dsp::hop_for_rate(setup), half_, setup.in().width()) {
    setup.out()
        .holds("values", setup.in().columns, "power")
        .centred(dsp::hop_for_rate(setup), half_);
  }

  void process(const Block& block) {
    const std::size_t width = block.in().floats();
    framer_.push(block.in().data(), block.in().frames(),
                 [&](const float* x, std::size_t n, std::size_t) {
                   for (std::size_t c = 0; c < width; ++c) {
                     double sum = 0;
                     for (std::size_t i = 0; i < window_.size(); ++i)
                       sum += window_[i] * x[i * width + c] * x[i * width + c];
                     block.out().frame(n)[c] = static_cast<float>(std::min(sum, 1e30));
                   }
                 });
  }

 private:
  std::size_t half_;
  std::vector<double> window_;
  dsp::Framer framer_;
};

const Register<Power> power_type;

}  // namespace
}  // namespace tonotope
