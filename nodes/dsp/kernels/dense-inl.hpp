// The kernels of dense.hpp. kernels.cpp includes this once for each instruction set.
#include <tonotope/stream.hpp>

#include "dsp/kernels/dense.hpp"

#include "dsp/kernels/dispatch.hpp"

#include <hwy/highway.h>

#include "dsp/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tonotope::dsp::HWY_NAMESPACE {

/// Some outputs at `Vectors` vectors of places, from `place` on.
template <std::size_t Outputs, std::size_t Vectors>
HWY_INLINE void apply_tile(const DenseLayer& layer, std::size_t first_output,
                           const float* const* rows, std::size_t place, float* out,
                           std::size_t stride) {
  const float* weights = layer.weights + first_output * layer.inputs;
  Vec sums[Outputs][Vectors];
  for (std::size_t o = 0; o < Outputs; ++o) {
    for (Vec& total : sums[o]) total = all(layer.biases[first_output + o]);
  }
  for (std::size_t i = 0; i < layer.inputs; ++i) {
    Vec x[Vectors];
    for (std::size_t v = 0; v < Vectors; ++v) x[v] = load(rows[i] + place + v * kLanes);
    for (std::size_t o = 0; o < Outputs; ++o) {
      const Vec weight = all(weights[o * layer.inputs + i]);
      for (std::size_t v = 0; v < Vectors; ++v) sums[o][v] = hn::MulAdd(weight, x[v], sums[o][v]);
    }
  }
  const Vec least = all(layer.least), most = all(layer.most);
  out += first_output * stride + place;
  for (std::size_t o = 0; o < Outputs; ++o) {
    for (std::size_t v = 0; v < Vectors; ++v)
      store(hn::Clamp(sums[o][v], least, most), out + o * stride + v * kLanes);
  }
}

void apply_layer(const DenseLayer& given, const float* const* rows, std::size_t count, float* out,
                 std::size_t stride) {
  const DenseLayer layer = given;  // a copy, which no store can change
  // Ten sums or more hide the latency of the multiplications, so the outputs go by fives and sixes.
  const std::size_t groups = (layer.outputs + 5) / 6;
  const std::size_t sixes = layer.outputs >= 5 * groups ? layer.outputs - 5 * groups : groups - 1;
  const std::size_t grouped = 6 * sixes + (layer.outputs - 6 * sixes) / 5 * 5;
  // All outputs are made of some places before the next, so that those stay in the first cache.
  for (std::size_t c = 0; c < count; c += 2 * kLanes) {
    std::size_t o = 0;
    for (; o < 6 * sixes; o += 6) apply_tile<6, 2>(layer, o, rows, c, out, stride);
    for (; o < grouped; o += 5) apply_tile<5, 2>(layer, o, rows, c, out, stride);
  }
  for (std::size_t o = grouped; o < layer.outputs; ++o) {
    std::size_t c = 0;
    for (; c + 6 * kLanes <= count; c += 6 * kLanes)
      apply_tile<1, 6>(layer, o, rows, c, out, stride);
    for (; c < count; c += 2 * kLanes) apply_tile<1, 2>(layer, o, rows, c, out, stride);
  }
}

void add_product(const float* matrix, std::size_t inputs, std::size_t tiles, const float* x,
                 float* sums) {
  constexpr std::size_t kVectors = 4;
  for (std::size_t first = 0; first < tiles * kMatrixTile; first += kVectors * kLanes) {
    const float* weights =
        matrix + first / kMatrixTile * kMatrixTile * inputs + first % kMatrixTile;
    // Even and odd inputs are summed apart, so that no sum waits for the one before.
    Vec even[kVectors], odd[kVectors];
    for (std::size_t v = 0; v < kVectors; ++v) {
      even[v] = load(sums + first + v * kLanes);
      odd[v] = zero();
    }
    const auto add = [&](std::size_t i, Vec* to) {
      for (std::size_t v = 0; v < kVectors; ++v)
        to[v] = hn::MulAdd(all(x[i]), load(weights + i * kMatrixTile + v * kLanes), to[v]);
    };
    for (std::size_t i = 0; i + 1 < inputs; i += 2) {
      add(i, even);
      add(i + 1, odd);
    }
    if (inputs % 2 == 1) add(inputs - 1, even);
    for (std::size_t v = 0; v < kVectors; ++v) store(even[v] + odd[v], sums + first + v * kLanes);
  }
}

