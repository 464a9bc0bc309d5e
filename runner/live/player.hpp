#pragma once

#include <array>
#include <atomic>
#include <exception>
#include <memory>
#include <span>
#include <vector>

#include "live/voice.hpp"

namespace tonotope {

/// What the audio thread runs: one voice, or two while they cross-fade, and a limiter.
///
/// The control thread owns the voices and only lends them, so the audio thread never allocates,
/// frees or locks.
class Player {
 public:
  /// No output sample passes `ceiling`.
  Player(std::unique_ptr<Voice> first, const Stream& input, double ceiling);

  /// The audio thread's part: any number of input frames in, as many of two channels out.
  void process(std::span<const float> in, std::span<float> stereo) noexcept;

  // The rest is the control thread's.

  /// Frees the old voice once a swap is over. Returns whether another may start. Throws what a
  /// node threw while playing.
  bool settle();
  /// Warms the voice up on the live input, and then fades over to it. Only when settled.
  void swap_to(std::unique_ptr<Voice> voice);
  Voice& voice() const { return *playing_.load(); }
  /// The input's rms since it last asked.
  double take_input_rms();
  bool take_limited() { return limited_.exchange(false); }

 private:
  void process_piece(std::span<const float> in, std::span<float> stereo);
  void fade(Voice& next, std::span<const float> in, std::span<float> stereo);
  void limit(std::span<float> stereo);

  std::unique_ptr<Voice> owned_, owned_next_;
  std::atomic<Voice*> playing_, wanted_;
  std::size_t channels_;
  double warm_frames_, fade_frames_, swapped_frames_ = 0;
  float ceiling_, release_, peak_ = 0;
  std::vector<float> clean_, other_;
  std::atomic<double> energy_ = 0, samples_ = 0;
  std::atomic<bool> limited_ = false, failed_ = false;
  std::exception_ptr failure_;
};

}  // namespace tonotope
