// What every kernel starts from. It is included once for each instruction set.
//
// Kernels run whole vectors to the end, into the slack behind every block and Buffer. With no
// scalar tail, a value gets the same bits wherever a block happens to end.
#if defined(TONOTOPE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TONOTOPE_LANES_INL
#undef TONOTOPE_LANES_INL
#else
#define TONOTOPE_LANES_INL
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tonotope::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// The kernels lay out their data for at most 8 lanes.
using Tag = hn::CappedTag<float, 8>;
using Vec = hn::Vec<Tag>;
inline constexpr Tag kTag;
inline constexpr std::size_t kLanes = hn::MaxLanes(kTag);

HWY_INLINE Vec load(const float* from) { return hn::LoadU(kTag, from); }
HWY_INLINE void store(Vec v, float* to) { hn::StoreU(v, kTag, to); }
HWY_INLINE Vec all(float value) { return hn::Set(kTag, value); }
HWY_INLINE Vec zero() { return hn::Zero(kTag); }
HWY_INLINE float sum(Vec v) { return hn::GetLane(hn::SumOfLanes(kTag, v)); }
/// Zeros in all lanes but the first `count`.
HWY_INLINE Vec first(std::size_t count, Vec v) {
  return hn::IfThenElseZero(hn::FirstN(kTag, HWY_MIN(count, kLanes)), v);
}

HWY_INLINE unsigned bits_of(hn::Mask<Tag> mask) {
  std::uint8_t bytes[8] = {};
  hn::StoreMaskBits(kTag, mask, bytes);
  return bytes[0];
}

/// Appends `base` + the number of each true lane. Highway's CompressStore is several times slower
/// under GCC, which builds its table anew at every call.
HWY_INLINE float* list_lanes(hn::Mask<Tag> mask, std::size_t base, float* to) {
  for (unsigned bits = bits_of(mask); bits != 0; bits &= bits - 1) {
    *to++ = static_cast<float>(static_cast<int>(base) + __builtin_ctz(bits));
  }
  return to;
}

}  // namespace tonotope::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
