#include <complex>
#include <tonotope/kit.hpp>

#include "dsp/kernels/channels.hpp"

namespace tonotope {
namespace {

class Multiply {
 public:
  static void declare(Declaration& node) {
    node.name("multiply").about("Multiplies a wire by others, value by value.");
    node.input("in").many().about(
        "The first sets the rate and the width. Each other is as wide, or has one column for all.");
    node.output("out");
  }

  explicit Multiply(Setup& setup) : width_(setup.in().width()) {
    for (std::size_t i = 0; i < setup.input_count(); ++i) {
      is_complex_.push_back(setup.wired(i) && setup.in(i).is_complex);
      if (!setup.wired(i)) continue;
      if (setup.in(i).width() != width_ && setup.in(i).width() != 1) {
        refuse("", "cannot multiply ", width_, " columns by ", setup.in(i).width(),
               "; list the widest wire first");
      }
      if (is_complex_[i] && !is_complex_[0]) refuse("", "list a complex wire first");
    }
  }

  void process(const Block& block) const {
    const OutFrames out = block.out();
    std::ranges::copy(block.in(), out.begin());
    for (std::size_t i = 1; i < block.input_count(); ++i) {
      const InFrames by = block.in(i);
      if (!by) continue;
      if (is_complex_[0] && by.floats() > 1) {
        scale_complex(out, by, is_complex_[i]);
      } else if (by.floats() == out.floats()) {
        dsp::scale_frames(out.data(), by.data(), 0, kLargestValue, 1, out.size(), out.data());
      } else {
        for (std::size_t n = 0; n < out.frames(); ++n) {
          for (float& y : out.frame(n)) y = bounded(y * by[n]);
        }
      }
    }
  }

 private:
  void scale_complex(OutFrames out, InFrames by, bool by_complex) const {
    const std::size_t parts = by_complex ? 2 : 1, step = by.floats() == parts ? 0 : parts;
    for (std::size_t n = 0; n < out.frames(); ++n) {
      for (std::size_t c = 0; c < width_; ++c) {
        float* y = &out.frame(n)[2 * c];
        const float* factor = &by.frame(n)[c * step];
        const auto product =
            std::complex(y[0], y[1]) * std::complex(factor[0], by_complex ? factor[1] : 0);
        y[0] = bounded(product.real());
        y[1] = bounded(product.imag());
      }
    }
  }

  std::size_t width_;
  std::vector<bool> is_complex_;
};

const Register<Multiply> multiply_type;

}  // namespace
}  // namespace tonotope
