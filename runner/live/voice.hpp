#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "files/pulses/electrodes.hpp"
#include "live/recording.hpp"
#include "pipeline/run/pass.hpp"

namespace tonotope {

/// One graph, ready to play: its pass, and a queue that gives its sound at a constant delay.
/// It is made and destroyed by the control thread, and played by the audio thread.
class Voice {
 public:
  static constexpr std::size_t kMostFrames = 1024;

  /// `sound` is a wire at the rate of `input`. Other wires are shown, if the graph has them.
  Voice(FlatGraph graph, const Stream& input, FlatGraph::WireId sound,
        const std::vector<FlatGraph::WireId>& saved = {});

  /// Its first taps are the saved wires.
  Pass& pass() { return pass_; }
  /// Before it plays. The recording must outlive the voice.
  void record(std::size_t i, Recording* recording) { recordings_[i] = recording; }

  /// From an input sample to the output that describes it.
  double delay_s() const { return delay_s_; }
  std::size_t delay_frames() const { return delay_frames_; }

  /// Takes up to kMostFrames of input, and gives as many frames of two channels.
  void play(std::span<const float> in, std::span<float> stereo, bool records);

  /// For the control thread: each electrode's tallest pulse since it last asked, and the newest F0.
  std::vector<std::pair<int, float>> take_levels();
  std::optional<float> f0_hz() const {
    return has_f0_ ? std::optional(f0_hz_.load()) : std::nullopt;
  }

 private:
  Run run_for(const Stream& input, FlatGraph::WireId sound,
              const std::vector<FlatGraph::WireId>& saved);
  void take_sound(InFrames frames);
  void take_pulses(InFrames slots);

  FlatGraph graph_;
  std::vector<Recording*> recordings_;
  std::optional<std::size_t> pulses_tap_;
  bool has_f0_ = false;
  Pass pass_;
  std::optional<Electrodes> electrodes_;
  std::vector<std::atomic<float>> levels_;
  std::atomic<float> f0_hz_ = 0;
  double delay_s_ = 0;
  std::size_t delay_frames_ = 0, read_ = 0, written_ = 0;
  std::vector<float> queue_;  // frames of two channels, in a ring
  bool records_ = false;
};

}  // namespace tonotope
