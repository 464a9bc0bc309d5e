// The kernels of demodulate.hpp. kernels.cpp includes this once for each instruction set.
#include "dsp/kernels/demodulate.hpp"

#include "dsp/kernels/dispatch.hpp"

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include "dsp/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tonotope::dsp::HWY_NAMESPACE {

void phasors_of(const float* angles, float* row) {
  for (std::size_t i = 0; i < kMixGroup; i += kLanes) {
    store(hn::Cos(kTag, load(angles + i)), row + i);
    store(hn::Neg(hn::Sin(kTag, load(angles + i))), row + kMixGroup + i);
  }
}

void mix_down(const float* x, std::size_t count, float* phasors, const float* steps, RowRing ring,
              std::size_t at) {
  for (std::size_t i = 0; i < kMixGroup; i += kLanes) {
    Vec re = load(phasors + i), im = load(phasors + kMixGroup + i);
    const Vec step_re = load(steps + i), step_im = load(steps + kMixGroup + i);
    for (std::size_t n = 0; n < count; ++n) {
      float* row = ring.rows + ((at + n) & ring.mask) * kMixRow + i;
      store(all(x[n]) * re, row);
      store(all(x[n]) * im, row + kMixGroup);
      const Vec turned = hn::NegMulAdd(im, step_im, re * step_re);
      im = hn::MulAdd(im, step_re, re * step_im);
      re = turned;
    }
    store(re, phasors + i);
    store(im, phasors + kMixGroup + i);
  }
}

void mix_and_gather(const SharedSamples& samples, float* phasors, float* before, const float* steps,
                    RowRing ring) {
  for (std::size_t i = 0; i < kMixGroup; i += kLanes) {
    std::size_t at = samples.row;
    const auto row = [&](std::size_t k) {
      return ring.rows + ((at + k) & ring.mask) * kMixRow + i;
    };
    Vec now[2], last[2], sums[kGatherRows][2];
    for (std::size_t part = 0; part < 2; ++part) {
      now[part] = load(phasors + part * kMixGroup + i);
      last[part] = load(before + part * kMixGroup + i);
      for (std::size_t k = 0; k < kGatherRows; ++k) sums[k][part] = load(row(k) + part * kMixGroup);
    }
    // A sinusoid's next value is 2 cos(step) times this one, less the last: half a rotation's work.
    const Vec twice_cosine = load(steps + i) + load(steps + i);
    const auto mix = [&](const float* shares, const Vec* present, Vec* last_then_next) {
      for (std::size_t k = 0; k < kGatherRows; ++k) {
        for (std::size_t part = 0; part < 2; ++part)
          sums[k][part] = hn::MulAdd(all(shares[k]), present[part], sums[k][part]);
      }
      for (std::size_t part = 0; part < 2; ++part)
        last_then_next[part] = hn::MulSub(twice_cosine, present[part], last_then_next[part]);
    };
    const float* shares = samples.shares;
    std::size_t until = samples.per_row - samples.offset;
    for (std::size_t left = samples.count; left > 0; until = samples.per_row) {
      const std::size_t count = HWY_MIN(left, until);
      for (std::size_t n = 0; n < count; ++n, shares += kGatherRows) {
        mix(shares, now, last);
        for (std::size_t part = 0; part < 2; ++part) std::swap(now[part], last[part]);
      }
      left -= count;
      if (count < until) break;
      for (std::size_t part = 0; part < 2; ++part) {
        store(sums[0][part], row(0) + part * kMixGroup);
        for (std::size_t k = 1; k < kGatherRows; ++k) sums[k - 1][part] = sums[k][part];
        sums[kGatherRows - 1][part] = zero();
      }
      ++at;
    }
    for (std::size_t part = 0; part < 2; ++part) {
      store(now[part], phasors + part * kMixGroup + i);
      store(last[part], before + part * kMixGroup + i);
      for (std::size_t k = 0; k < kGatherRows; ++k) store(sums[k][part], row(k) + part * kMixGroup);
    }
  }
}

