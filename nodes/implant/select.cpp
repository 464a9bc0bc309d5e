#include <tonotope/kit.hpp>

#include "dsp/kernels/channels.hpp"

namespace tonotope {
namespace {

class Select {
 public:
  static void declare(Declaration& node) {
    node.name("select").about(
        "Keeps the largest channels of each frame, as ACE does. It always keeps as many, and among "
        "equal values the higher channel.");
    node.input("envelopes").kind("envelopes");
    node.output("envelopes").kind("envelopes").about("0 where a channel was not kept.");
    node.output("selection")
        .kind("selection")
        .about("The numbers of the kept channels, from 1, rising.");
    node.integer("count").range(1, 4096).about(
        "How many are kept; without this 8, or all if there are fewer.");
  }

  explicit Select(Setup& setup) : lists_(setup.out(1).wanted) {
    const std::size_t width = setup.real_in().width();
    count_ = setup.has("count") ? setup.count("count") : std::min<std::size_t>(8, width);
    if (count_ > width)
      refuse("count", "expected at most the number of channels, ", width, ", but found ", count_);
    setup.out(1).holds("selection", std::vector<Column>(count_));
  }

  void process(const Block& block) const {
    const InFrames in = block.in();
    dsp::keep_largest(in.data(), in.data(), in.frames(), in.floats(), count_, block.out().data(),
                      lists_ ? block.out(1).data() : nullptr);
  }

 private:
  bool lists_;
  std::size_t count_ = 0;
};

const Register<Select> select_type;

}  // namespace
}  // namespace tonotope
