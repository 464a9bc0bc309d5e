#include <tonotope/kit.hpp>

#include "correlation/controllers/period_search.hpp"
#include "dsp/f0.hpp"
#include "dsp/hop.hpp"

namespace tonotope {
namespace {

class TwoPeriods {
 public:
  static void declare(Declaration& node) {
    node.name("two-periods")
        .about(
            "Module 3 of the Correlation Network: the F0s of up to two voices, by cancelling both. "
            "Voices an octave or an exact fifth apart share a period, and count as one.");
    node.input("audio").kind("audio");
    node.output("f0").kind("f0_pair").about(
        "The lower F0 and then the higher; 0 for a voice that is not there.");
    node.output("first").kind("f0").about("The lower voice, or the only one.");
    node.output("second").kind("f0");
    node.output("voices").kind("values").about("0, 1 or 2.");
    dsp::F0Range::declare(node, {60, 400}, 30, 2000);
    node.choice("search", "joint iterative")
        .about("Try all pairs, or cancel each voice in turn, which is cheaper but fails in noise.");
    node.number("window_s", 0.025).range(0.005, 0.2).unit("s").about("The length of the window.");
    node.number("min_confidence", 0.6)
        .range(0, 1)
        .about("The least share of the power that must cancel for any voice to count.");
    dsp::declare_frame_rate(node, 100);
  }

  explicit TwoPeriods(Setup& setup)
      : rate_hz_(setup.mono_in().rate_hz()),
        joint_(setup.word("search") == "joint"),
        most_residual_(1 - setup.number("min_confidence")),
        search_(search_for(setup)),
        clock_(dsp::hop_for_rate(setup), search_.reach()),
        store_(1, 2 * search_.reach() + 1) {
    setup.out(0).holds("f0_pair", {{"f0_hz"}, {"second_f0_hz"}});
    dsp::holds_f0(setup.out(1));
    dsp::holds_f0(setup.out(2));
    setup.out(3).holds("values", {{"voices"}});
    for (const std::size_t port : {0, 1, 2, 3})
      setup.out(port).centred(clock_.hop(), clock_.ahead());
  }

  void process(const Block& block) {
    clock_.push(store_, block.in(), [&](double centre, std::size_t n, std::size_t) {
      const auto [first, second, residual] =
          search_.look_at(store_, centre) ? voices() : PeriodSearch::Periods{};
      const std::array periods{std::max(first, second), std::min(first, second)};
      for (std::size_t i = 0; i < 2; ++i) {
        const dsp::F0 f0 =
            periods[i] > 0 ? dsp::F0{rate_hz_ / periods[i], 1 - residual} : dsp::F0{};
        block.out(0).frame(n)[i] = static_cast<float>(f0.hz);
        dsp::put_f0(block.out(1 + i), n, f0);
      }
      block.out(3)[n] = static_cast<float>(2 - std::ranges::count(periods, 0.0));
    });
  }

 private:
  static PeriodSearch search_for(const Setup& setup) {
    const double rate_hz = setup.in().rate_hz();
    const auto range = dsp::F0Range::within(setup, rate_hz);
    constexpr double kLongestPeriod = 2000;  // the joint search keeps its square
    if (rate_hz / range.min_hz > kLongestPeriod)
      refuse("min_hz", "expected at least ", rate_hz / kLongestPeriod, " Hz at this sample rate");
    return {dsp::frames_in(setup.number("window_s"), setup.in()), rate_hz / range.max_hz,
            rate_hz / range.min_hz};
  }

  PeriodSearch::Periods voices() {
    const PeriodSearch::Periods one = search_.one(),
                                two = joint_ ? search_.two_jointly() : search_.two_in_turn();
    // Cancelling one unsteady voice twice also leaves less than once, but at related periods.
    const double ratio = std::max(two.first, two.second) / std::min(two.first, two.second);
    const bool related = std::abs(ratio / std::round(ratio) - 1) < 0.03;
    // The better one period does, the more a second must take of what is left.
    const double left = std::clamp(2 * one.residual, 0.05, 0.5) * (one.residual - 0.001);
    if (!related && two.residual < std::min(left, most_residual_)) return two;
    return one.residual <= most_residual_ ? one : PeriodSearch::Periods{};
  }

  double rate_hz_;
  bool joint_;
  double most_residual_;
  PeriodSearch search_;
  FrameClock clock_;
  Store store_;
};

const Register<TwoPeriods> two_periods_type;

}  // namespace
}  // namespace tonotope
