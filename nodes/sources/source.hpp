#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <tonotope/kit.hpp>

namespace tonotope {

/// What all sources share: a rate and a length of their own or from a wire, a level, and a gate.
class Source {
 public:
  static void declare_shared(Declaration& node) {
    node.input("clock")
        .reads(facts::kFullScale)
        .optional()
        .about("A wire whose rate and length the sound takes.");
    node.output("audio").kind("audio");
    node.number("level_db_spl", 65).range(-100, 200).unit("dB SPL").about("The level.");
    node.number("rms").range(0, 1e6).about("The level as an rms value, in place of level_db_spl.");
    node.number("duration_s", 1).range(0, 1e6).unit("s").about("The length, if there is no clock.");
    node.number("sample_rate_hz", 16000)
        .range(1, 1e6)
        .unit("Hz")
        .about("The rate, if there is no clock.");
    node.number("start_s", 0).range(0, 1e6).unit("s").about("It is silent before this.");
    node.number("stop_s").range(0, 1e6).unit("s").about("It is silent from this on.");
    node.number("ramp_s", 0)
        .range(0, 1e6)
        .unit("s")
        .about("The length of a raised-cosine fade at each end.");
  }

  explicit Source(Setup& setup)
      : has_clock_(setup.wired(0)),
        duration_s_(has_clock_ ? 0 : setup.number("duration_s")),
        start_s_(setup.number("start_s")),
        stop_s_(setup.has("stop_s") ? setup.number("stop_s")
                : has_clock_        ? std::numeric_limits<double>::infinity()
                                    : duration_s_),
        ramp_s_(setup.number("ramp_s")) {
    Output& out = setup.out().holds("audio", {{}});
    if (!has_clock_) out.rate = Ratio::nearest(setup.number("sample_rate_hz"));
    rate_hz_ = out.rate_hz();
    rms_ = setup.has("rms") ? setup.number("rms")
                            : rms_at(setup.number("level_db_spl"), out.full_scale_db_spl());
    if (setup.has("stop_s") && stop_s_ <= start_s_)
      refuse("stop_s", "expected a time after start_s");
  }

  std::int64_t length(std::size_t /*output*/, std::int64_t clock_frames) const {
    if (has_clock_) return clock_frames;
    constexpr double kRounding = 1e-12;
    const double frames = duration_s_ * rate_hz_;
    return std::llround(is_train_ ? std::ceil(frames * (1 - kRounding)) : frames);
  }

 protected:
  /// Makes each frame a cycle of pulses. Every cycle that starts within the duration counts.
  void make_train() { is_train_ = true; }
  bool has_ramps() const { return ramp_s_ > 0; }
  double rate_hz() const { return rate_hz_; }
  /// How long it sounds; with a clock and no stop_s, duration_s stands in.
  double span_s() const {
    return std::max(std::isinf(stop_s_) ? duration_s_ : stop_s_ - start_s_, 1 / rate_hz_);
  }

  /// Fills the block with `sample(seconds since the start, frame)`, which has an rms of 1.
  /// Several columns are spread evenly over the time of their frame.
  template <class Sample>
  void render(const Block& block, Sample&& sample) const {
    const OutFrames out = block.out();
    const double column_s = 1 / (rate_hz_ * static_cast<double>(out.floats()));
    for (std::size_t n = 0; n < out.frames(); ++n) {
      const double frame_s =
          static_cast<double>(block.position() + static_cast<std::int64_t>(n)) / rate_hz_;
      const bool sounds = frame_s >= start_s_ && frame_s < stop_s_;
      double time_s = frame_s;
      for (float& x : out.frame(n)) {
        x = sounds ? static_cast<float>(rms_ * fade_at(time_s) * sample(time_s - start_s_, n)) : 0;
        time_s += column_s;
      }
    }
  }

 private:
  double fade_at(double time_s) const {
    const double edge_s = std::max(0.0, std::min(time_s - start_s_, stop_s_ - time_s));
    return edge_s < ramp_s_ ? 0.5 - 0.5 * std::cos(kPi * edge_s / ramp_s_) : 1;
  }

  bool has_clock_, is_train_ = false;
  double duration_s_, start_s_, stop_s_, ramp_s_;
  double rate_hz_ = 0, rms_ = 0;
};

/// The cycles of a frequency that moves from `from_hz` to `to_hz` at a steady rate in octaves,
/// over `span_s`, and then stays.
inline double glide_cycles(double from_hz, double to_hz, double span_s, double time_s) {
  const double growth = std::log(to_hz / from_hz) / span_s, gliding_s = std::min(time_s, span_s);
  if (growth == 0) return from_hz * time_s;
  return from_hz * std::expm1(growth * gliding_s) / growth + to_hz * (time_s - gliding_s);
}

}  // namespace tonotope
