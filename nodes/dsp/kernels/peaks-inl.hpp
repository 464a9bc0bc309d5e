// The kernels of peaks.hpp. kernels.cpp includes this once for each instruction set.
#include <algorithm>

#include "dsp/kernels/peaks.hpp"

#include "dsp/kernels/dispatch.hpp"

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include "dsp/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tonotope::dsp::HWY_NAMESPACE {

void powers(const float* z, std::size_t count, float* out) {
  for (std::size_t i = 0; i < count; i += kLanes) {
    Vec re, im;
    hn::LoadInterleaved2(kTag, z + 2 * i, re, im);
    store(hn::MulAdd(re, re, im * im), out + i);
  }
}

void logarithms(const float* x, std::size_t count, float* out) {
  for (std::size_t i = 0; i < count; i += kLanes)
    store(hn::Log(kTag, load(x + i) + all(1e-30F)), out + i);
}

float median(const float* x, std::size_t count, std::int16_t* scratch) {
  // The top bits of such floats are in the order of their values, so they can be found one by one.
  const hn::RebindToSigned<Tag> ints;
  const hn::Rebind<std::int16_t, Tag> narrow;
  for (std::size_t i = 0; i < count; i += kLanes) {
    hn::StoreU(hn::DemoteTo(narrow, hn::ShiftRight<16>(hn::BitCast(ints, load(x + i)))), narrow,
               scratch + i);
  }
  const hn::CappedTag<std::int16_t, 32> shorts;
  for (std::size_t i = 0; i < hn::Lanes(shorts); ++i) scratch[count + i] = -1;
  int bits = 0;
  for (int bit = 1 << 14; bit > 0; bit >>= 1) {
    const auto below = hn::Set(shorts, static_cast<std::int16_t>(bits + bit - 1));
    std::size_t above = 0;
    for (std::size_t i = 0; i < count;) {
      constexpr std::size_t kMostCounted = 1 << 14;  // at a time, in 16 bits
      auto counts = hn::Zero(shorts);
      for (const std::size_t end = HWY_MIN(count, i + kMostCounted); i < end;
           i += hn::Lanes(shorts))
        counts = counts - hn::VecFromMask(shorts, hn::LoadU(shorts, scratch + i) > below);
      above += static_cast<std::size_t>(hn::GetLane(hn::SumOfLanes(shorts, counts)));
    }
    bits += 2 * above > count ? bit : 0;
  }
  return hn::GetLane(hn::BitCast(kTag, hn::Set(ints, bits == 0 ? 0 : bits << 16 | 0x8000)));
}

std::size_t local_maxima(const float* x, std::size_t first, std::size_t last, float* indices) {
  float* next = indices;
  for (std::size_t i = first; i < last; i += kLanes) {
    const auto peak = hn::And(load(x + i) > load(x + i - 1), load(x + i) >= load(x + i + 1));
    next = list_lanes(hn::And(peak, hn::FirstN(kTag, HWY_MIN(last - i, kLanes))), i, next);
  }
  return static_cast<std::size_t>(next - indices);
}

float largest(const float* x, std::size_t count) {
  if (count < kLanes) return *std::max_element(x, x + count);
  Vec most = load(x + count - kLanes), other = most;
  for (std::size_t i = 0; i + 2 * kLanes <= count; i += 2 * kLanes) {
    most = hn::Max(most, load(x + i));
    other = hn::Max(other, load(x + i + kLanes));
  }
  if (count >= 2 * kLanes) other = hn::Max(other, load(x + count - 2 * kLanes));
  return hn::GetLane(hn::MaxOfLanes(kTag, hn::Max(hn::Max(most, other), load(x))));
}

std::size_t index_of_largest(const float* x, std::size_t count) {
  const Vec most = all(largest(x, count));
  for (std::size_t i = 0; i < count; i += kLanes) {
    const auto lane = hn::FindFirstTrue(kTag, load(x + i) == most);
    if (lane >= 0) return HWY_MIN(i + static_cast<std::size_t>(lane), count - 1);
  }
  return 0;
}

void refine_peaks(const float* powers, const float* indices, std::size_t count, float bin_hz,
                  float* pairs) {
  for (std::size_t i = 0; i < count; i += kLanes) {
    const Vec index = hn::Max(first(count - i, load(indices + i)), all(1));
    const auto bin = hn::ConvertTo(hn::RebindToSigned<Tag>(), index);
    const Vec power = hn::GatherIndex(kTag, powers, bin);
    const auto below = [&](const float* beside) {
      return hn::Log(kTag, hn::Max(hn::GatherIndex(kTag, beside, bin) / hn::Max(power, all(1e-37F)),
                                   all(1e-12F)));
    };
    const Vec before = below(powers - 1), after = below(powers + 1);
    const Vec offset = (before - after) / hn::Min(all(2) * (before + after), all(-1e-12F));
    // Beside a zero of the spectrum, the parabola would overshoot wildly.
    const Vec rise = hn::Clamp(all(0.25F) * offset * (after - before), zero(), all(1));
    hn::StoreInterleaved2(first(count - i, (index + offset) * all(bin_hz)),
                          first(count - i, power * hn::Exp(kTag, rise)), kTag, pairs + 2 * i);
  }
}

