#include <tonotope/kit.hpp>

#include "correlation/combinations/tap_source.hpp"
#include "correlation/store/lag_axis.hpp"

namespace tonotope {
namespace {

class Combination {
 public:
  static void declare(Declaration& node) {
    node.name("combination")
        .about(
            "Module 2 of the Correlation Network: the autocorrelation of a sum of shifted "
            "channels, as a linear combination of their correlations. At lag 0 it is the power "
            "that the taps leave.");
    TapSource::declare(node);
    LagAxis::declare(node);
    node.number("window_s", 0.025).range(0.0005, 1).unit("s").about("The length of the window.");
  }

  explicit Combination(Setup& setup)
      : taps_(setup),
        lags_(setup),
        window_(LagAxis::samples_in(setup, "window_s")),
        clock_(dsp::hop_for_rate(setup), static_cast<std::size_t>(window_ / 2) + taps_.reach() +
                                             lags_.ahead() + Store::kReach + 2),
        store_(setup.in().width(), 2 * clock_.ahead() + lags_.behind() + Store::kReach),
        combiner_(lags_.count),
        sums_(lags_.count) {
    setup.out().holds("correlation", lags_.columns()).centred(clock_.hop(), clock_.ahead());
  }

  void process(const Block& block) {
    clock_.push(store_, block.in(), [&](double centre, std::size_t n, std::size_t newest) {
      const Taps taps = taps_.at(block, newest);
      lags_.fill(sums_, [&](double lag, std::span<double> part) {
        combiner_.correlate(store_, taps, Store::Window::around(centre, window_), lag, part);
        if (lag == 0) part[0] = std::max(part[0], 0.0);
      });
      LagAxis::put_means(sums_, window_, block.out().frame(n));
    });
  }

 private:
  TapSource taps_;
  LagAxis lags_;
  double window_;
  FrameClock clock_;
  Store store_;
  Combiner combiner_;
  std::vector<double> sums_;
};

const Register<Combination> combination_type;

}  // namespace
}  // namespace tonotope
