#include <tonotope/kit.hpp>

#include "dsp/f0.hpp"

namespace tonotope {
namespace {

struct RefineF0 {
  static void declare(Declaration& node) {
    node.name("refine-f0")
        .about(
            "Moves a sieve's F0 to the mean of f / k over the partials that it collected, each "
            "weighted by its part of the score.");
    node.input("f0").kind("f0");
    node.input("partials").kind("partials");
    node.output("f0").kind("f0");
  }

  explicit RefineF0(Setup& setup) { setup.real_in(1); }

  static void process(const Block& block) {
    std::ranges::copy(block.in(), block.out().begin());
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const double f0_hz = dsp::f0_in(block.in(), n);
      const auto pairs = block.in(1).frame(n);
      double score = 0, sum = 0;
      for (std::size_t i = 0; i + 1 < pairs.size() && f0_hz > 0; i += 2) {
        if (pairs[i + 1] <= 0) continue;
        const double k = std::max(1.0, std::round(pairs[i] / f0_hz));
        constexpr double kSlot = 1.0001 / 24;  // a quarter tone, with room for the sieve's rounding
        if (k >= 10 || !(std::abs(std::log2(pairs[i] / (k * f0_hz))) <= kSlot)) continue;
        score += (1 - k / 10) * pairs[i + 1];
        sum += (1 - k / 10) * pairs[i + 1] * pairs[i] / k;
      }
      if (score > 0) block.out().frame(n)[0] = static_cast<float>(sum / score);
    }
  }
};

const Register<RefineF0> refine_f0_type;

}  // namespace
}  // namespace tonotope