/// Within 2e-7. Highway's Exp takes twice as long, for a range that is not needed here.
HWY_INLINE Vec sigmoid(Vec x) {
  constexpr float kSaturated = 60, kLog2E = 1.44269504F;
  // Adding this rounds to a whole number, and leaves that in the lowest bits.
  constexpr float kRounder = 0x1.8p23F;
  constexpr int kMantissaBits = 23;
  const hn::RebindToSigned<Tag> ints;
  const Vec octaves = all(-kLog2E) * hn::Clamp(x, all(-kSaturated), all(kSaturated));
  const Vec rounded = octaves + all(kRounder), rest = octaves - (rounded - all(kRounder));
  Vec power = all(1.3276472e-3F);  // 2^rest, by Horner's rule
  for (const float term : {9.6755413e-3F, 5.5507133e-2F, 0.24022120F, 0.69314697F, 1.0000001F})
    power = hn::MulAdd(power, rest, all(term));
  const auto exponent = hn::ShiftLeft<kMantissaBits>(hn::BitCast(ints, rounded));
  return all(1) / (all(1) + hn::BitCast(kTag, hn::BitCast(ints, power) + exponent));
}

void apply_sigmoid(float* values, std::size_t count) {
  for (std::size_t i = 0; i < count; i += kLanes) store(sigmoid(load(values + i)), values + i);
}

void apply_tanh(float* values, std::size_t count) {
  for (std::size_t i = 0; i < count; i += kLanes)
    store(hn::MulSub(all(2), sigmoid(all(2) * load(values + i)), all(1)), values + i);
}

/// The weights with which a state spreads to its neighbours.
struct Spread {
  HWY_INLINE explicit Spread(const float* given) {
    for (std::size_t j = 0; j < std::size(weights); ++j) weights[j] = all(given[j]);
  }
  HWY_INLINE Vec added_to(Vec total, const float* padded) const {
    for (std::size_t j = 0; j < std::size(weights); ++j)
      total = hn::MulAdd(weights[j], load(padded + j), total);
    return total;
  }

  Vec weights[5];
};

void drift(const float* spread, const float* padded, const float* keep, const float* proposed,
           std::size_t count, float* out) {
  const Spread moved(spread);
  for (std::size_t i = 0; i < count; i += kLanes) {
    const Vec change = moved.added_to(hn::Neg(load(proposed + i)), padded + i);
    const Vec next = hn::MulAdd(load(keep + i), change, load(proposed + i));
    store(hn::Clamp(next, all(-kLargestValue), all(kLargestValue)), out + i);
  }
}

void spread_state(const float* spread, const float* padded, std::size_t count, float* moved) {
  const Spread weights(spread);
  for (std::size_t i = 0; i < count; i += kLanes)
    store(weights.added_to(zero(), padded + i), moved + i);
}

float gate_state(const float* keep, const float* moved, const float* proposed, std::size_t count,
                 float* state) {
  Vec most = zero();
  for (std::size_t c = 0; c < count; c += kLanes) {
    const Vec share =
        hn::MulAdd(all(0.5F), load(keep + c) / (all(1) + hn::Abs(load(keep + c))), all(0.5F));
    const Vec next = hn::Min(
        hn::MulAdd(share, load(moved + c) - load(proposed + c), load(proposed + c)), all(8));
    store(next, state + c);
    most = hn::Max(most, next);
  }
  return hn::GetLane(hn::MaxOfLanes(kTag, most));
}

}  // namespace tonotope::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tonotope::dsp {

void apply_layer(const DenseLayer& layer, const float* const* rows, std::size_t count, float* out,
                 std::size_t stride) {
  TONOTOPE_DISPATCH(apply_layer)(layer, rows, count, out, stride);
}

void add_product(const float* matrix, std::size_t inputs, std::size_t tiles, const float* x,
                 float* sums) {
  TONOTOPE_DISPATCH(add_product)(matrix, inputs, tiles, x, sums);
}

void apply_sigmoid(float* values, std::size_t count) {
  TONOTOPE_DISPATCH(apply_sigmoid)(values, count);
}

void apply_tanh(float* values, std::size_t count) { TONOTOPE_DISPATCH(apply_tanh)(values, count); }

void drift(const float* spread, const float* padded, const float* keep, const float* proposed,
           std::size_t count, float* out) {
  TONOTOPE_DISPATCH(drift)(spread, padded, keep, proposed, count, out);
}

void spread_state(const float* spread, const float* padded, std::size_t count, float* moved) {
  TONOTOPE_DISPATCH(spread_state)(spread, padded, count, moved);
}

float gate_state(const float* keep, const float* moved, const float* proposed, std::size_t count,
                 float* state) {
  return TONOTOPE_DISPATCH(gate_state)(keep, moved, proposed, count, state);
}

}  // namespace tonotope::dsp
#endif
