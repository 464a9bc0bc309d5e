#include <tonotope/kit.hpp>

#include "dsp/kernels/demodulate.hpp"

namespace tonotope {
namespace {

class Rectify {
 public:
  static void declare(Declaration& node) {
    node.name("rectify").about("The size of each value, real or complex. Bands become envelopes.");
    node.input("in");
    node.output("out");
    node.choice("wave", "full half").about("With half, negative values become 0.");
    node.flag("to_amplitude", false)
        .about(
            "Scales a real signal so that a sine's mean is its amplitude: by pi/2, or for half by "
            "pi.");
  }

  explicit Rectify(Setup& setup)
      : is_complex_(setup.in().is_complex), mirror_(setup.word("wave") == "full" ? -1 : 0) {
    if (is_complex_ && mirror_ == 0) refuse("wave", "a complex value has no negative half");
    if (setup.flag("to_amplitude")) scale_ = static_cast<float>(mirror_ == 0 ? kPi : kPi / 2);
    setup.out().is_complex = false;
    if (setup.in().kind == "bands") setup.out().kind = "envelopes";
  }

  void process(const Block& block) const {
    if (is_complex_)
      return dsp::magnitudes(block.in().data(), block.out().size(), block.out().data());
    std::ranges::transform(block.in(), block.out().begin(),
                           [scale = scale_, mirror = mirror_](float x) {
                             return bounded(scale * std::abs(std::max(x, mirror * x)));
                           });
  }

 private:
  bool is_complex_;
  float mirror_, scale_ = 1;
};

const Register<Rectify> rectify_type;

}  // namespace
}  // namespace tonotope
