#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace tonotope::dsp {

/// Recognises steady noise by the powers of some bands over the last few blocks of 40 ms.
/// A tracker that has heard silence takes all that follows for speech. It cannot simply start
/// anew, since a clean word may follow. So it waits for sound whose bands vary less than those of
/// speech, and more than those of a held note.
class SteadyNoise {
 public:
  SteadyNoise(std::size_t bands, double rate_hz, double full_scale_db_spl);

  /// Takes a frame of amplitudes. Returns whether that ends a block; only then is there news.
  bool add(std::span<const float> amplitudes);
  /// Whether the last blocks hold steady noise.
  bool is_heard();
  /// Whether they hold the first such noise since a recent silence.
  bool follows_silence();

  /// The power in each band of the noise, and its sum, if it has just been heard.
  std::span<const double> powers() const { return noise_; }
  double total() const;
  /// The summed power of the last block.
  double newest_total() const { return totals_.front(); }

 private:
  /// Of the last `blocks`, the `kept` quietest in each band may have this standard deviation.
  struct Stretch {
    std::size_t blocks, kept;
    double most_spread_db;
  };
  static constexpr Stretch kShort{5, 5, 2.0}, kLong{10, 6, 2.0};
  static constexpr std::size_t kRememberedBlocks = 50;

  bool holds_noise(const Stretch& stretch);

  double most_silent_;  ///< the highest power of silence, summed over the bands
  std::size_t block_frames_, into_block_ = 0, blocks_ = 0;
  std::vector<double> sums_, noise_;
  std::vector<std::array<double, kLong.blocks>> history_;  ///< of each band, the newest first
  std::array<double, kRememberedBlocks> totals_{};         ///< the newest first
  std::size_t remembered_ = 0;                             ///< how many of those still count
};

}  // namespace tonotope::dsp
