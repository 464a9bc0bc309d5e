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
  constexpr std::size_t kTogether = 4;
  std::size_t f = 0;
  for (; f + kTogether <= frames; f += kTogether) {
    sum_bands_of<Coherent, kTogether>(bands, spectra + 2 * f * bands.bins, out + f * bands.bands);
  }
  for (; f < frames; ++f) {
    sum_bands_of<Coherent, 1>(bands, spectra + 2 * f * bands.bins, out + f * bands.bands);
  }
}

void sum_bands(const BandWeights& bands, bool coherent, const float* spectra, std::size_t frames,
               float* envelopes) {
  (coherent ? sum_bands_as<true> : sum_bands_as<false>)(bands, spectra, frames, envelopes);
}

void sum_powers(const BandWeights& bands, const float* powers, float* envelopes) {
  const float* weights = bands.weights;
  for (std::size_t g = 0; g * kBandGroup < bands.bands; ++g) {
    const float* power = powers + bands.runs[2 * g];
    const std::size_t count = bands.runs[2 * g + 1] - bands.runs[2 * g];
    for (std::size_t lane = 0; lane < kBandGroup; lane += kLanes) {
      Vec sums[4] = {zero(), zero(), zero(), zero()};
      const auto add = [&](std::size_t k, Vec& total) {
        total = hn::MulAdd(all(power[k]), load(weights + k * kBandGroup + lane), total);
      };
      std::size_t k = 0;
      for (; k + 4 <= count; k += 4) {
        for (std::size_t s = 0; s < 4; ++s) add(k + s, sums[s]);
      }
      for (; k < count; ++k) add(k, sums[0]);
      store(hn::Sqrt((sums[0] + sums[1]) + (sums[2] + sums[3])), envelopes + g * kBandGroup + lane);
    }
    weights += count * kBandGroup;
  }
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

void sum_bands(const BandWeights& bands, bool coherent, const float* spectra, std::size_t frames,
               float* envelopes) {
  TONOTOPE_DISPATCH(sum_bands)(bands, coherent, spectra, frames, envelopes);
}

void sum_powers(const BandWeights& bands, const float* powers, float* envelopes) {
  TONOTOPE_DISPATCH(sum_powers)(bands, powers, envelopes);
}

}  // namespace tonotope::dsp
#endif
