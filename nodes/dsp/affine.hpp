#pragma once

#include <algorithm>
#include <cstddef>
#include <tonotope/buffer.hpp>

#include "dsp/kernels/dense.hpp"

namespace tonotope::dsp {

/// result = W x + b.
struct Affine {
  Buffer weights, biases, result;
  std::size_t inputs = 0, tiles = 0;

  void resize(std::size_t input_count, std::size_t outputs) {
    inputs = input_count;
    tiles = (outputs + kMatrixTile - 1) / kMatrixTile;
    weights = Buffer(tiles * kMatrixTile * inputs);
    biases = Buffer(tiles * kMatrixTile);
    result = Buffer(tiles * kMatrixTile);
  }

  float& weight(std::size_t output, std::size_t input) {
    return weights[(output / kMatrixTile * inputs + input) * kMatrixTile + output % kMatrixTile];
  }

  float* apply(const float* x) {
    std::ranges::copy(biases, result.begin());
    add_product(weights.data(), inputs, tiles, x, result.data());
    return result.data();
  }
};

}  // namespace tonotope::dsp
