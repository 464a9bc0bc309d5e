#pragma once

#include <cstddef>

namespace tonotope::dsp {

/// One layer of a network, applied at each of `count` places, a multiple of 16.
struct DenseLayer {
  const float* weights;  ///< for each output, one for each input
  const float* biases;
  std::size_t inputs, outputs;
  float least, most;  ///< its results are limited to these
};

/// `rows` points to each input's values. Outputs are rows `stride` apart.
void apply_layer(const DenseLayer& layer, const float* const* rows, std::size_t count, float* out,
                 std::size_t stride);

/// A matrix is stored in tiles of this many outputs: for each tile and each input, their weights.
inline constexpr std::size_t kMatrixTile = 32;

/// Adds the product of a matrix and `x` to `sums`, which has whole tiles.
void add_product(const float* matrix, std::size_t inputs, std::size_t tiles, const float* x,
                 float* sums);

/// In place, 1 / (1 + exp(-x)) and tanh(x).
void apply_sigmoid(float* values, std::size_t count);
void apply_tanh(float* values, std::size_t count);

/// out = proposed + keep (moved - proposed), where moved[i] is the sum over j < 5 of spread[j]
/// padded[i + j]. `count` is a multiple of 16.
void drift(const float* spread, const float* padded, const float* keep, const float* proposed,
           std::size_t count, float* out);

/// moved[i] is the sum over j < 5 of spread[j] padded[i + j].
void spread_state(const float* spread, const float* padded, std::size_t count, float* moved);

/// state = z moved + (1 - z) proposed, with z = (1 + keep / (1 + |keep|)) / 2. Returns the largest.
float gate_state(const float* keep, const float* moved, const float* proposed, std::size_t count,
                 float* state);

}  // namespace tonotope::dsp
