#include <tonotope/kit.hpp>

#include "correlation/combinations/tap_source.hpp"

namespace tonotope {
namespace {

class Cancel {
 public:
  static void declare(Declaration& node) {
    node.name("cancel").about(
        "Module 2 of the Correlation Network, as sound: a sum of shifted channels. With the taps "
        "of a period it cancels a voice, and with those of an interaural delay a direction.");
    TapSource::declare(node);
    node.output("audio").kind("audio");
  }

  explicit Cancel(Setup& setup)
      : taps_(setup),
        clock_(1, taps_.reach() + Store::kReach),
        store_(setup.in().width(), 2 * clock_.ahead() + 1),
        combiner_(1) {
    setup.out().holds("audio", {{}}).waits(clock_.ahead());
  }

  void process(const Block& block) {
    clock_.push(store_, block.in(), [&](double centre, std::size_t n, std::size_t newest) {
      double left = 0;
      combiner_.render(store_, taps_.at(block, newest), centre, 1, {&left, 1});
      block.out()[n] = bounded(static_cast<float>(left));
    });
  }

 private:
  TapSource taps_;
  FrameClock clock_;
  Store store_;
  Combiner combiner_;
};

const Register<Cancel> cancel_type;

}  // namespace
}  // namespace tonotope
