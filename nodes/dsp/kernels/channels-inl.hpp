// The kernels of channels.hpp. kernels.cpp includes this once for each instruction set.
#include "dsp/kernels/channels.hpp"

#include <array>
#include <limits>

#include "dsp/kernels/dispatch.hpp"

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include "dsp/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tonotope::dsp::HWY_NAMESPACE {

void scale_frames(const float* in, const float* factors, std::size_t stride, float bound,
                  std::size_t frames, std::size_t width, float* out) {
  for (std::size_t n = 0; n < frames; ++n, in += width, factors += stride, out += width) {
    for (std::size_t c = 0; c < width; c += kLanes) {
      store(hn::Clamp(load(in + c) * load(factors + c), all(-bound), all(bound)), out + c);
    }
  }
}

void blend_powers(const float* a, const float* b, const float* depths, std::size_t step,
                  std::size_t width, float* out) {
  for (std::size_t c = 0; c < width; c += kLanes) {
    const Vec d = hn::Clamp(step == 0 ? all(depths[0]) : load(depths + c), zero(), all(1));
    const Vec x = load(a + c), y = load(b + c);
    store(hn::Sqrt(hn::MulAdd(d, y * y, (all(1) - d) * (x * x))), out + c);
  }
}

/// For the channels from `c`, how many others beat each. Counting needs no branch, as sorting does.
HWY_INLINE auto ranks(const float* scores, std::size_t width, std::size_t c) {
  const hn::RebindToSigned<Tag> ints;
  const auto ones = [&](auto mask) { return hn::BitCast(ints, hn::VecFromMask(kTag, mask)); };
  const Vec own = load(scores + c);
  const std::size_t end = HWY_MIN(width, c + kLanes);
  auto rank = hn::Zero(ints);
  for (std::size_t j = 0; j < c; ++j) rank = rank - ones(all(scores[j]) > own);
  for (std::size_t j = c; j < end; ++j) {
    const auto tie =
        hn::And(all(scores[j]) == own, hn::Iota(kTag, 0) < all(static_cast<float>(j - c)));
    rank = rank - ones(hn::Or(all(scores[j]) > own, tie));
  }
  for (std::size_t j = end; j < width; ++j) rank = rank - ones(all(scores[j]) >= own);
  return hn::ConvertTo(kTag, rank);
}

/// As `ranks`, but equal scores share the best of their ranks, which is half the work.
HWY_INLINE auto shared_ranks(const float* scores, std::size_t width, std::size_t c) {
  const hn::RebindToSigned<Tag> ints;
  const Vec own = load(scores + c);
  auto rank = hn::Zero(ints);
#pragma GCC unroll 4
  for (std::size_t j = 0; j < width; ++j)
    rank = rank - hn::BitCast(ints, hn::VecFromMask(kTag, all(scores[j]) > own));
  return hn::ConvertTo(kTag, rank);
}

/// For each set of lanes, given as bits, their numbers from 1.
constexpr auto kLaneNumbers = [] {
  std::array<std::array<float, kLanes>, std::size_t{1} << kLanes> table{};
  for (std::size_t bits = 0; bits < table.size(); ++bits) {
    for (std::size_t lane = 0, found = 0; lane < kLanes; ++lane) {
      if ((bits >> lane & 1) != 0) table[bits][found++] = static_cast<float>(lane + 1);
    }
  }
  return table;
}();

void keep_largest(const float* scores, const float* values, std::size_t frames, std::size_t width,
                  std::size_t count, float* out, float* kept) {
  const Vec most = all(static_cast<float>(count));
  for (std::size_t n = 0; n < frames; ++n, scores += width, values += width, out += width) {
    const auto keep_by = [&](bool parts_ties) {
      std::size_t winners = 0;
      for (std::size_t c = 0; c < width; c += kLanes) {
        const Vec rank = parts_ties ? ranks(scores, width, c) : shared_ranks(scores, width, c);
        const auto keep = hn::And(rank < most, hn::FirstN(kTag, HWY_MIN(width - c, kLanes)));
        store(hn::IfThenElseZero(keep, load(values + c)), out + c);
        const unsigned bits = bits_of(keep);
        // Ties, or NaN from a faulty node upstream, can make more than `count` channels win.
        if (kept != nullptr && winners < count)
          store(load(kLaneNumbers[bits].data()) + all(static_cast<float>(static_cast<int>(c))),
                kept + n * count + winners);
        winners += hn::CountTrue(kTag, keep);
      }
      return winners;
    };
    if (keep_by(false) > count) keep_by(true);
  }
}

GrowthCounts grow_loudness(const GrowthCurve& curve, const float* in, std::size_t count,
                           float* out) {
  const Vec base = all(curve.base), top = all(curve.saturation), one = all(1);
  const Vec slope = all(curve.alpha / (curve.saturation - curve.base));
  const Vec scale = one / hn::Log1p(kTag, all(curve.alpha));
  const Vec least = all(std::numeric_limits<float>::min());
  GrowthCounts counts;
  for (std::size_t i = 0; i < count; i += kLanes) {
    const Vec x = first(count - i, load(in + i));
    const auto audible = x >= base, saturated = x >= top;
    const Vec grown = hn::Log1p(kTag, (hn::Clamp(x, base, top) - base) * slope) * scale;
    store(hn::IfThenElse(saturated, one, hn::IfThenElseZero(audible, hn::Clamp(grown, least, one))),
          out + i);
    counts.audible += hn::CountTrue(kTag, audible);
    counts.saturated += hn::CountTrue(kTag, saturated);
  }
  return counts;
}

}  // namespace tonotope::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tonotope::dsp {

void scale_frames(const float* in, const float* factors, std::size_t stride, float bound,
                  std::size_t frames, std::size_t width, float* out) {
  TONOTOPE_DISPATCH(scale_frames)(in, factors, stride, bound, frames, width, out);
}

void blend_powers(const float* a, const float* b, const float* depths, std::size_t step,
                  std::size_t width, float* out) {
  TONOTOPE_DISPATCH(blend_powers)(a, b, depths, step, width, out);
}

void keep_largest(const float* scores, const float* values, std::size_t frames, std::size_t width,
                  std::size_t count, float* out, float* kept) {
  TONOTOPE_DISPATCH(keep_largest)(scores, values, frames, width, count, out, kept);
}

GrowthCounts grow_loudness(const GrowthCurve& curve, const float* in, std::size_t count,
                           float* out) {
  return TONOTOPE_DISPATCH(grow_loudness)(curve, in, count, out);
}

}  // namespace tonotope::dsp
#endif
