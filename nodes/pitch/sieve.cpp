#include <tonotope/kit.hpp>

#include "dsp/f0.hpp"
#include "dsp/kernels/peaks.hpp"

namespace tonotope {
namespace {

class Sieve {
 public:
  static void declare(Declaration& node) {
    node.name("sieve").about(
        "The harmonic sieve of Lee, McDermott and Holmes (2002, section 2.1). A candidate F0 "
        "collects the power within a quarter tone of its harmonics, the k-th weighted by 1 - "
        "k/10.");
    node.input("partials").kind("partials").about("Any pairs of a frequency and a power.");
    node.output("salience").kind("salience").about("A score for each candidate.");
    node.output("power").kind("values").about("The power of all partials.");
    dsp::F0Range::declare(node, {110, 415.31}, 25, 3500);
    node.number("step_cents", 100)
        .range(1, 100)
        .unit("cents")
        .about("The step between candidates; 100 gives the notes of the scale.");
  }

  explicit Sieve(Setup& setup) {
    if (setup.real_in().width() % 2 == 1) refuse("", "expected pairs of columns");
    const dsp::Candidates candidates(dsp::F0Range::of(setup), setup.number("step_cents"));
    periods_ = candidates.periods();
    setup.out(0).holds("salience", candidates.columns());
    setup.out(1).holds("values", {{"power"}});
  }

  void process(const Block& block) const {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto pairs = block.in().frame(n);
      std::size_t used = 0;
      float power = 0;
      for (std::size_t i = 1; i < pairs.size(); i += 2) {
        power += pairs[i];
        if (pairs[i] != 0) used = i / 2 + 1;
      }
      dsp::sift(pairs.data(), used, periods_.data(), periods_.size(), block.out(0).frame(n).data());
      block.out(1)[n] = power;
    }
  }

 private:
  Buffer periods_;
};

const Register<Sieve> sieve_type;

}  // namespace
}  // namespace tonotope
