#include <array>
#include <tonotope/kit.hpp>

#include "dsp/evidence_layout.hpp"
#include "dsp/framer.hpp"
#include "dsp/hop.hpp"
#include "dsp/kernels/filter.hpp"

namespace tonotope {
namespace {

class PeriodEvidence : dsp::EvidenceLayout {
 public:
  static void declare(Declaration& node) {
    node.name("period-evidence")
        .about(
            "The freshest evidence for F0: the normalised correlation of the newest stretch of a "
            "band with the sound one period earlier (Talkin 1995), on pitch-evidence's grid of "
            "quarter tones. Two more columns give the level of that stretch, and of its last "
            "third, against the recent loudest.");
    node.input("audio").kind("audio").about("Band-passed to a sixth of its rate or less.");
    node.output("evidence").kind("evidence");
    dsp::declare_frame_rate(node, 100);
    node.number("span_s", 0.015).range(0.003, 0.1).unit("s").about("The length of the stretch.");
  }

  explicit PeriodEvidence(Setup& setup)
      : rate_hz_(setup.mono_in().rate_hz()),
        hop_(dsp::hop_for_rate(setup)),
        span_(dsp::frames_in(setup.number("span_s"), setup.in())),
        longest_(static_cast<std::size_t>(rate_hz_ / hz(kPerOctave)) + 2),
        decay_(from_db(-2 * kForgetDbPerS * static_cast<double>(hop_) / rate_hz_)),
        framer_(span_ + longest_, hop_, hop_ - 1),
        correlations_(longest_ + 1),
        sizes_(longest_ + 1),
        energies_(span_ + longest_ + 1) {
    if (rate_hz_ < 2 * hz(kPeriodRow)) refuse("", "expected at least 4700 samples a second");
    for (std::size_t i = kPerOctave; i < kPeriodRow; ++i)
      points_.push_back(
          point_at(static_cast<double>(longest_) - rate_hz_ / hz(static_cast<double>(i))));
    Output& out = setup.out().holds("evidence", std::vector<Column>(kPeriodRow + 2));
    out.every(hop_).lags(static_cast<double>(span_ - 1) / 2);
    out.first_due = static_cast<double>(hop_ - 1);
  }

  void process(const Block& block) {
    std::ranges::fill(block.out(), 0.0F);
    framer_.push(block.in().data(), block.in().frames(),
                 [&](const float* x, std::size_t n, std::size_t) {
                   float* out = block.out().frame(n).data();
                   correlate(x);
                   lay_on_grid(out + kPerOctave);
                   compare_levels(out + kPeriodRow);
                 });
  }

 private:
  static constexpr double kForgetDbPerS = 3;
  static constexpr double kSilence = 1e-25;  ///< an energy

  /// A place between the correlations, as weights on the four around it.
  struct Point {
    std::size_t first;
    std::array<float, 4> weights;
  };

  double energy(std::size_t start, std::size_t count) const {
    return energies_[start + count] - energies_[start];
  }

  /// Correlates the newest stretch with the one that starts at each earlier sample.
  void correlate(const float* x) {
    for (std::size_t i = 0; i < span_ + longest_; ++i)
      energies_[i + 1] = energies_[i] + static_cast<double>(x[i]) * x[i];
    dsp::slide_taps(x + longest_, span_, x, longest_ + 1, correlations_.data());
    const double newest = energy(longest_, span_);
    if (newest < kSilence) {
      std::ranges::fill(correlations_, 0.0F);
      return;
    }
    const double inverse = 1 / newest;
    for (std::size_t start = 0; start <= longest_; ++start)
      sizes_[start] = static_cast<float>(std::min(energy(start, span_) * inverse, 1e30));
    const auto scale = static_cast<float>(inverse);
    for (std::size_t start = 0; start <= longest_; ++start) {
      const float normalised = scale * correlations_[start] / (std::sqrt(sizes_[start]) + 1e-15F);
      correlations_[start] = std::min(std::max(normalised, -1.0F), 1.0F);
    }
  }

  /// By Catmull-Rom interpolation.
  static Point point_at(double start) {
    const auto whole = static_cast<std::size_t>(start);
    const auto t = static_cast<float>(start - static_cast<double>(whole)), u = 1 - t;
    return {
        whole - 1,
        {-t * u * u / 2, u + t * u * (1 - 1.5F * t), t + t * u * (1 - 1.5F * u), -t * t * u / 2}};
  }

  /// Periods longer than the lowest candidate's stay 0.
  void lay_on_grid(float* out) const {
    std::ranges::transform(points_, out, [all = correlations_.data()](const Point& point) {
      const float* y = all + point.first;
      const auto& weights = point.weights;
      return (weights[0] * y[0] + weights[1] * y[1]) + (weights[2] * y[2] + weights[3] * y[3]);
    });
  }

  /// 1 is the recent loudest, and -1.3 is 40 dB or more under it.
  void compare_levels(float* out) {
    const double whole = energy(longest_, span_);
    loudest_ = std::max(whole, decay_ * loudest_);
    const auto scaled = [this](double energy) {
      return static_cast<float>(1 + std::log(energy / (loudest_ + kSilence) + 1e-4) / 4);
    };
    out[0] = scaled(whole);
    out[1] = scaled(3 * energy(longest_ + span_ - span_ / 3, span_ / 3));
  }

  double rate_hz_;
  std::size_t hop_, span_, longest_;
  double decay_, loudest_ = 0;
  dsp::Framer framer_;
  Buffer correlations_, sizes_;
  std::vector<double> energies_;  ///< of all samples before each one
  std::vector<Point> points_;     ///< where the stretch one period earlier starts, for each row
};

const Register<PeriodEvidence> period_evidence_type;

}  // namespace
}  // namespace tonotope
