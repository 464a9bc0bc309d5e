// The kernels of filter.hpp. kernels.cpp includes this once for each instruction set.
#include <algorithm>

#include "dsp/kernels/filter.hpp"

#include "dsp/kernels/dispatch.hpp"

#include <hwy/highway.h>

#include "dsp/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tonotope::dsp::HWY_NAMESPACE {

template <std::size_t Vectors>
HWY_INLINE void slide_tile(const float* taps, std::size_t tap_count, const float* x, float* out) {
  Vec sums[Vectors];
  for (Vec& total : sums) total = zero();
  for (std::size_t j = 0; j < tap_count; ++j) {
    for (std::size_t v = 0; v < Vectors; ++v)
      sums[v] = hn::MulAdd(all(taps[j]), load(x + j + v * kLanes), sums[v]);
  }
  for (std::size_t v = 0; v < Vectors; ++v) store(sums[v], out + v * kLanes);
}

void slide_taps(const float* taps, std::size_t tap_count, const float* x, std::size_t count,
                float* out) {
  std::size_t i = 0;
  for (; i + 4 * kLanes < count; i += 8 * kLanes) slide_tile<8>(taps, tap_count, x + i, out + i);
  if (i < count) slide_tile<4>(taps, tap_count, x + i, out + i);
}

/// Taps that lie a vector apart meet the same samples in neighbouring vectors of outputs, so four
/// such taps share their loads.
template <std::size_t Vectors>
HWY_INLINE void slide_streams_tile(const Streams& streams, std::size_t from, float* out) {
  constexpr std::size_t kShared = 4;
  static_assert(kStreamTapGroup % (kShared * kLanes) == 0);
  Vec sums[Vectors];
  for (Vec& total : sums) total = zero();
  for (std::size_t s = 0; s < streams.count; ++s) {
    for (std::size_t group = 0; group < streams.length; group += kShared * kLanes) {
      const float* taps = streams.taps + s * streams.length + group;
      const float* x = streams.samples + s * streams.stride + from + group;
#pragma GCC unroll 1
      for (std::size_t j = 0; j < kLanes; ++j) {
        Vec shared[kShared];
        for (std::size_t t = 0; t < kShared; ++t) shared[t] = all(taps[j + t * kLanes]);
#pragma GCC unroll 16
        for (std::size_t i = 0; i < Vectors + kShared - 1; ++i) {
          const Vec samples = load(x + j + i * kLanes);
          for (std::size_t t = 0; t < kShared; ++t) {
            if (i >= t && i - t < Vectors)
              sums[i - t] = hn::MulAdd(shared[t], samples, sums[i - t]);
          }
        }
      }
    }
  }
  for (std::size_t v = 0; v < Vectors; ++v) store(sums[v], out + from + v * kLanes);
}

void slide_streams(const Streams& streams, std::size_t count, float* out) {
  std::size_t i = 0;
  for (; i + 4 * kLanes < count; i += 10 * kLanes) slide_streams_tile<10>(streams, i, out);
  if (i < count) slide_streams_tile<4>(streams, i, out);
}

void interpolate(const float* a, const float* b, std::size_t columns, const float* shares,
                 std::size_t frames, float* out) {
  // The last columns go first, since their vector spills into the start of the next frame.
  for (std::size_t c = (columns + kLanes - 1) / kLanes * kLanes; c > 0;) {
    c -= kLanes;
    const Vec start = load(a + c), change = load(b + c) - start;
    for (std::size_t n = 0; n < frames; ++n)
      store(start + all(shares[n]) * change, out + n * columns + c);
  }
}

/// The filter of a phase that is not stored, as a cubic through the four nearest.
HWY_INLINE const float* blend(const PolyphaseTaps& filters, std::size_t phase) {
  const std::size_t length = filters.length, place = phase * filters.stored;
  const std::size_t first =
      std::clamp(place / filters.phases, std::size_t{1}, filters.stored - 2) - 1;
  const float u =
      static_cast<float>(place - first * filters.phases) / static_cast<float>(filters.phases);
  const float inner = (u - 1) * (u - 2) / 6, outer = u * (u - 3) / 2;
  const float weights[] = {inner * (3 - u), outer * (u - 2), outer * (1 - u), inner * u};
  const float* taps = filters.taps + first * length;
  float* blended = filters.blended;
  for (std::size_t j = 0; j < length; j += kLanes) {
    Vec total = zero();
    for (std::size_t k = 0; k < std::size(weights); ++k)
      total = hn::MulAdd(all(weights[k]), load(taps + k * length + j), total);
    store(total, blended + j);
  }
  return blended;
}

