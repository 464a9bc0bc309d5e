#include <tonotope/kit.hpp>

#include "filters/butterworth_node.hpp"

namespace tonotope {
namespace {

struct HighPass : ButterworthNode {
  static void declare(Declaration& node) {
    node.name("high-pass")
        .about("A Butterworth high-pass on every column. Well above its cut-off it has no delay.");
    declare_edge(node, "cutoff_hz").about("Where it is 3 dB down.");
    declare_shared(node);
  }

  explicit HighPass(Setup& setup)
      : ButterworthNode(
            setup, dsp::Butterworth::high_pass(edge(setup, "cutoff_hz"), setup.count("order"))) {}
};

const Register<HighPass> high_pass_type;

}  // namespace
}  // namespace tonotope
