// The kernels of dense.hpp. kernels.cpp includes this once for each instruction set.
#include <tonotope/stream.hpp>

#include "dsp/kernels/dense.hpp"

#include "dsp/kernels/dispatch.hpp"

#include <hwy/highway.h>

#include "dsp/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tonotope::dsp::HWY_NAMESPACE {

/// Some outputs at `Vectors` vectors of places, from `place` on.
template <std::size_t Outputs, std::size_t Vectors, bool Skips = false>
HWY_INLINE void apply_tile(const DenseLayer& layer, std::size_t first_output,
                           const float* const* rows, std::size_t place, float* out,
                           std::size_t stride) {
  const float* weights = layer.weights + first_output * layer.inputs;
  Vec sums[Outputs][Vectors];
  for (std::size_t o = 0; o < Outputs; ++o) {
    for (Vec& total : sums[o]) total = all(layer.biases[first_output + o]);
  }
  const auto add = [&](std::size_t i) {
    Vec x[Vectors];
    for (std::size_t v = 0; v < Vectors; ++v) x[v] = load(rows[i] + place + v * kLanes);
    for (std::size_t o = 0; o < Outputs; ++o) {
      const Vec weight = all(weights[o * layer.inputs + i]);
      for (std::size_t v = 0; v < Vectors; ++v) sums[o][v] = hn::MulAdd(weight, x[v], sums[o][v]);
    }
  };
  if constexpr (Skips) {
    const std::uint64_t inputs = (std::uint64_t{1} << layer.inputs) - 1;
    for (std::uint64_t left = layer.active[place / kRun] & inputs; left != 0; left &= left - 1)
      add(static_cast<std::size_t>(__builtin_ctzll(left)));
  } else {
    for (std::size_t i = 0; i < layer.inputs; ++i) add(i);
  }
  const Vec least = all(layer.least), most = all(kLargestValue);
  out += first_output * stride + place;
  for (std::size_t o = 0; o < Outputs; ++o) {
    for (std::size_t v = 0; v < Vectors; ++v)
      store(hn::Clamp(sums[o][v], least, most), out + o * stride + v * kLanes);
  }
}

template <bool Skips>
void apply_tiles(const DenseLayer& given, const float* const* rows, std::size_t count, float* out) {
  const DenseLayer layer = given;  // a copy, which no store can change
  // Ten sums or more hide the latency of the multiplications, so the outputs go by fives and sixes.
  const std::size_t groups = (layer.outputs + 5) / 6;
  const std::size_t sixes = layer.outputs >= 5 * groups ? layer.outputs - 5 * groups : groups - 1;
  const std::size_t grouped = 6 * sixes + (layer.outputs - 6 * sixes) / 5 * 5;
  // All outputs are made of some places before the next, so that those stay in the first cache.
  for (std::size_t c = 0; c < count; c += 2 * kLanes) {
    std::size_t o = 0;
    for (; o < 6 * sixes; o += 6) apply_tile<6, 2, Skips>(layer, o, rows, c, out, count);
    for (; o < grouped; o += 5) apply_tile<5, 2, Skips>(layer, o, rows, c, out, count);
  }
  for (std::size_t o = grouped; o < layer.outputs; ++o) {
    std::size_t c = 0;
    for (; c + 6 * kLanes <= count; c += 6 * kLanes)
      apply_tile<1, 6>(layer, o, rows, c, out, count);
    for (; c < count; c += 2 * kLanes) apply_tile<1, 2>(layer, o, rows, c, out, count);
  }
}

void apply_layer(const DenseLayer& layer, const float* const* rows, std::size_t count, float* out) {
  (layer.active != nullptr ? apply_tiles<true> : apply_tiles<false>)(layer, rows, count, out);
}

