#pragma once

#include <cstddef>
#include <cstdint>

namespace tonotope::dsp {

/// Places come in runs of this many.
inline constexpr std::size_t kRun = 16;

/// The most inputs of a layer that skips some.
inline constexpr std::size_t kMostActive = 63;

/// One layer of a network, applied at each of `count` places, a multiple of kRun.
struct DenseLayer {
  const float* weights;  ///< for each output, one for each input
  const float* biases;
  std::size_t inputs, outputs;
  float least;  ///< its results are limited to this and kLargestValue
  /// For each run, a bit for each input. One without its bit is zero there, and is
  /// skipped.
  const std::uint64_t* active = nullptr;
};

/// Writes `active` for rows that have no negative value. Under a millionth counts as zero.
void find_active(const float* const* rows, std::size_t row_count, std::size_t count,
                 std::uint64_t* active);

/// `rows` points to each input's values. The outputs are rows, end to end.
void apply_layer(const DenseLayer& layer, const float* const* rows, std::size_t count, float* out);

/// A matrix is stored in tiles of this many outputs: for each tile and each input, their weights.
inline constexpr std::size_t kMatrixTile = 32;

/// Adds the product of a matrix and `x` to `sums`, which has whole tiles.
void add_product(const float* matrix, std::size_t inputs, std::size_t tiles, const float* x,
                 float* sums);

/// The sum of exp(score - most), leaving out scores that are over 9 below the `most` of all.
float sum_of_odds(const float* scores, std::size_t count, float most);

/// In place, 1 / (1 + exp(-x)) and tanh(x).
void apply_sigmoid(float* values, std::size_t count);
void apply_tanh(float* values, std::size_t count);

/// A state spreads over this many places.
inline constexpr std::size_t kSpread = 5;

/// out = proposed + keep (moved - proposed), where moved[i] is the sum over j < kSpread of
/// spread[j] padded[i + j]. `count` is a multiple of kRun.
void drift(const float* spread, const float* padded, const float* keep, const float* proposed,
           std::size_t count, float* out);

inline constexpr float kMostState = 8;
inline constexpr std::size_t kStateMargin = 8;

/// Rows of `count` places, end to end. Those of `now` have kStateMargin zeros around them.
struct States {
  std::size_t rows, count;
  const float* spreads;  ///< kSpread weights for each row
  const float *keep, *proposed;
  float *now, *moved;
};

/// now = z moved + (1 - z) proposed, with z = (1 + keep / (1 + |keep|)) / 2. `proposed` and `now`
/// are limited to kMostState. Then `moved` becomes `now` spread to its neighbours, and `largest`
/// has each row's largest value.
void step_states(const States& states, float* largest);

}  // namespace tonotope::dsp
