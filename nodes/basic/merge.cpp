#include <tonotope/kit.hpp>

namespace tonotope {
namespace {

struct Merge {
  static void declare(Declaration& node) {
    node.name("merge").about("Puts the columns of several wires side by side, such as two ears.");
    node.input("in").many().about("The first sets the rate and the length.");
    node.output("out").about(
        "Of the inputs' kind if they share one and their columns have no names; otherwise values.");
  }

  explicit Merge(Setup& setup) {
    Output& out = setup.out();
    for (std::size_t i = 1; i < setup.input_count(); ++i) {
      if (!setup.wired(i)) continue;
      const Stream& in = setup.in(i);
      if (in.is_complex != out.is_complex) refuse("", "cannot merge real and complex wires");
      out.columns.insert(out.columns.end(), in.columns.begin(), in.columns.end());
      if (in.kind != out.kind || !in.columns.front().name.empty()) out.kind = "values";
      if (in.unit != out.unit) out.unit.clear();
    }
  }

  static void process(const Block& block) {
    float* to = block.out().data();
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      for (std::size_t i = 0; i < block.input_count(); ++i) {
        to = std::ranges::copy(block.in(i).frame(n), to).out;
      }
    }
  }
};

const Register<Merge> merge_type;

}  // namespace
}  // namespace tonotope