void find_active(const float* const* rows, std::size_t row_count, std::size_t count,
                 std::uint64_t* active) {
  const Vec negligible = all(1e-6F);
  for (std::size_t c = 0; c < count; c += kRun) {
    std::uint64_t bits = 0;
#pragma GCC unroll 8
    for (std::size_t i = row_count; i > 0; --i) {
      const float* run = rows[i - 1] + c;
      Vec most = load(run);
      for (std::size_t v = kLanes; v < kRun; v += kLanes) most = hn::Max(most, load(run + v));
      bits = 2 * bits + (hn::AllFalse(kTag, most > negligible) ? 0 : 1);
    }
    active[c / kRun] = bits;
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

/// For x within 60 of 0. Highway's Exp takes twice as long, for a range that is not needed here.
HWY_INLINE Vec exponential(Vec x) {
  constexpr float kLog2E = 1.44269504F;
  // Adding this rounds to a whole number, and leaves that in the lowest bits.
  constexpr float kRounder = 0x1.8p23F;
  constexpr int kMantissaBits = 23;
  const hn::RebindToSigned<Tag> ints;
  const Vec octaves = all(kLog2E) * x;
  const Vec rounded = octaves + all(kRounder), rest = octaves - (rounded - all(kRounder));
  Vec power = all(1.3276472e-3F);  // 2^rest, by Horner's rule
  for (const float term : {9.6755413e-3F, 5.5507133e-2F, 0.24022120F, 0.69314697F, 1.0000001F})
    power = hn::MulAdd(power, rest, all(term));
  const auto exponent = hn::ShiftLeft<kMantissaBits>(hn::BitCast(ints, rounded));
  return hn::BitCast(kTag, hn::BitCast(ints, power) + exponent);
}

/// Within 2e-7.
HWY_INLINE Vec sigmoid(Vec x) {
  constexpr float kSaturated = 60;
  return all(1) / (all(1) + exponential(hn::Neg(hn::Clamp(x, all(-kSaturated), all(kSaturated)))));
}

float sum_of_odds(const float* scores, std::size_t count, float most) {
  const Vec negligible = all(-9);
  Vec total = zero();
  for (std::size_t i = 0; i < count; i += kLanes) {
    const Vec score = load(scores + i) - all(most);
    const Vec odds = exponential(hn::Clamp(score, negligible, zero()));
    total = total + first(count - i, hn::IfThenZeroElse(score < negligible, odds));
  }
  return sum(total);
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

  Vec weights[kSpread];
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

void step_states(const States& given, float* largest) {
  const States states = given;  // a copy, which no store can change
  const auto now = [&](std::size_t row) {
    return states.now + kStateMargin + row * (states.count + kStateMargin);
  };
  const auto gate = [&](std::size_t row, std::size_t place) {
    const std::size_t at = row * states.count + place;
    const Vec keep = load(states.keep + at);
    const Vec proposed = hn::Min(load(states.proposed + at), all(kMostState));
    const Vec share = hn::MulAdd(all(0.5F), keep / (all(1) + hn::Abs(keep)), all(0.5F));
    const Vec next =
        hn::Min(hn::MulAdd(share, load(states.moved + at) - proposed, proposed), all(kMostState));
    store(next, now(row) + place);
    return next;
  };
  // Each row is gated while the row before is spread, which fills the wait for the division.
  for (std::size_t i = 0; i <= states.rows; ++i) {
    const std::size_t before = i == 0 ? 0 : i - 1;
    const Spread spread(states.spreads + before * kSpread);
    Vec most = zero();
    for (std::size_t c = 0; c < states.count; c += kLanes) {
      const std::size_t at = before * states.count + c;
      if (i > 0) store(spread.added_to(zero(), now(before) + c - kSpread / 2), states.moved + at);
      if (i < states.rows) most = hn::Max(most, gate(i, c));
    }
    if (i < states.rows) largest[i] = hn::GetLane(hn::MaxOfLanes(kTag, most));
  }
}

}  // namespace tonotope::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tonotope::dsp {

void apply_layer(const DenseLayer& layer, const float* const* rows, std::size_t count, float* out) {
  TONOTOPE_DISPATCH(apply_layer)(layer, rows, count, out);
}

void find_active(const float* const* rows, std::size_t row_count, std::size_t count,
                 std::uint64_t* active) {
  TONOTOPE_DISPATCH(find_active)(rows, row_count, count, active);
}

void add_product(const float* matrix, std::size_t inputs, std::size_t tiles, const float* x,
                 float* sums) {
  TONOTOPE_DISPATCH(add_product)(matrix, inputs, tiles, x, sums);
}

float sum_of_odds(const float* scores, std::size_t count, float most) {
  return TONOTOPE_DISPATCH(sum_of_odds)(scores, count, most);
}

void apply_sigmoid(float* values, std::size_t count) {
  TONOTOPE_DISPATCH(apply_sigmoid)(values, count);
}

void apply_tanh(float* values, std::size_t count) { TONOTOPE_DISPATCH(apply_tanh)(values, count); }

void drift(const float* spread, const float* padded, const float* keep, const float* proposed,
           std::size_t count, float* out) {
  TONOTOPE_DISPATCH(drift)(spread, padded, keep, proposed, count, out);
}

void step_states(const States& states, float* largest) {
  TONOTOPE_DISPATCH(step_states)(states, largest);
}

}  // namespace tonotope::dsp
#endif