void angles(const float* z, std::size_t count, float* out) {
  constexpr float kHalfTurn = 3.14159265F;
  for (std::size_t i = 0; i < count; i += kLanes) {
    Vec re, im;
    hn::LoadInterleaved2(kTag, z + 2 * i, re, im);
    const Vec x = hn::Abs(re), y = hn::Abs(im);
    Vec angle = hn::Atan(kTag, hn::Min(x, y) / hn::Max(hn::Max(x, y), all(1e-37F)));
    angle = hn::IfThenElse(y > x, all(kHalfTurn / 2) - angle, angle);
    store(hn::CopySign(hn::IfThenElse(re < zero(), all(kHalfTurn) - angle, angle), im), out + i);
  }
}

void sift(const float* pairs, std::size_t pair_count, const float* periods, std::size_t count,
          float* scores) {
  constexpr float kQuarterTone = 1.0293022F;
  for (std::size_t c = 0; c < count; c += kLanes) {
    const Vec period = load(periods + c);
    Vec score = zero();
    for (const float* pair = pairs; pair != pairs + 2 * pair_count; pair += 2) {
      const Vec ratio = all(pair[0]) * period, k = hn::Round(ratio);
      const auto inside =
          hn::And(ratio < k * all(kQuarterTone), ratio >= k * all(1 / kQuarterTone));
      const Vec weight = hn::Max(hn::NegMulAdd(k, all(0.1F), all(1)), zero());
      score = score + hn::IfThenElseZero(inside, weight * all(pair[1]));
    }
    store(score, scores + c);
  }
}

/// sin(pi x) / (pi x) of x^2, within 2e-4 on its main lobe, and 0 beyond.
HWY_INLINE Vec main_lobe(Vec square) {
  const Vec u = hn::Min(square, all(1));
  return (all(1) - u) *
         hn::MulAdd(hn::MulAdd(hn::MulAdd(all(-0.0205F), u, all(0.1654F)), u, all(-0.6449F)), u,
                    all(1));
}

void add_harmonic_fit(const HarmonicFit& fit, const FitPeak* peaks, std::size_t peak_count,
                      float* matches, float* scores) {
  // Every peak takes as many whole vectors, on a fixed grid: the loop is then predictable, and no
  // load straddles the store before it.
  constexpr auto kStep = static_cast<int>(kLanes);
  const int end = (static_cast<int>(fit.count) + kStep - 1) & -kStep;
  const int span =
      HWY_MIN((static_cast<int>(fit.farthest - fit.nearest) + 2 * kStep) & -kStep, end);
  const float nearest = fit.nearest, per_lobe = 1 / fit.lobe;
  const float* periods = fit.periods;
  const Vec centre = all(fit.harmonic * per_lobe);
  for (const FitPeak* peak = peaks; peak != peaks + peak_count; ++peak) {
    const int nearest_index = HWY_MAX(static_cast<int>(peak->index + nearest), 0);
    if (nearest_index >= end) break;
    const int from = HWY_MIN(nearest_index & -kStep, end - span);
    const Vec hz = all(peak->hz * per_lobe), amplitude = all(peak->amplitude);
    for (int i = from; i < from + span; i += kStep) {
      const Vec x = hn::MulSub(hz, load(periods + i), centre);
      store(hn::Max(load(matches + i), amplitude * main_lobe(x * x)), matches + i);
    }
  }
  const Vec penalty = all(fit.penalty);
  const auto add = [&](std::size_t i, Vec envelope) {
    store(
        hn::MulAdd(envelope, hn::NegMulAdd(penalty, envelope, load(matches + i)), load(scores + i)),
        scores + i);
    store(zero(), matches + i);
  };
  const float* envelope = fit.envelope;
  const std::size_t whole = fit.count / kLanes * kLanes;
  for (std::size_t i = 0; i < whole; i += kLanes) add(i, load(envelope + i));
  add(whole, first(fit.count - whole, load(envelope + whole)));
}

}  // namespace tonotope::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tonotope::dsp {

void powers(const float* z, std::size_t count, float* out) {
  TONOTOPE_DISPATCH(powers)(z, count, out);
}

void logarithms(const float* x, std::size_t count, float* out) {
  TONOTOPE_DISPATCH(logarithms)(x, count, out);
}

float median(const float* x, std::size_t count, std::int16_t* scratch) {
  return TONOTOPE_DISPATCH(median)(x, count, scratch);
}

std::size_t local_maxima(const float* x, std::size_t first, std::size_t last, float* indices) {
  return TONOTOPE_DISPATCH(local_maxima)(x, first, last, indices);
}

float largest(const float* x, std::size_t count) { return TONOTOPE_DISPATCH(largest)(x, count); }

std::size_t index_of_largest(const float* x, std::size_t count) {
  return TONOTOPE_DISPATCH(index_of_largest)(x, count);
}

void refine_peaks(const float* powers, const float* indices, std::size_t count, float bin_hz,
                  float* pairs) {
  TONOTOPE_DISPATCH(refine_peaks)(powers, indices, count, bin_hz, pairs);
}

void angles(const float* z, std::size_t count, float* out) {
  TONOTOPE_DISPATCH(angles)(z, count, out);
}

void sift(const float* pairs, std::size_t pair_count, const float* periods, std::size_t count,
          float* scores) {
  TONOTOPE_DISPATCH(sift)(pairs, pair_count, periods, count, scores);
}

void add_harmonic_fit(const HarmonicFit& fit, const FitPeak* peaks, std::size_t peak_count,
                      float* matches, float* scores) {
  TONOTOPE_DISPATCH(add_harmonic_fit)(fit, peaks, peak_count, matches, scores);
}

}  // namespace tonotope::dsp
#endif
