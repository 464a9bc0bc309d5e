#include <bit>
#include <tonotope/kit.hpp>

#include "dsp/f0.hpp"
#include "dsp/framer.hpp"
#include "dsp/hop.hpp"
#include "dsp/parabola.hpp"
#include "dsp/real_fft.hpp"
#include "dsp/windows.hpp"

namespace tonotope {
namespace {

class DecodeF0 {
 public:
  static void declare(Declaration& node) {
    node.name("decode-f0")
        .about(
            "Reads F0 back from the modulation of a wire, such as a strategy's magnitudes: the "
            "first strong peak of the columns' summed autocorrelations. It models no listener.");
    node.input("in");
    node.output("f0").kind("f0").about(
        "Unvoiced if the fluctuation holds under a thousandth of the power. The confidence is the "
        "peak's height.");
    dsp::F0Range::declare(node, {60, 1000}, 10, 1e4);
    node.number("window_s", 0.5)
        .range(0.005, 2)
        .unit("s")
        .about("The length of the Hann window; at least two periods of min_hz.");
    dsp::declare_frame_rate(node, 20);
  }

  explicit DecodeF0(Setup& setup)
      : width_(setup.real_in().width()),
        window_(Buffer::of(dsp::periodic_window(
            "hann", 2 * (dsp::frames_in(setup.number("window_s") / 2, setup.in()) + 1), 1))),
        size_(2 * std::bit_ceil(window_.size())),
        // Audio needs less interpolation than pulses do.
        fine_(std::clamp<std::size_t>(kLargestFft / size_, 1, 16)),
        fine_hz_(setup.in().rate_hz() * static_cast<double>(fine_)),
        shortest_(std::max(2 * fine_, dsp::F0Range::of(setup).shortest(fine_hz_))),
        longest_(dsp::F0Range::of(setup).longest(fine_hz_)),
        framer_(window_.size(), dsp::hop_for_rate(setup), window_.size() / 2 - 1, width_),
        forward_(setup.host(), size_),
        inverse_(setup.host(), TT_FFT_REAL_INVERSE, size_ * fine_),
        column_(window_.size()),
        spectrum_(size_ + 2),
        power_(size_ * fine_ + 2),
        lags_(size_ * fine_),
        taper_(size_ * fine_) {
    if (setup.number("window_s") * setup.number("min_hz") < 2)
      refuse("window_s min_hz", "expected a window of at least two periods of min_hz");
    if (shortest_ >= longest_) refuse("min_hz", "expected less than half the rate of the wire");
    std::ranges::fill(column_, 1.0F);
    add_power(1);
    inverse_(power_.data(), taper_.data());
    dsp::holds_f0(setup.out()).centred(dsp::hop_for_rate(setup), window_.size() / 2 - 1);
  }

  void process(const Block& block) {
    framer_.push(block.in().data(), block.in().frames(),
                 [&](const float* rows, std::size_t n, std::size_t) {
                   dsp::put_f0(block.out(), n, correlate(rows) ? first_strong_peak() : dsp::F0{});
                 });
  }

 private:
  static constexpr std::size_t kLargestFft = 131072;

  void add_power(float scale) {
    forward_(column_.data(), window_, spectrum_.data());
    for (std::size_t k = 0; k < size_; k += 2)
      power_[k] += scale * (spectrum_[k] * spectrum_[k] + spectrum_[k + 1] * spectrum_[k + 1]);
  }

  /// Returns whether there is any fluctuation to speak of.
  bool correlate(const float* rows) {
    std::ranges::fill(power_, 0.0F);
    double whole = 0, fluctuating = 0;
    for (std::size_t c = 0; c < width_; ++c) {
      double mean = 0;
      for (std::size_t i = 0; i < column_.size(); ++i) mean += window_[i] * rows[i * width_ + c];
      for (std::size_t i = 0; i < column_.size(); ++i) {
        const double x = rows[i * width_ + c], weight = window_[i] * window_[i];
        column_[i] = static_cast<float>(x - mean);
        whole += weight * x * x;
        fluctuating += weight * (x - mean) * (x - mean);
      }
      add_power(1 / static_cast<float>(width_));
    }
    inverse_(power_.data(), lags_.data());
    return fluctuating > 0.001 * whole && lags_[0] > 0;
  }

  dsp::F0 first_strong_peak() const {
    const auto r = [this](std::size_t lag) {
      return double{lags_[lag]} / lags_[0] * taper_[0] / taper_[lag];
    };
    const auto is_peak = [&](std::size_t lag) {
      return r(lag) > r(lag - 1) && r(lag) >= r(lag + 1);
    };
    double highest = 0;
    for (std::size_t lag = shortest_; lag <= longest_; ++lag)
      highest = is_peak(lag) ? std::max(highest, r(lag)) : highest;
    for (std::size_t lag = shortest_; lag <= longest_ && highest > 0; ++lag) {
      if (r(lag) < 0.8 * highest || !is_peak(lag)) continue;
      const dsp::Vertex peak(r(lag - 1), r(lag), r(lag + 1));
      return {fine_hz_ / (static_cast<double>(lag) + peak.offset), peak.value};
    }
    return {};
  }

  std::size_t width_;
  Buffer window_;
  std::size_t size_, fine_;
  double fine_hz_;
  std::size_t shortest_, longest_;
  dsp::Framer framer_;
  dsp::RealFft forward_;
  Fft inverse_;
  Buffer column_, spectrum_, power_, lags_, taper_;
};

const Register<DecodeF0> decode_f0_type;

}  // namespace
}  // namespace tonotope
