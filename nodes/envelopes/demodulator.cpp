#include <cstring>
#include <tonotope/kit.hpp>

#include "envelopes/downmixer.hpp"
#include "envelopes/harmonic_filter.hpp"

namespace tonotope {
namespace {

class Demodulator {
 public:
  static void declare(Declaration& node) {
    node.name("demodulator")
        .aligns()
        .about(
            "The coherent demodulator (Ganter 2016, eqs. 3.17, 3.18 and 3.86). It shifts each "
            "harmonic to 0 Hz along the running phase of F0, and low-passes it.");
    declare_ports(node);
  }

  static void declare_ports(Declaration& node) {
    node.input("audio").kind("audio");
    node.input("f0")
        .kind("f0 frequencies")
        .about("F0; or a frequency for each band, which makes the output envelopes.");
    DemodulatorSettings::declare(node);
    node.number("quantum_hz", 0)
        .range(0, 1e4)
        .unit("Hz")
        .about("Rounds each shift to a multiple of this, unless it is 0.");
  }

  explicit Demodulator(Setup& setup, bool decimates = false)
      : settings_(setup),
        follows_f0_(setup.real_in(1).kind == "f0"),
        decimation_(
            decimates && setup.word("filter") == "adaptive"
                ? Decimation::factor_for(settings_.hop, settings_.rate_hz, settings_.filter.size())
                : 1),
        width_(follows_f0_ ? setup.out().width() : setup.in(1).width()),
        size_(decimation_.taps_for(settings_.filter.size())),
        hop_(settings_.hop / decimation_.factor()),
        // Frames that hardly overlap gain nothing from sharing a pass.
        batch_(4 * hop_ <= size_ ? dsp::kFilterBatch : 1),
        queue_(batch_ == 1 ? 1 : kPasses * batch_),
        until_(settings_.hop),
        quantum_hz_(setup.number("quantum_hz")),
        mixer_(width_, size_ + hop_ * queue_.size(), decimation_),
        told_(follows_f0_ ? 1 : width_),
        past_hz_(std::bit_ceil(settings_.filter.size() + settings_.hop * queue_.size())) {
    for (Frame& frame : queue_) frame.taps = Buffer(size_ + (batch_ - 1) * hop_);
    if (follows_f0_) return;
    if (setup.word("filter") == "adaptive")
      refuse("filter", "the adaptive filter needs an F0; choose hann or rectangular");
    setup.out(0).kind = "envelopes";
    setup.out(0).columns = setup.in(1).columns;
    setup.out(1).columns.clear();
  }

  void process(const Block& block) {
    const InFrames x = block.in(0), control = block.in(1);
    std::size_t made = 0;
    for (std::size_t n = 0; n < x.frames();) {
      if (!is_tuned_to(control, n)) tune(control, n);
      const std::size_t room = until_ + (queue_.size() - 1 - queued_) * settings_.hop;
      const std::size_t most = std::min(room, x.frames() - n);
      const std::size_t count = tuned_frames(control, n, most);
      take(&x[n], count);
      n += count;
      if (queued_ == queue_.size() || n == x.frames()) made += filter_queued(block, made);
    }
  }

 private:
  /// So many passes over a group's rows follow each other, while those are in the first cache.
  static constexpr std::size_t kPasses = 4;

  /// A frame that waits to be filtered.
  struct Frame {
    double hz = -1;  ///< the F0 at the centre of its window
    std::size_t active = 0;
    Buffer taps;  ///< for that F0, padded with zeros so that they line up with its window
  };

  void take(const float* x, std::size_t count) {
    const std::size_t start = mixer_.position(), mask = past_hz_.size() - 1;
    std::fill_n(&past_hz_[start & mask], std::min(count, mask + 1 - (start & mask)), f0_hz_);
    if ((start & mask) + count > mask)
      std::fill_n(past_hz_.begin(), (start + count) & mask, f0_hz_);
    mixer_.push(x, count);
    for (; until_ <= count; until_ += settings_.hop) queue_frame(start + until_);
    until_ -= count;
  }

  bool is_tuned_to(InFrames control, std::size_t n) const {
    const float* now = control.frame(n).data();
    return now[0] == told_[0] && (follows_f0_ || std::equal(told_.begin(), told_.end(), now));
  }

  /// For how many frames from `n`, up to `most`, the tuning stays that of frame `n`.
  std::size_t tuned_frames(InFrames control, std::size_t n, std::size_t most) const {
    // One comparison shows the usual case, that each frame is as the next.
    const float* from = control.frame(n).data();
    const std::size_t floats = control.floats();
    if (std::memcmp(from, from + floats, (most - 1) * floats * sizeof(float)) == 0) return most;
    std::size_t count = 1;
    while (count < most && is_tuned_to(control, n + count)) ++count;
    return count;
  }

