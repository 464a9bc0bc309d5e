// The kernels of spectrum.hpp. kernels.cpp includes this once for each instruction set.
#include "dsp/kernels/spectrum.hpp"

#include "dsp/kernels/dispatch.hpp"

#include <hwy/highway.h>

#include "dsp/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tonotope::dsp::HWY_NAMESPACE {

void multiply(const float* a, const float* b, std::size_t count, float* out) {
  for (std::size_t i = 0; i < count; i += kLanes) store(load(a + i) * load(b + i), out + i);
}

void untangle_real_fft(const float* z, const float* of_sums, const float* of_changes,
                       std::size_t half, float* bins) {
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t i = 0; i < 2 * half; i += 2) {
    const float* mirror = z + 2 * half - i;
    const float change = mirror[0] - z[i], sum = -mirror[1] - z[i + 1];
    bins[i] = 0.5F * (mirror[0] + z[i]) + (of_sums[i] * sum + of_changes[i] * change);
    bins[i + 1] =
        0.5F * (z[i + 1] - mirror[1]) + (of_sums[i + 1] * sum + of_changes[i + 1] * change);
  }
#else
  // Real and imaginary parts stay side by side: to part them would cost more than the arithmetic.
  const Vec imaginary_signs = hn::OddEven(all(-0.0F), zero());
  for (std::size_t i = 0; i < 2 * half; i += kLanes) {
    const Vec own = load(z + i), reversed = hn::Reverse(kTag, load(z + 2 * half + 2 - i - kLanes));
    const Vec mirror = hn::Xor(hn::Reverse2(kTag, reversed), imaginary_signs), odd = mirror - own;
    const Vec turned =
        hn::MulAdd(load(of_sums + i), hn::DupOdd(odd), load(of_changes + i) * hn::DupEven(odd));
    store(hn::MulAdd(all(0.5F), own + mirror, turned), bins + i);
  }
#endif
  bins[2 * half] = z[0] - z[1];
  bins[2 * half + 1] = 0;
}

float fold_even(const float* x, std::size_t half, float* y) {
  Vec odd_sum = zero();
  for (std::size_t j = 0; 2 * j <= half; j += kLanes) {
    Vec even, after, before, unused;
    hn::LoadInterleaved2(kTag, x + 2 * j, even, after);
    hn::LoadInterleaved2(kTag, x + 2 * j - 2, unused, before);
    store(even + (after - before), y + j);
    store(hn::Reverse(kTag, even - (after - before)), y + half - j - (kLanes - 1));
    odd_sum = odd_sum + first(half / 2 - j, after);
  }
  return 2 * sum(odd_sum) + (half % 2 == 1 ? x[half] : 0);
}

void short_dots(const float* values, const std::uint32_t* starts, const float* weights,
                std::size_t count, float* out) {
  const auto products = [&](std::size_t i) {
    Vec total = load(values + starts[i]) * load(weights + i * kDotSize);
    for (std::size_t k = kLanes; k < kDotSize; k += kLanes)
      total = hn::MulAdd(load(values + starts[i] + k), load(weights + i * kDotSize + k), total);
    return total;
  };
#if HWY_TARGET == HWY_AVX2
  // Summing eight vectors together takes a third of the shuffles of summing each.
  const auto pair = [](Vec a, Vec b) {
    return hn::InterleaveLower(a, b) + hn::InterleaveUpper(kTag, a, b);
  };
  const auto four = [&](std::size_t i) {
    return pair(pair(products(i), products(i + 2)), pair(products(i + 1), products(i + 3)));
  };
  for (std::size_t i = 0; i < count; i += kLanes) {
    const Vec low = four(i), high = four(i + 4);
    store(hn::ConcatLowerLower(kTag, high, low) + hn::ConcatUpperUpper(kTag, high, low), out + i);
  }
#else
  for (std::size_t i = 0; i < count; ++i) out[i] = sum(products(i));
#endif
}