/// Outputs that are a whole cycle of phases apart have the same taps, and share their loads.
template <std::size_t Cycles>
void run_cycles(const PolyphaseTaps& filters, std::size_t joined, const float* x, std::size_t phase,
                std::size_t count, float* out, std::size_t stride) {
  constexpr std::size_t kSums = 4;
  const std::size_t length = filters.length, phases = filters.phases, step = filters.step;
  const std::size_t whole = step / phases, part = step % phases;
  const bool blends = filters.stored < phases;
  for (std::size_t m = 0; m < count; ++m) {
    const float* taps = blends ? blend(filters, phase) : filters.taps + phase * length;
    Vec sums[Cycles][kSums];
    for (auto& of_cycle : sums) {
      for (Vec& total : of_cycle) total = zero();
    }
    const auto add = [&](std::size_t j, std::size_t s) {
      const Vec tap = load(taps + j);
      for (std::size_t k = 0; k < Cycles; ++k)
        sums[k][s] = hn::MulAdd(tap, load(x + k * joined * step + j), sums[k][s]);
    };
    std::size_t j = 0;
    for (; j + kSums * kLanes <= length; j += kSums * kLanes) {
      for (std::size_t s = 0; s < kSums; ++s) add(j + s * kLanes, s);
    }
    for (; j < length; j += kLanes) add(j, 0);
    for (std::size_t k = 0; k < Cycles; ++k)
      out[(m + k * joined * phases) * stride] =
          sum((sums[k][0] + sums[k][1]) + (sums[k][2] + sums[k][3]));
    const bool carry = phase + part >= phases;
    phase += carry ? part - phases : part;
    x += whole + (carry ? 1 : 0);
  }
}

void run_polyphase(const PolyphaseTaps& filters, const float* x, std::size_t phase,
                   std::size_t count, float* out, std::size_t stride) {
  // Short cycles are joined, so that each call has enough to do.
  constexpr std::size_t kLeastOutputs = 16;
  const std::size_t joined = (kLeastOutputs + filters.phases - 1) / filters.phases;
  const std::size_t outputs = joined * filters.phases;
  while (count >= 2 * outputs) {
    const std::size_t cycles = count >= 3 * outputs ? 3 : 2;
    (cycles == 3 ? run_cycles<3> : run_cycles<2>)(filters, joined, x, phase, outputs, out, stride);
    x += cycles * joined * filters.step;
    out += cycles * outputs * stride;
    count -= cycles * outputs;
  }
  run_cycles<1>(filters, 1, x, phase, count, out, stride);
}

void apply_bank(const float* taps, std::size_t tap_count, std::size_t columns, const float* x,
                float* out) {
  const std::size_t row = padded(columns);
  for (std::size_t c = 0; c < columns; c += kLanes) {
    Vec sums[4] = {zero(), zero(), zero(), zero()};
    std::size_t j = 0;
    for (; j + 4 <= tap_count; j += 4) {
      for (std::size_t v = 0; v < 4; ++v)
        sums[v] = hn::MulAdd(all(x[j + v]), load(taps + (j + v) * row + c), sums[v]);
    }
    for (; j < tap_count; ++j) sums[0] = hn::MulAdd(all(x[j]), load(taps + j * row + c), sums[0]);
    store((sums[0] + sums[1]) + (sums[2] + sums[3]), out + c);
  }
}

/// Filters a sample of one vector of columns. `section` has that vector of each of its rows.
template <bool BandOnly>
HWY_INLINE Vec run_section(Vec (&section)[kSectionRows], Vec x) {
  auto& [a1, a2, a3, direct, of_band, of_low, s1, s2] = section;
  const Vec rest = x - s2;
  const Vec band = hn::MulAdd(a2, rest, a1 * s1);
  const Vec low = hn::MulAdd(a3, rest, hn::MulAdd(a2, s1, s2));
  s1 = hn::MulSub(all(2), band, s1);
  s2 = hn::MulSub(all(2), low, s2);
  if constexpr (BandOnly) return hn::MulAdd(of_band, band, zero());
  return hn::MulAdd(of_low, low, hn::MulAdd(of_band, band, direct * x));
}

