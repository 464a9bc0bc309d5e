#pragma once

#include <portaudio.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "live/command.hpp"

namespace tonotope {

/// The sound card, or a JACK or PulseAudio server, through PortAudio.
class Device {
 public:
  /// Runs on the audio thread: input frames, none if there is no input, and two channels to fill.
  using Callback = std::function<void(std::span<const float> in, std::span<float> stereo)>;

  Device();
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device();

  static std::string listing();

  /// Returns the sample rate.
  double open(const LiveOptions& options, std::size_t input_channels);
  void start(Callback callback);
  /// The callback is not running when this returns.
  void stop();

  const std::string& description() const { return description_; }
  /// False once the callback has been silent for seconds, as when a server has gone.
  bool is_alive();
  double buffers_s() const;
  double load() const { return Pa_GetStreamCpuLoad(stream_); }
  std::size_t dropouts() const { return dropouts_; }

 private:
  static int on_audio(const void* in, void* out, unsigned long frames,
                      const PaStreamCallbackTimeInfo* time, PaStreamCallbackFlags flags,
                      void* context);

  PaStream* stream_ = nullptr;
  Callback callback_;
  std::string description_;
  std::size_t input_channels_ = 0, output_channels_ = 2, calls_seen_ = 0;
  std::vector<float> stereo_ = std::vector<float>(2048);
  std::atomic<std::size_t> dropouts_ = 0, calls_ = 0;
  std::chrono::steady_clock::time_point seen_at_;
  bool is_lost_ = false;
};

}  // namespace tonotope
