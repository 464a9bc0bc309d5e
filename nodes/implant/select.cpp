#include <tonotope/kit.hpp>

#include "dsp/kernels/channels.hpp"
#include "implant/selector.hpp"

namespace tonotope {
namespace {

class Select : public Selector {
 public:
  static void declare(Declaration& node) {
    node.name("select").about(
        "Keeps the largest channels of each frame, as ACE does. It always keeps as many, and among "
        "equal values the higher channel.");
    declare_shared(node);
  }

  explicit Select(Setup& setup) : Selector(setup), lists_(setup.out(1).wanted) {}

  void process(const Block& block) {
    const InFrames in = block.in();
    if (!has_hysteresis() && !block.in(2)) {
      return dsp::keep_largest(in.data(), in.data(), in.frames(), in.floats(), count(),
                               block.out().data(), lists_ ? block.out(1).data() : nullptr);
    }
    choose_each(block, [](const Buffer& scores, std::span<const float> values, std::span<float> out,
                          Buffer& kept) {
      dsp::keep_largest(scores.data(), values.data(), 1, values.size(), kept.size(), out.data(),
                        kept.data());
    });
  }

 private:
  bool lists_;
};

const Register<Select> select_type;

}  // namespace
}  // namespace tonotope