  void tune(InFrames control, std::size_t n) {
    std::copy_n(control.frame(n).begin(), told_.size(), told_.begin());
    f0_hz_ = follows_f0_ ? settings_.follow(told_[0], f0_hz_) : 0;
    const double per_hz = 1 / settings_.rate_hz;
    mixer_.tune(active_at(f0_hz_), [&](std::size_t c) {
      const double hz = follows_f0_  ? static_cast<double>(c + 1) * f0_hz_
                        : c < width_ ? std::clamp<double>(told_[c], 0, settings_.rate_hz)
                                     : 0;
      return per_hz * (quantum_hz_ > 0 ? quantum_hz_ * std::round(hz / quantum_hz_) : hz);
    });
  }

  std::size_t active_at(double f0_hz) const {
    return follows_f0_ ? settings_.harmonics_of(f0_hz) : width_;
  }

  /// Queues the frame whose window ends before the sample `end`.
  void queue_frame(std::size_t end) {
    const double hz = past_hz_[(end - 1 - settings_.filter.size() / 2) & (past_hz_.size() - 1)];
    Frame& frame = queue_[queued_];
    if (hz != frame.hz) {
      if (hz != designed_hz_)
        decimation_.reduce(settings_.filter.taps(hz / settings_.rate_hz), designed_);
      designed_hz_ = hz;
      std::ranges::copy(designed_, &frame.taps[queued_ % batch_ * hop_]);
      frame.hz = hz;
      frame.active = active_at(hz);
    }
    if (queued_ == 0) oldest_row_ = end / decimation_.factor() - size_;
    ++queued_;
  }

  std::size_t filter_queued(const Block& block, std::size_t first) {
    const std::size_t frames = std::exchange(queued_, 0);
    std::size_t active = 0;
    for (std::size_t f = 0; f < frames; ++f) {
      const double hz = queue_[f].hz;
      active = std::max(active, queue_[f].active);
      std::ranges::fill(block.out().frame(first + f), 0.0F);
      if (follows_f0_) dsp::put_f0(block.out(1), first + f, {hz, hz > 0 ? 1.0 : 0.0});
    }
    for (std::size_t c = 0; c < active; c += dsp::kMixGroup) {
      for (std::size_t f = 0; f < frames; f += batch_)
        filter_batch(c, f, std::min(batch_, frames - f), block.out().frame(first + f).data());
    }
    return frames;
  }

  /// Filters the group that starts with `channel`, for some of the queued frames.
  void filter_batch(std::size_t channel, std::size_t first, std::size_t frames, float* out) {
    std::array<const float*, dsp::kFilterBatch> taps{};
    for (std::size_t f = 0; f < frames; ++f) taps[f] = queue_[first + f].taps.data();
    dsp::filter_rows(mixer_.ring(channel / dsp::kMixGroup), oldest_row_ + first * hop_, taps.data(),
                     size_ + (frames - 1) * hop_, frames, rows_.data());
    const std::size_t parts = settings_.is_complex ? 2 : 1;
    for (std::size_t f = 0; f < frames; ++f) {
      const std::size_t active = queue_[first + f].active;
      const float* row = &rows_[f * dsp::kMixRow];
      float* to = out + parts * (f * width_ + channel);
      if (active >= channel + dsp::kMixGroup) {
        dsp::unpack_row(row, settings_.is_complex, to);
      } else if (active > channel) {
        dsp::unpack_row(row, settings_.is_complex, values_.data());
        std::copy_n(values_.begin(), parts * (active - channel), to);
      }
    }
  }

  DemodulatorSettings settings_;
  bool follows_f0_;
  Decimation decimation_;
  std::size_t width_;
  std::size_t size_, hop_;  // in the mixer's rows
  std::size_t batch_;       // frames
  std::vector<Frame> queue_;
  std::size_t until_, queued_ = 0, oldest_row_ = 0;
  double quantum_hz_, f0_hz_ = 0, designed_hz_ = -1;
  Buffer designed_{size_};
  Downmixer mixer_;
  Buffer told_;
  std::vector<double> past_hz_;
  Buffer rows_{dsp::kFilterBatch * dsp::kMixRow}, values_{dsp::kMixRow};
};

struct TwoStageDemodulator : Demodulator {
  static void declare(Declaration& node) {
    node.name("two-stage-demodulator")
        .aligns()
        .about(
            "The demodulator, several times faster. It lowers each harmonic's rate to 1700 Hz or "
            "more before the adaptive filter. For an F0 up to 550 Hz, its error lies 40 dB or more "
            "under the largest harmonic. With another filter it is the same as demodulator.");
    declare_ports(node);
  }

  explicit TwoStageDemodulator(Setup& setup) : Demodulator(setup, true) {}
};

const Register<Demodulator> demodulator_type;
const Register<TwoStageDemodulator> two_stage_demodulator_type;

}  // namespace
}  // namespace tonotope
