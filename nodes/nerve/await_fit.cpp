#include <tonotope/kit.hpp>

#include "dsp/awaited_fit.hpp"

namespace tonotope {
namespace {

class AwaitFit {
 public:
  static void declare(Declaration& node) {
    node.name("await-fit")
        .about(
            "Stands before a strategy whose pulses go to fit-levels. It says that the strategy's "
            "own C levels will not count, so that they give way to given T levels and to the "
            "device's ceiling.");
    node.input("in");
    node.output("out").sets(dsp::AwaitedFit::kFact);
    for (const char* name : {"t_levels", "c_levels", "t_levels_ua", "m_levels_ua"})
      node.numbers(name).about("Only whether this is set counts.");
  }

  explicit AwaitFit(Setup& setup) {
    const auto is_set = [&](const char* name) { return setup.has(name) ? 1.0 : 0.0; };
    setup.out().facts[dsp::AwaitedFit::kFact] = {is_set("t_levels"), 1 - is_set("c_levels"),
                                                 is_set("t_levels_ua"), 1 - is_set("m_levels_ua")};
  }

  static void process(const Block& block) { std::ranges::copy(block.in(), block.out().begin()); }
};

const Register<AwaitFit> await_fit_type;

}  // namespace
}  // namespace tonotope
