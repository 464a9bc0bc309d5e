#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <random>
#include <string>
#include <tonotope/core/expand.hpp>

#include "files/common/reader.hpp"
#include "pipeline/conditions/spool.hpp"

namespace tonotope {

/// A graph that brings sound to another rate. `keys` are further keys of its node, in YAML.
FlatGraph resampling_graph(const Library& library, const std::string& name, double rate_hz,
                           const std::string& keys = "");

/// Where noise comes from: a recording, or a generator. Threads may share one.
class Noise {
 public:
  /// What a stretch of noise must go with.
  struct Speech {
    const Spool& samples;
    const Reader& reader;  ///< for its name, rate and channels
  };

  /// `source` is white, pink, speech-shaped or a sound file. The library must outlive this.
  Noise(const Library& library, const std::string& source);
  /// A recording that is taken to have the rate of the speech.
  Noise(const Library& library, Reader&& recording);

  const std::string& name() const { return name_; }
  static bool is_generated(const std::string& source);
  bool is_recording() const { return samples_.size() > 0; }
  /// Of the whole recording; 0 for a generator.
  double rms() const { return rms_; }
  /// Of its file; empty if it has none.
  const std::string& sha256() const { return sha256_; }

  /// Noise with the length, rate and channels of the speech, at any level. `poll` is called often.
  Spool stretch(const Speech& speech, std::mt19937_64 random,
                const std::function<void()>& poll) const;

 private:
  /// Takes more noise, and says whether it wants still more.
  using Take = std::function<bool(std::span<const float>)>;

  void keep(Reader& recording);
  void generate(const Speech& speech, std::mt19937_64 random, const Take& take) const;
  void play(const Speech& speech, std::mt19937_64 random, const Take& take) const;
  void loop(std::size_t first, std::size_t channels, const Take& take) const;
  void check_channels(std::size_t wanted) const;

  const Library& library_;
  std::string name_, sha256_;
  bool has_speech_rate_ = false;
  Stream stream_;
  Spool samples_;
  double rms_ = 0;
  mutable std::atomic<bool> has_noted_loop_ = false, has_noted_channels_ = false;
};

}  // namespace tonotope
