// The kernels of evidence.hpp. kernels.cpp includes this once for each instruction set.
#include "dsp/kernels/evidence.hpp"

#include "dsp/kernels/dispatch.hpp"

#include <hwy/highway.h>

#include "dsp/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tonotope::dsp::HWY_NAMESPACE {

void follow_floor(const float* sizes, std::size_t count, FloorRule rule, float* floor) {
  const Vec least = all(rule.least);
  for (std::size_t i = 0; i < count; i += kLanes) {
    const Vec old = load(floor + i), moved = old + all(rule.fall) * (load(sizes + i) - old);
    store(hn::Max(hn::Min(moved, all(rule.most_rise) * (old + least)), least), floor + i);
  }
}

/// For finite x from 1 up, within 3e-7. Highway's Log divides, and takes twice as long.
HWY_INLINE Vec logarithm(Vec x) {
  constexpr int kMantissaBits = 23;
  constexpr float kLn2 = 0.69314718F;
  const hn::RebindToSigned<Tag> ints;
  // x is 2^octaves (1 + rest), where rest is within a third of 0.
  const auto bits = hn::BitCast(ints, x);
  const auto octaves = hn::ShiftRight<kMantissaBits>(bits - hn::BitCast(ints, all(2.0F / 3)));
  const Vec rest = hn::BitCast(kTag, bits - hn::ShiftLeft<kMantissaBits>(octaves)) - all(1);
  Vec ratio = all(0.17502542F);  // ln(1 + rest) / rest, by Horner's rule
  for (const float term :
       {-0.19713475F, 0.19718941F, -0.24794094F, 0.33342216F, -0.50003894F, 0.99999925F})
    ratio = hn::MulAdd(ratio, rest, all(term));
  return hn::MulAdd(ratio, rest, all(kLn2) * hn::ConvertTo(kTag, octaves));
}

void shape_and_height(const float* sizes, const float* floor, float largest, std::size_t count,
                      float* shape, float* height) {
  // The logarithm has a loop of its own, so that more of its long chains run at once.
  for (std::size_t i = 0; i < count; i += kLanes) {
    store(hn::Sqrt(load(sizes + i) * all(1 / largest)), shape + i);
    store(all(1) + load(sizes + i) / (load(floor + i) + all(1e-3F * largest)), height + i);
  }
  for (std::size_t i = 0; i < count; i += kLanes)
    store(all(0.25F) * logarithm(load(height + i)), height + i);
}

/// values[indices], for indices that never fall. Most lie close together, and need no slow gather.
HWY_INLINE Vec look_up(const float* values, const std::int32_t* indices) {
  const hn::RebindToSigned<Tag> ints;
  const auto all_indices = hn::LoadU(ints, indices);
  if (indices[kLanes - 1] - indices[0] >= static_cast<std::int32_t>(kLanes))
    return hn::GatherIndex(kTag, values, all_indices);
  const auto lanes = hn::IndicesFromVec(kTag, all_indices - hn::Set(ints, indices[0]));
  return hn::TableLookupLanes(load(values + indices[0]), lanes);
}

void subtract_floor(const float* powers, const float* floor, const std::int32_t* band_of_bin,
                    const float* tilt, std::size_t bins, float* out) {
  for (std::size_t k = 0; k < bins; k += kLanes) {
    const Vec size = hn::Sqrt(load(powers + k));
    const Vec above = hn::Max(size - look_up(floor, band_of_bin + k), all(0.2F) * size);
    store(above * load(tilt + k), out + k);
  }
}

float weighted_power(const float* sizes, const float* widths, std::size_t count) {
  Vec total = zero();
  for (std::size_t i = 0; i < count; i += kLanes)
    total = total + load(widths + i) * load(sizes + i) * load(sizes + i);
  return sum(total);
}

}  // namespace tonotope::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tonotope::dsp {

void follow_floor(const float* sizes, std::size_t count, FloorRule rule, float* floor) {
  TONOTOPE_DISPATCH(follow_floor)(sizes, count, rule, floor);
}

void shape_and_height(const float* sizes, const float* floor, float largest, std::size_t count,
                      float* shape, float* height) {
  TONOTOPE_DISPATCH(shape_and_height)(sizes, floor, largest, count, shape, height);
}

void subtract_floor(const float* powers, const float* floor, const std::int32_t* band_of_bin,
                    const float* tilt, std::size_t bins, float* out) {
  TONOTOPE_DISPATCH(subtract_floor)(powers, floor, band_of_bin, tilt, bins, out);
}

float weighted_power(const float* sizes, const float* widths, std::size_t count) {
  return TONOTOPE_DISPATCH(weighted_power)(sizes, widths, count);
}

}  // namespace tonotope::dsp
#endif
