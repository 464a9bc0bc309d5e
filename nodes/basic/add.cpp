#include <tonotope/kit.hpp>

namespace tonotope {
namespace {

struct Add {
  static void declare(Declaration& node) {
    node.name("add").about("Adds wires of the same width, value by value.");
    node.input("in").many().about("The first sets the rate and the length.");
    node.output("out");
  }

  explicit Add(Setup& setup) {
    const Stream& first = setup.in();
    for (std::size_t i = 1; i < setup.input_count(); ++i) {
      if (!setup.wired(i)) continue;
      const Stream& other = setup.in(i);
      if (other.kind != first.kind || other.floats() != first.floats() ||
          other.width() != first.width()) {
        refuse("", "cannot add ", other.width(), other.is_complex ? " complex" : "", " columns of ",
               other.kind, " to ", first.width(), first.is_complex ? " complex" : "", " of ",
               first.kind);
      }
    }
  }

  static void process(const Block& block) {
    const OutFrames out = block.out();
    std::ranges::copy(block.in(), out.begin());
    for (std::size_t i = 1; i < block.input_count(); ++i) {
      const InFrames in = block.in(i);
      for (std::size_t k = 0; k < in.size(); ++k) out[k] = bounded(out[k] + in[k]);
    }
  }
};

const Register<Add> add_type;

}  // namespace
}  // namespace tonotope
