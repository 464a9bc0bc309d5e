#include <tonotope/kit.hpp>

#include "dsp/framer.hpp"

namespace tonotope {
namespace {

class SumFrames {
 public:
  static void declare(Declaration& node) {
    node.name("sum-frames").about("Adds up runs of consecutive frames.");
    node.input("in");
    node.output("out");
    node.integer("count", 4).range(1, 1000).about("The frames in a run.");
    node.flag("overlap", false)
        .about("Gives a sum with every frame, and not only with each whole run.");
    node.flag("mean", false).about("Divides by the count.");
  }

  explicit SumFrames(Setup& setup)
      : count_(setup.count("count")),
        hop_(setup.flag("overlap") ? 1 : count_),
        scale_(setup.flag("mean") ? 1 / static_cast<float>(count_) : 1),
        framer_(count_, hop_, hop_ - 1, setup.in().floats()) {
    setup.out().every(hop_).lags(static_cast<double>(count_ - 1) / 2);
  }

  void process(const Block& block) {
    framer_.push(
        block.in().data(), block.in().frames(), [&](const float* run, std::size_t n, std::size_t) {
          const auto sum = block.out().frame(n);
          std::copy_n(run, sum.size(), sum.begin());
          for (std::size_t i = 1; i < count_; ++i) {
            std::transform(sum.begin(), sum.end(), run + i * sum.size(), sum.begin(), std::plus{});
          }
          for (float& total : sum) total *= scale_;
        });
  }

 private:
  std::size_t count_, hop_;
  float scale_;
  dsp::Framer framer_;
};

const Register<SumFrames> sum_frames_type;

}  // namespace
}  // namespace tonotope
