#pragma once

#include <cmath>
#include <cstddef>

#include "dsp/kernels/peaks.hpp"

namespace tonotope::dsp {

/// A frame of an `evidence` wire. tools/tracker/network.py trains on this layout.
struct EvidenceLayout {
  /// All rows lie on one grid of quarter tones, which starts an octave under the first candidate.
  static constexpr std::size_t kPerOctave = 24;
  static constexpr std::size_t kCandidates = 112;
  static constexpr std::size_t kSpectrumRow = kCandidates + 4 * kPerOctave;  ///< up to harmonic 8
  static constexpr std::size_t kBands = 176;  ///< up to 3560 Hz; the rest of such a row is zero
  static constexpr std::size_t kPeriodRow = kCandidates + 2 * kPerOctave;
  static constexpr std::size_t kLevelCount = 4;

  static constexpr std::size_t kShape = 0;
  static constexpr std::size_t kAboveNoise = kShape + kSpectrumRow;
  static constexpr std::size_t kPeriodicity = kAboveNoise + kSpectrumRow;
  static constexpr std::size_t kLevels = kPeriodicity + kPeriodRow;
  static constexpr std::size_t kWidth = kLevels + kLevelCount;

  /// The evidence is stamped with the centre of the short window, this long before its end.
  static constexpr double kShortCentreS = 0.016;

  /// Whether the window of a frame holds nothing but digital silence.
  static bool is_silent(const float* frame) { return largest(frame + kShape, kSpectrumRow) <= 0; }

  static double hz(double index) { return 22.75 * std::exp2(index / kPerOctave); }
};

}  // namespace tonotope::dsp