/// Runs some sections over a piece of `Vectors` vectors of columns.
template <std::size_t Vectors, std::size_t Sections, bool BandOnly>
void run_sections(float* at, std::size_t row, std::size_t frames, const float* piece, float* out,
                  std::size_t stride) {
  const auto place = [&](std::size_t s, std::size_t v, std::size_t r) {
    return at + (s * kSectionRows + r) * row + v * kLanes;
  };
  Vec lanes[Sections][Vectors][kSectionRows];
  for (std::size_t s = 0; s < Sections; ++s) {
    for (std::size_t v = 0; v < Vectors; ++v) {
      for (std::size_t r = 0; r < kSectionRows; ++r) lanes[s][v][r] = load(place(s, v, r));
    }
  }
  for (std::size_t n = 0; n < frames; ++n, out += stride) {
    Vec x[Vectors];
    for (std::size_t v = 0; v < Vectors; ++v, piece += kLanes) x[v] = load(piece);
    for (auto& section : lanes) {
      for (std::size_t v = 0; v < Vectors; ++v) x[v] = run_section<BandOnly>(section[v], x[v]);
    }
    for (std::size_t v = 0; v < Vectors; ++v) store(x[v], out + v * kLanes);
  }
  for (std::size_t s = 0; s < Sections; ++s) {
    for (std::size_t v = 0; v < Vectors; ++v) {
      for (std::size_t r = kFirstStateRow; r < kSectionRows; ++r)
        store(lanes[s][v][r], place(s, v, r));
    }
  }
}

template <std::size_t Vectors>
void run_columns(const Cascades& cascades, std::size_t from, const float* in, bool one_input,
                 std::size_t frames, float* out) {
  constexpr std::size_t kPiece = 64, kWidth = Vectors * kLanes;  // frames, and floats in each
  const std::size_t columns = cascades.columns, row = padded(columns);
  // A section's next sample must wait for this one, which leaves time to run more sections.
  auto run = run_sections<Vectors, 1, false>;
  std::size_t step = 1;
  if (cascades.band_only && cascades.sections % 3 == 0) {
    run = run_sections<Vectors, 3, true>;
    step = 3;
  } else if (Vectors == 1 && cascades.sections % 2 == 0) {
    run = run_sections<1, 2, false>;
    step = 2;
  }
  HWY_ALIGN float piece[kPiece * kWidth];
  for (std::size_t done = 0; done < frames; done += kPiece) {
    const std::size_t count = HWY_MIN(kPiece, frames - done);
    for (std::size_t n = 0; n < count; ++n) {
      for (std::size_t i = 0; i < kWidth; i += kLanes) {
        const std::size_t c = from + i;
        store(
            one_input ? all(in[done + n]) : first(columns - c, load(in + (done + n) * columns + c)),
            piece + n * kWidth + i);
      }
    }
    float* section = cascades.rows + from;
    for (std::size_t s = step; s < cascades.sections;
         s += step, section += step * kSectionRows * row)
      run(section, row, count, piece, piece, kWidth);
    run(section, row, count, piece, out + done * columns + from, columns);
  }
}

void run_cascades(const Cascades& cascades, const float* in, bool one_input, std::size_t frames,
                  float* out) {
  // The last columns go first, since their vector spills into the start of the next frame.
  for (std::size_t left = (cascades.columns + kLanes - 1) / kLanes; left > 0;) {
    const std::size_t vectors = HWY_MIN(left, 3);
    left -= vectors;
    const auto run = vectors == 3 ? run_columns<3> : vectors == 2 ? run_columns<2> : run_columns<1>;
    run(cascades, left * kLanes, in, one_input, frames, out);
  }
}

}  // namespace tonotope::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tonotope::dsp {

void slide_taps(const float* taps, std::size_t tap_count, const float* x, std::size_t count,
                float* out) {
  TONOTOPE_DISPATCH(slide_taps)(taps, tap_count, x, count, out);
}

void slide_streams(const Streams& streams, std::size_t count, float* out) {
  TONOTOPE_DISPATCH(slide_streams)(streams, count, out);
}

void interpolate(const float* a, const float* b, std::size_t columns, const float* shares,
                 std::size_t frames, float* out) {
  TONOTOPE_DISPATCH(interpolate)(a, b, columns, shares, frames, out);
}

void run_polyphase(const PolyphaseTaps& filters, const float* x, std::size_t phase,
                   std::size_t count, float* out, std::size_t stride) {
  TONOTOPE_DISPATCH(run_polyphase)(filters, x, phase, count, out, stride);
}

void apply_bank(const float* taps, std::size_t tap_count, std::size_t columns, const float* x,
                float* out) {
  TONOTOPE_DISPATCH(apply_bank)(taps, tap_count, columns, x, out);
}

void run_cascades(const Cascades& cascades, const float* in, bool one_input, std::size_t frames,
                  float* out) {
  TONOTOPE_DISPATCH(run_cascades)(cascades, in, one_input, frames, out);
}

}  // namespace tonotope::dsp
#endif
