// The kernels of evidence.hpp. kernels.cpp includes this once for each instruction set.
#include "dsp/kernels/evidence.hpp"

#include "dsp/kernels/dispatch.hpp"

#include <hwy/contrib/math/math-inl.h>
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

void shape_and_height(const float* sizes, const float* floor, float largest, std::size_t count,
                      float* shape, float* height) {
  // The logarithm has a loop of its own, so that more of its long chains run at once.
  for (std::size_t i = 0; i < count; i += kLanes) {
    store(hn::Sqrt(load(sizes + i) * all(1 / largest)), shape + i);
    store(all(1) + load(sizes + i) / (load(floor + i) + all(1e-3F * largest)), height + i);
  }
  for (std::size_t i = 0; i < count; i += kLanes)
    store(all(0.25F) * hn::Log(kTag, load(height + i)), height + i);
}

void subtract_floor(const float* powers, std::size_t bins, float* floor) {
  for (std::size_t k = 0; k < bins; k += kLanes) {
    const Vec size = hn::Sqrt(load(powers + k));
    store(hn::Max(size - load(floor + k), all(0.2F) * size), floor + k);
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

void subtract_floor(const float* powers, std::size_t bins, float* floor) {
  TONOTOPE_DISPATCH(subtract_floor)(powers, bins, floor);
}

float weighted_power(const float* sizes, const float* widths, std::size_t count) {
  return TONOTOPE_DISPATCH(weighted_power)(sizes, widths, count);
}

}  // namespace tonotope::dsp
#endif
