#include <array>
#include <tonotope/kit.hpp>

#include "dsp/awaited_fit.hpp"
#include "dsp/mckay.hpp"

namespace tonotope {
namespace {

class BalanceLoudness {
 public:
  static void declare(Declaration& node) {
    node.name("balance-loudness")
        .about(
            "Raises each magnitude, up to 1, until a period of it through a pitch-gate is as loud "
            "as it was without the gate, by McKay's model (2003) with C counted as level 189.");
    node.input("magnitudes").kind("magnitudes");
    node.input("cycle").kind("values").about("From the pitch-gate.");
    node.output("magnitudes").kind("magnitudes");
    node.numbers("t_levels")
        .by_default(1)
        .range(0, 255)
        .about("One for all channels, or one each.");
    node.numbers("c_levels")
        .by_default(100)
        .range(0, 255)
        .about("One for all channels, or one each.");
    node.number("volume_percent", 100)
        .range(0, 100)
        .unit("%")
        .about("The share of the range from T to C that is used.");
  }

  explicit BalanceLoudness(Setup& setup) {
    const std::size_t channels = setup.real_in().width(), columns = setup.real_in(1).width();
    if (columns != 3 && columns != 2 + channels)
      refuse("", "expected the cycle of a pitch-gate with one depth, or one for each channel");
    const std::vector<double> t = setup.each("t_levels", channels, "electrodes");
    std::vector<double> c = setup.each("c_levels", channels, "electrodes");
    if (const auto fit = dsp::AwaitedFit::of(setup.in(), false); fit.has_t && fit.fits_c)
      std::ranges::fill(c, dsp::kMckayComfortable);
    for (std::size_t i = 0; i < channels; ++i)
      curves_.emplace_back(std::max(c[i] - t[i], 1.0), setup.number("volume_percent") / 100);
  }

  void process(const Block& block) {
    std::ranges::copy(block.in(), block.out().begin());
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto cycle = block.in(1).frame(n);
      const auto magnitudes = block.out().frame(n);
      for (std::size_t c = 0; c < magnitudes.size(); ++c) {
        const float depth = cycle[cycle.size() == 3 ? 2 : 2 + c];
        if (!(magnitudes[c] > 0 && depth > 0)) continue;
        magnitudes[c] = peak_for(curves_[c], magnitudes[c], {cycle[0], cycle[1], depth});
        ++gated_;
        capped_ += magnitudes[c] < 1 ? 0 : 1;
      }
    }
  }

  void report(const Report& report) const {
    if (gated_ == 0) return;
    report("balance held back by the C levels",
           100 * static_cast<double>(capped_) / static_cast<double>(gated_),
           "% of gated magnitudes");
  }

 private:
  struct Cycle {
    float open, partly_open, depth;
  };

  /// The loudness of a channel's pulse against its magnitude, and the integral of that.
  class Curve {
   public:
    Curve(double range, double volume) {
      for (std::size_t i = 0; i < loudness_.size(); ++i) {
        const double magnitude = static_cast<double>(i) / kSteps;
        const double level = dsp::kMckayComfortable - range * (1 - volume * magnitude);
        loudness_[i] = static_cast<float>(dsp::mckay_contribution(level));
        if (i > 0)
          integral_[i] = integral_[i - 1] + (loudness_[i - 1] + loudness_[i]) / (2 * kSteps);
      }
    }

    /// A magnitude of 0 is idle.
    float at(float magnitude) const { return magnitude > 0 ? look_up(loudness_, magnitude) : 0; }
    float mean_between(float low, float high) const {
      if (high - low < 2.0F / kSteps) return at((low + high) / 2);
      return (look_up(integral_, high) - look_up(integral_, low)) / (high - low);
    }

   private:
    static constexpr int kSteps = 128;
    using Table = std::array<float, kSteps + 2>;

    static float look_up(const Table& table, float magnitude) {
      const float place = kSteps * std::clamp(magnitude, 0.0F, 1.0F);
      const auto whole = static_cast<int>(place);
      const float* y = &table[static_cast<std::size_t>(whole)];
      return y[0] + (place - static_cast<float>(whole)) * (y[1] - y[0]);
    }

    Table loudness_{}, integral_{};
  };

  /// The frames at the gate's edges take all values from the trough to the peak, equally often.
  static float mean_loudness(const Curve& curve, float peak, Cycle cycle) {
    const float trough = peak * (1 - cycle.depth);
    return cycle.open * curve.at(peak) + cycle.partly_open * curve.mean_between(trough, peak) +
           (1 - cycle.open - cycle.partly_open) * curve.at(trough);
  }

  /// Halves the range of the peak a few times, and then takes the loudness to be straight.
  static float peak_for(const Curve& curve, float magnitude, Cycle cycle) {
    constexpr int kHalvings = 4;
    const float wanted = curve.at(magnitude);
    float low = magnitude, high = 1, at_high = mean_loudness(curve, high, cycle);
    if (at_high <= wanted) return 1;
    float at_low = mean_loudness(curve, low, cycle);
    for (int i = 0; i < kHalvings; ++i) {
      const float middle = (low + high) / 2, loudness = mean_loudness(curve, middle, cycle);
      const bool is_soft = loudness < wanted;
      (is_soft ? low : high) = middle;
      (is_soft ? at_low : at_high) = loudness;
    }
    if (!(at_low < wanted && wanted <= at_high)) return low;
    return low + (high - low) * (wanted - at_low) / (at_high - at_low);
  }

  std::vector<Curve> curves_;
  std::size_t gated_ = 0, capped_ = 0;
};

const Register<BalanceLoudness> balance_loudness_type;

}  // namespace
}  // namespace tonotope
