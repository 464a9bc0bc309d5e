#pragma once

#include <cstddef>

namespace tonotope::dsp {

/// The demodulator works on groups of this many channels. A row of a group holds their real parts
/// and then their imaginary parts.
inline constexpr std::size_t kMixGroup = 16;
inline constexpr std::size_t kMixRow = 2 * kMixGroup;
/// Frames that `filter_rows` takes in one pass over the rows.
inline constexpr std::size_t kFilterBatch = 3;

/// A row of exp(-j angle) for a group's angles, which lie from -pi to pi.
void phasors_of(const float* angles, float* row);

/// The rows of a group, in a ring whose length is a power of two.
struct RowRing {
  float* rows;
  std::size_t mask;
};

/// From row `at` on, writes x[n] times the phasors, and turns them by `steps` after each.
void mix_down(const float* x, std::size_t count, float* phasors, const float* steps, RowRing ring,
              std::size_t at);

/// The rows that a sample adds to in `mix_and_gather`.
inline constexpr std::size_t kGatherRows = 4;

/// Samples for `mix_and_gather`. Each has kGatherRows shares: the sample, times its weight in each
/// of the rows that it adds to.
struct SharedSamples {
  const float* shares;
  std::size_t count;
  std::size_t row, offset;  ///< the first sample's first row, and its place within that
  std::size_t per_row;      ///< samples
};

/// As mix_down, but adds each product to its rows, and clears a row before the first sample that
/// reaches it. `before` holds the phasors of the sample before.
void mix_and_gather(const SharedSamples& samples, float* phasors, float* before, const float* steps,
                    RowRing ring);

/// For each of `frames` sets of taps, a row with the sum of taps[i] times row `at` + i.
void filter_rows(RowRing ring, std::size_t at, const float* const* taps, std::size_t tap_count,
                 std::size_t frames, float* out);

/// |z| of complex values.
void magnitudes(const float* z, std::size_t count, float* out);

/// Interleaves a row into kMixGroup complex values, or gives their magnitudes.
void unpack_row(const float* row, bool as_complex, float* out);

}  // namespace tonotope::dsp
