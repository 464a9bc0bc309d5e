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
#include "io/reader.hpp"

namespace tonotope {

/// Which channels of a file a graph gets.
struct ChannelChoice {
  std::size_t first = 0;  ///< from 1; 0 if the user did not say
  bool mix = false;

  /// From "mix" or a number.
  static ChannelChoice parse(const Value& choice);
};

/// Reads whatever libsndfile reads, in blocks, from a file or a pipe ("-" is standard input).
class SoundReader : public Reader {
 public:
  /// Gives `channels` channels, or all if that is 0. A pipe is copied to a temporary file first
  /// if it must be `rewindable`, or if its format cannot be streamed.
  explicit SoundReader(const std::filesystem::path& path, std::size_t channels = 0,
                       ChannelChoice choice = {}, bool rewindable = false);
  ~SoundReader() override;

  std::span<const float> read(std::size_t frames) override;
  /// Reads the whole to measure it, starts again, and from then on scales it to this level.
  void scale_to(double db_spl, double full_scale_db_spl);

  /// Of what has been read.
  double rms() const;

 private:
  struct Decoder;

  void open();
  void choose_channels(std::size_t channels);
  void pick_channels(std::size_t frames);
  void measure(std::span<const float> samples);
  void warn_if_cut_short();

  ChannelChoice choice_;
  Descriptor file_;
  std::unique_ptr<Decoder> decoder_;
  std::vector<float> block_;
  double energy_ = 0;
  std::optional<double> gain_;
  bool ended_ = false;
};

}  // namespace tonotope
