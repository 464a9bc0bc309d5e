#pragma once

#include <cstddef>

namespace tonotope::dsp {

/// out[i] = sum over j of taps[j] x[i + j].
void slide_taps(const float* taps, std::size_t tap_count, const float* x, std::size_t count,
                float* out);

/// Several signals, each with `length` taps of its own, a multiple of kStreamTapGroup.
inline constexpr std::size_t kStreamTapGroup = 32;
struct Streams {
  const float *samples, *taps;
  std::size_t count, length;
  std::size_t stride;  ///< from one signal's samples to the next one's
};

/// The sum of slide_taps over all streams.
void slide_streams(const Streams& streams, std::size_t count, float* out);

/// out[c] = sum over j of x[j] taps[j][c]. A row of taps has padded(columns) floats.
void apply_bank(const float* taps, std::size_t tap_count, std::size_t columns, const float* x,
                float* out);

/// For each share, a frame of a + share (b - a).
void interpolate(const float* a, const float* b, std::size_t columns, const float* shares,
                 std::size_t frames, float* out);

/// A filter for each of `phases` places between two samples. Each has `length` taps, a multiple
/// of 8.
struct PolyphaseTaps {
  const float* taps;
  std::size_t length, phases;
  std::size_t step;  ///< from one output to the next, in phases
  /// If fewer than `phases`, there are filters only at the ends of this many equal parts of a
  /// sample, at least 3, and the others are interpolated.
  std::size_t stored;
  float* blended;  ///< room for one filter
};

/// Makes `count` outputs, `stride` floats apart. The first applies the filter `phase` to x.
void run_polyphase(const PolyphaseTaps& filters, const float* x, std::size_t phase,
                   std::size_t count, float* out, std::size_t stride);

/// Columns are padded to a multiple of this, the most lanes that a vector has.
inline constexpr std::size_t kColumnGroup = 8;
constexpr std::size_t padded(std::size_t columns) {
  return (columns + kColumnGroup - 1) / kColumnGroup * kColumnGroup;
}

/// A cascade of state-variable sections for each column. For every section, `rows` holds
/// kSectionRows rows of padded(columns) floats: a1, a2, a3, the three mixes, and two states.
inline constexpr std::size_t kSectionRows = 8, kFirstStateRow = 6;
struct Cascades {
  float* rows;
  std::size_t sections;
  std::size_t columns;
  bool band_only;  ///< the other two mixes are 0 in every section, as in a band-pass
};

/// Filters each column of `in`, or with `one_input` its only column through every cascade.
void run_cascades(const Cascades& cascades, const float* in, bool one_input, std::size_t frames,
                  float* out);

}  // namespace tonotope::dsp
