#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <tonotope/core/signal.hpp>
#include <vector>

#include "io/descriptor.hpp"

namespace tonotope {

/// Which channels of a file a graph gets.
struct ChannelChoice {
  std::size_t first = 0;  ///< from 1; 0 if the user did not say
  bool mix = false;

  /// From "mix" or a number.
  static ChannelChoice parse(const Value& choice);
};

/// Reads whatever libsndfile reads, in blocks, from a file or a pipe ("-" is standard input).
class SoundReader {
 public:
  /// Gives `channels` channels, or all if that is 0. A pipe is copied to a temporary file first
  /// if it must be `rewindable`, or if its format cannot be streamed.
  explicit SoundReader(const std::filesystem::path& path, std::size_t channels = 0,
                       ChannelChoice choice = {}, bool rewindable = false);
  ~SoundReader();

  const std::string& name() const { return name_; }
  const Stream& stream() const { return stream_; }
  /// The length that the file announces, if it is believable.
  std::optional<std::int64_t> announced_frames() const { return announced_; }

  /// Up to `frames` more frames, all finite; none at the end.
  std::span<const float> read(std::size_t frames);
  Signal read_all();
  /// Reads the whole to measure it, starts again, and from then on scales it to this level.
  void scale_to(double db_spl, double full_scale_db_spl);

  std::int64_t frames_read() const { return frames_read_; }
  /// Of what has been read.
  double rms() const;

 private:
  struct Decoder;

  void open();
  void choose_channels(std::size_t channels);
  void pick_channels(std::size_t frames);
  void measure(std::span<const float> samples);
  void warn_if_cut_short();

  std::string name_;
  ChannelChoice choice_;
  Descriptor file_;
  std::unique_ptr<Decoder> decoder_;
  Stream stream_;
  std::optional<std::int64_t> announced_;
  std::vector<float> block_;
  std::int64_t frames_read_ = 0;
  double energy_ = 0;
  std::optional<double> gain_;
  bool ended_ = false;
};

}  // namespace tonotope