/// The rows are too many for the first cache, so several frames share each load.
template <std::size_t Frames>
void filter_rows_of(RowRing ring, std::size_t at, const float* const* taps, std::size_t tap_count,
                    float* out) {
  constexpr std::size_t kVectors = HWY_MIN(4, kMixRow / kLanes);
  for (std::size_t column = 0; column < kMixRow; column += kVectors * kLanes) {
    Vec sums[Frames][kVectors];
    for (auto& frame : sums) {
      for (Vec& total : frame) total = zero();
    }
    for (std::size_t i = 0; i < tap_count; ++i) {
      const float* row = ring.rows + ((at + i) & ring.mask) * kMixRow + column;
      Vec weights[Frames];
      for (std::size_t f = 0; f < Frames; ++f) weights[f] = all(taps[f][i]);
      for (std::size_t v = 0; v < kVectors; ++v) {
        const Vec values = load(row + v * kLanes);
        for (std::size_t f = 0; f < Frames; ++f)
          sums[f][v] = hn::MulAdd(weights[f], values, sums[f][v]);
      }
    }
    for (std::size_t f = 0; f < Frames; ++f) {
      // Adding zero gives a sum of nothing one sign, however the frames were batched.
      for (std::size_t v = 0; v < kVectors; ++v)
        store(sums[f][v] + zero(), out + f * kMixRow + column + v * kLanes);
    }
  }
}

void filter_rows(RowRing ring, std::size_t at, const float* const* taps, std::size_t tap_count,
                 std::size_t frames, float* out) {
  static_assert(kFilterBatch == 3);
  (frames == 1   ? filter_rows_of<1>
   : frames == 2 ? filter_rows_of<2>
                 : filter_rows_of<3>)(ring, at, taps, tap_count, out);
}

HWY_INLINE Vec size_of(Vec re, Vec im) { return hn::Sqrt(hn::MulAdd(re, re, im * im)); }

void magnitudes(const float* z, std::size_t count, float* out) {
  for (std::size_t i = 0; i < count; i += kLanes) {
    Vec re, im;
    hn::LoadInterleaved2(kTag, z + 2 * i, re, im);
    store(size_of(re, im), out + i);
  }
}

void unpack_row(const float* row, bool as_complex, float* out) {
  for (std::size_t i = 0; i < kMixGroup; i += kLanes) {
    const Vec re = load(row + i), im = load(row + kMixGroup + i);
    if (as_complex) {
      hn::StoreInterleaved2(re, im, kTag, out + 2 * i);
    } else {
      store(size_of(re, im), out + i);
    }
  }
}

}  // namespace tonotope::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tonotope::dsp {

void phasors_of(const float* angles, float* row) { TONOTOPE_DISPATCH(phasors_of)(angles, row); }

void mix_down(const float* x, std::size_t count, float* phasors, const float* steps, RowRing ring,
              std::size_t at) {
  TONOTOPE_DISPATCH(mix_down)(x, count, phasors, steps, ring, at);
}

void mix_and_gather(const SharedSamples& samples, float* phasors, float* before, const float* steps,
                    RowRing ring) {
  TONOTOPE_DISPATCH(mix_and_gather)(samples, phasors, before, steps, ring);
}

void filter_rows(RowRing ring, std::size_t at, const float* const* taps, std::size_t tap_count,
                 std::size_t frames, float* out) {
  TONOTOPE_DISPATCH(filter_rows)(ring, at, taps, tap_count, frames, out);
}

void magnitudes(const float* z, std::size_t count, float* out) {
  TONOTOPE_DISPATCH(magnitudes)(z, count, out);
}

void unpack_row(const float* row, bool as_complex, float* out) {
  TONOTOPE_DISPATCH(unpack_row)(row, as_complex, out);
}

}  // namespace tonotope::dsp
#endif
