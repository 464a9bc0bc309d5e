#pragma once

#include <cstddef>

namespace tonotope::dsp {

/// out[i] = a[i] b[i].
void multiply(const float* a, const float* b, std::size_t count, float* out);

/// Turns the transform z of `half` complex points, made of the even and odd samples of a real
/// signal, into that signal's half + 1 bins. z[half] must repeat z[0]. With c and s half the cosine
/// and sine of pi k / half, `of_sums` has the pairs (-c, s), and `of_changes` the pairs (s, c).
void untangle_real_fft(const float* z, const float* of_sums, const float* of_changes,
                       std::size_t half, float* bins);

/// Bands as weights on bins, in groups of kBandGroup bands that share a run of bins.
inline constexpr std::size_t kBandGroup = 8;
struct BandWeights {
  const float* weights;     ///< for each group and each of its bins, kBandGroup weights
  const std::size_t* runs;  ///< for each group, its first bin and the one past its last
  std::size_t bands;
  std::size_t bins;  ///< in a frame of the spectrum
};

/// For each frame and band, |sum of w X| if `coherent`, or else sqrt(sum of w |X|^2).
void sum_bands(const BandWeights& bands, bool coherent, const float* spectra, std::size_t frames,
               float* envelopes);

/// sqrt(sum of w |X|^2) for one frame, from its bins' powers.
void sum_powers(const BandWeights& bands, const float* powers, float* envelopes);

}  // namespace tonotope::dsp
