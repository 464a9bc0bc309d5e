#include <tonotope/kit.hpp>

#include "dsp/f0.hpp"
#include "dsp/kernels/peaks.hpp"
#include "dsp/parabola.hpp"

namespace tonotope {
namespace {

class BestCandidate {
 public:
  static void declare(Declaration& node) {
    node.name("best-candidate")
        .about(
            "Decides for the F0 with the highest score. A frame whose scores are all 0 is "
            "unvoiced.");
    node.input("salience").kind("salience");
    node.input("total").kind("values").optional().about(
        "The confidence is the best score over this.");
    node.input("confidence")
        .kind("values")
        .optional()
        .about("Or else the confidence itself. With neither, it is 1.");
    node.output("f0").kind("f0");
    node.flag("interpolate", false).about("Refines F0 by a parabola through three scores.");
  }

  explicit BestCandidate(Setup& setup) : interpolates_(setup.flag("interpolate")) {
    for (const Column& column : setup.real_in().columns) hz_.push_back(column.centre_hz);
    if (std::ranges::min(hz_) <= 0) refuse("", "expected a frequency for each column");
    dsp::holds_f0(setup.out());
  }

  void process(const Block& block) const {
    const InFrames total = block.in(1), confidence = block.in(2);
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto scores = block.in().frame(n);
      const std::size_t best = dsp::index_of_largest(scores.data(), scores.size());
      dsp::F0 f0{hz_[best], confidence ? confidence.frame(n)[0] : 1};
      if (total) f0.confidence = total.frame(n)[0] > 0 ? scores[best] / total.frame(n)[0] : 0;
      if (interpolates_ && best > 0 && best + 1 < scores.size()) {
        f0.hz *=
            std::pow(hz_[best + 1] / hz_[best],
                     dsp::Vertex<double>(scores[best - 1], scores[best], scores[best + 1]).offset);
      }
      const bool is_silent = scores[best] == 0 && std::ranges::min(scores) == 0;
      dsp::put_f0(block.out(), n, is_silent ? dsp::F0{} : f0);
    }
  }

 private:
  bool interpolates_;
  std::vector<double> hz_;
};

const Register<BestCandidate> best_candidate_type;

}  // namespace
}  // namespace tonotope
