#include <tonotope/kit.hpp>

#include "correlation/store/store.hpp"
#include "dsp/f0.hpp"
#include "dsp/parabola.hpp"

namespace tonotope {
namespace {

class RefinePeriod {
 public:
  static void declare(Declaration& node) {
    node.name("refine-period")
        .about(
            "Sharpens an F0 track, by the nearest peak of the normalised autocorrelation. The more "
            "periodic the sound, the further F0 moves to it; in noise it stays. It works within "
            "the delay that the track already has, so use it without align.");
    node.input("audio").kind("audio").about("Low-passed to a quarter of its rate or less.");
    node.input("f0").kind("f0").about("With frames a whole number of samples apart.");
    node.output("f0").kind("f0");
    dsp::F0Range::declare(node, {50, 1000}, 20, 4000);
    node.number("span_s", 0.03)
        .range(0.005, 0.2)
        .unit("s")
        .about("The most sound that it looks at. A period over half of this is left as it is.");
    node.number("reach_cents", 50).range(0, 200).unit("cents").about("The most that F0 moves.");
  }

  explicit RefinePeriod(Setup& setup)
      : rate_hz_(setup.mono_in().rate_hz()),
        range_(dsp::F0Range::within(setup, rate_hz_)),
        reach_(std::exp2(setup.number("reach_cents") / 1200)),
        clock_(clock_of_track(setup)),
        span_(std::min(std::floor(setup.number("span_s") * rate_hz_),
                       2 * (static_cast<double>(clock_.ahead()) - 4))),
        store_(1, 2 * clock_.ahead() + 2 * Store::kReach) {}

  void process(const Block& block) {
    clock_.push(store_, block.in(), [&](double centre, std::size_t n, std::size_t newest) {
      const double hz = dsp::f0_in(block.in(1), newest);
      dsp::put_f0(
          block.out(), n,
          {hz > 0 ? range_.clamp(rate_hz_ / refined(centre, rate_hz_ / range_.clamp(hz))) : 0,
           block.in(1).frame(newest).back()});
    });
  }

 private:
  /// Each frame falls due just when the track's own frame for that instant is known.
  static FrameClock clock_of_track(Setup& setup) {
    const Stream &sound = setup.in(0), &track = setup.in(1);
    const Ratio hop = sound.rate / track.rate;
    const double instant = (track.first_s - sound.first_s) * sound.rate_hz();
    const double due =
        std::ceil(instant + (track.delay_s - sound.delay_s) * sound.rate_hz() - 1e-6);
    if (hop.den() != 1 || due < std::max(instant, 0.0))
      refuse("",
             "expected a track that is known no earlier than the sound, with frames a whole number "
             "of samples apart");
    Output& out = dsp::holds_f0(setup.out()).lags(due - instant);
    out.rate = track.rate;
    out.first_due = due;
    return {static_cast<std::size_t>(hop.num()),
            static_cast<std::size_t>(due - std::floor(instant)),
            static_cast<std::int64_t>(std::floor(instant))};
  }

  double refined(double centre, double period) {
    if (2 * period * reach_ > span_ || period < 4) return period;
    const double length = std::floor(span_ - period * reach_);
    const auto correlation = [&](double lag) {
      const Store::Window window{centre - std::ceil((length + lag) / 2), length};
      const double energies = store_.r(0, 0, window, 0) * store_.r(0, 0, window.shifted(lag), 0);
      return static_cast<float>(energies > 0 ? store_.r(0, 0, window, lag) / std::sqrt(energies)
                                             : 0);
    };
    double lag = std::round(period);
    std::array<float, 5> near{};
    for (std::size_t i = 0; i < near.size(); ++i)
      near[i] = correlation(lag - 2 + static_cast<double>(i));
    for (const int step : {1, -1}) {
      while (near[2 + step] > near[2] && lag + step <= period * reach_ &&
             lag + step >= period / reach_) {
        lag += step;
        std::rotate(near.begin(), step > 0 ? near.begin() + 1 : near.end() - 1, near.end());
        near[2 + 2 * step] = correlation(lag + 2 * step);
      }
    }
    if (near[2] < std::max(near[1], near[3])) return period;
    const double peak =
        std::clamp(lag + dsp::quartic_offset(&near[2]), period / reach_, period * reach_);
    return std::lerp(
        period, peak,
        std::clamp((dsp::Vertex(near[1], near[2], near[3]).value - 0.75) / 0.2, 0.0, 1.0));
  }

  double rate_hz_;
  dsp::F0Range range_;
  double reach_;
  FrameClock clock_;
  double span_;
  Store store_;
};

const Register<RefinePeriod> refine_period_type;

}  // namespace
}  // namespace tonotope