/// `Frames` at once, so that their sums do not wait for each other.
template <bool Coherent, std::size_t Frames>
HWY_INLINE void sum_bands_of(const BandWeights& bands, const float* spectra, float* envelopes) {
  const hn::CappedTag<float, kBandGroup> tag;
  const float* weights = bands.weights;
  // The last bands go first: their store spills into the next frame, which is written after it.
  for (std::size_t g = 0; g * kBandGroup < bands.bands; ++g) {
    weights += (bands.runs[2 * g + 1] - bands.runs[2 * g]) * kBandGroup;
  }
  for (std::size_t g = (bands.bands + kBandGroup - 1) / kBandGroup; g-- > 0;) {
    const std::size_t first_bin = bands.runs[2 * g], count = bands.runs[2 * g + 1] - first_bin;
    weights -= count * kBandGroup;
    for (std::size_t lane = kBandGroup; lane > 0;) {
      lane -= hn::Lanes(tag);
      if (g * kBandGroup + lane >= bands.bands) continue;
      hn::Vec<decltype(tag)> re[Frames], im[Frames];
      for (std::size_t f = 0; f < Frames; ++f) re[f] = im[f] = hn::Zero(tag);
      for (std::size_t k = 0; k < count; ++k) {
        const auto w = hn::LoadU(tag, weights + k * kBandGroup + lane);
        for (std::size_t f = 0; f < Frames; ++f) {
          const float* bin = spectra + 2 * (f * bands.bins + first_bin + k);
          const auto x = hn::Set(tag, bin[0]), y = hn::Set(tag, bin[1]);
          re[f] = hn::MulAdd(w, Coherent ? x : x * x, re[f]);
          im[f] = hn::MulAdd(w, Coherent ? y : y * y, im[f]);
        }
      }
      for (std::size_t f = 0; f < Frames; ++f) {
        const auto power = Coherent ? hn::MulAdd(re[f], re[f], im[f] * im[f]) : re[f] + im[f];
        hn::StoreU(hn::Sqrt(power), tag, envelopes + f * bands.bands + g * kBandGroup + lane);
      }
    }
  }
}

template <bool Coherent>
void sum_bands_as(const BandWeights& bands, const float* spectra, std::size_t frames, float* out) {
  std::size_t f = 0;
  for (; f + kFramesTogether <= frames; f += kFramesTogether) {
    sum_bands_of<Coherent, kFramesTogether>(bands, spectra + 2 * f * bands.bins,
                                            out + f * bands.bands);
  }
  for (; f < frames; ++f) {
    sum_bands_of<Coherent, 1>(bands, spectra + 2 * f * bands.bins, out + f * bands.bands);
  }
}

void sum_bands(const BandWeights& bands, bool coherent, const float* spectra, std::size_t frames,
               float* envelopes) {
  (coherent ? sum_bands_as<true> : sum_bands_as<false>)(bands, spectra, frames, envelopes);
}

template <std::size_t Frames>
HWY_INLINE void sum_powers_of(const BandWeights& bands, const float* powers, float* envelopes) {
  const float* weights = bands.weights;
  for (std::size_t g = 0; g * kBandGroup < bands.bands; ++g) {
    const float* power = powers + bands.runs[2 * g];
    const std::size_t count = bands.runs[2 * g + 1] - bands.runs[2 * g];
    for (std::size_t lane = 0; lane < kBandGroup; lane += kLanes) {
      Vec even[Frames], odd[Frames];
      for (std::size_t f = 0; f < Frames; ++f) even[f] = odd[f] = zero();
      const auto add = [&](std::size_t k, Vec* sums) {
        const Vec weight = load(weights + k * kBandGroup + lane);
        for (std::size_t f = 0; f < Frames; ++f)
          sums[f] = hn::MulAdd(all(power[f * bands.bins + k]), weight, sums[f]);
      };
      for (std::size_t k = 0; k + 1 < count; k += 2) {
        add(k, even);
        add(k + 1, odd);
      }
      if (count % 2 == 1) add(count - 1, even);
      for (std::size_t f = 0; f < Frames; ++f)
        store(hn::Sqrt(even[f] + odd[f]), envelopes + f * bands.bands + g * kBandGroup + lane);
    }
    weights += count * kBandGroup;
  }
}

void sum_powers(const BandWeights& bands, const float* powers, std::size_t frames,
                float* envelopes) {
  std::size_t f = 0;
  for (; f + kFramesTogether <= frames; f += kFramesTogether)
    sum_powers_of<kFramesTogether>(bands, powers + f * bands.bins, envelopes + f * bands.bands);
  for (; f < frames; ++f)
    sum_powers_of<1>(bands, powers + f * bands.bins, envelopes + f * bands.bands);
}

}  // namespace tonotope::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tonotope::dsp {

void multiply(const float* a, const float* b, std::size_t count, float* out) {
  TONOTOPE_DISPATCH(multiply)(a, b, count, out);
}

void untangle_real_fft(const float* z, const float* of_sums, const float* of_changes,
                       std::size_t half, float* bins) {
  TONOTOPE_DISPATCH(untangle_real_fft)(z, of_sums, of_changes, half, bins);
}

float fold_even(const float* x, std::size_t half, float* y) {
  return TONOTOPE_DISPATCH(fold_even)(x, half, y);
}

void short_dots(const float* values, const std::uint32_t* starts, const float* weights,
                std::size_t count, float* out) {
  TONOTOPE_DISPATCH(short_dots)(values, starts, weights, count, out);
}

void sum_bands(const BandWeights& bands, bool coherent, const float* spectra, std::size_t frames,
               float* envelopes) {
  TONOTOPE_DISPATCH(sum_bands)(bands, coherent, spectra, frames, envelopes);
}

void sum_powers(const BandWeights& bands, const float* powers, std::size_t frames,
                float* envelopes) {
  TONOTOPE_DISPATCH(sum_powers)(bands, powers, frames, envelopes);
}

}  // namespace tonotope::dsp
#endif
