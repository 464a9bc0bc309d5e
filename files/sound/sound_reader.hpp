#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <tonotope/core/signal.hpp>
#include <vector>

#include "files/common/reader.hpp"

namespace tonotope {

class ByteSource;
class SoundFile;

/// Which channels of a file a graph gets.
struct ChannelChoice {
  std::size_t first = 0;  ///< from 1; 0 if the user did not say
  bool mix = false;

  /// From "mix" or a number.
  static ChannelChoice parse(const Value& choice);
};

/// A sound file lacks a channel that is wanted.
class TooFewChannels : public Error {
 public:
  using Error::Error;
};

/// Reads sound in blocks, from a file, a pipe ("-" is standard input) or memory. At the end it
/// tells the user of any sound that is missing or was not read.
class SoundReader : public Reader {
 public:
  /// Gives `channels` channels, or all if that is 0. A pipe is copied to a temporary file first
  /// if it must be `rewindable`, or if its format cannot be streamed.
  explicit SoundReader(const std::filesystem::path& path, std::size_t channels = 0,
                       ChannelChoice choice = {}, bool rewindable = false);
  /// The samples must outlive it. `first_frame` is where they lie in a longer sound, for messages.
  SoundReader(std::string name, const Stream& stored, std::span<const float> samples,
              std::size_t channels, ChannelChoice choice, std::int64_t first_frame = 0);
  ~SoundReader() override;

  std::span<const float> read(std::size_t frames) override;
  /// Hands over the whole sound, and rewinds.
  void preview(const std::function<void(std::span<const float>)>& take);
  /// Measures the whole sound, rewinds, and from then on scales it to this level.
  void scale_to(double db_spl, double full_scale_db_spl);
  /// Warns if what has been read is too loud to be meant.
  void check_level(double full_scale_db_spl) const;

  /// The RMS of the samples read so far.
  double rms() const;
  /// The file as it is stored, or null. A pipe's bytes are all there only if it is `rewindable`.
  ByteSource* bytes() { return bytes_.get(); }

 private:
  void rewind();
  void choose_channels(std::size_t channels);
  std::size_t fill_block(std::size_t frames);
  std::span<const float> next_block(std::size_t frames);
  void pick_channels(std::size_t frames);
  void measure(std::span<const float> samples);

  ChannelChoice choice_;
  std::unique_ptr<ByteSource> bytes_;
  std::unique_ptr<SoundFile> file_;
  std::span<const float> in_memory_;
  std::size_t stored_channels_ = 0;
  std::int64_t first_frame_ = 0;
  std::span<const float> decoded_;  ///< decoded, but not yet returned by `read`
  std::vector<float> block_;
  double energy_ = 0;
  std::optional<double> gain_;
  bool ended_ = false;
  bool is_rewound_ = false;
};

}  // namespace tonotope
