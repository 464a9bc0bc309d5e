#pragma once

#include <cstddef>
#include <cstdint>

namespace tonotope::dsp {

/// out[i] = a[i] b[i].
void multiply(const float* a, const float* b, std::size_t count, float* out);

/// Turns the transform z of `half` complex points, made of the even and odd samples of a real
/// signal, into that signal's half + 1 bins. z[half] must repeat z[0]. With c and s half the cosine
/// and sine of pi k / half, `of_sums` has the pairs (-c, s), and `of_changes` the pairs (s, c).
void untangle_real_fft(const float* z, const float* of_sums, const float* of_changes,
                       std::size_t half, float* bins);

/// For an even signal x of period 2 `half`, y[j] = x[2j] + x[2j + 1] - x[2j - 1] for j < `half`.
/// x is given from -2 to `half` + kFoldReach. Returns the sum of a period's odd samples.
inline constexpr std::size_t kFoldReach = 16;
float fold_even(const float* x, std::size_t half, float* y);

/// out[i] is the dot product of the i-th kDotSize weights and as many values from starts[i] on.
/// `count` is a multiple of kDotSize.
inline constexpr std::size_t kDotSize = 8;
void short_dots(const float* values, const std::uint32_t* starts, const float* weights,
                std::size_t count, float* out);

/// Bands as weights on bins, in groups of kBandGroup bands that share a run of bins.
inline constexpr std::size_t kBandGroup = 8;
struct BandWeights {
  const float* weights;     ///< for each group and each of its bins, kBandGroup weights
  const std::size_t* runs;  ///< for each group, its first bin and the one past its last
  std::size_t bands;
  std::size_t bins;  ///< in a frame of the spectrum
};

/// Bands are summed fastest for this many frames at once.
inline constexpr std::size_t kFramesTogether = 4;

/// For each frame and band, |sum of w X| if `coherent`, or else sqrt(sum of w |X|^2).
void sum_bands(const BandWeights& bands, bool coherent, const float* spectra, std::size_t frames,
               float* envelopes);

/// sqrt(sum of w |X|^2) from the bins' powers, for whole groups of bands.
void sum_powers(const BandWeights& bands, const float* powers, std::size_t frames,
                float* envelopes);

}  // namespace tonotope::dsp
