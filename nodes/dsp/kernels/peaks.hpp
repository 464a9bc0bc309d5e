#pragma once

#include <cstddef>
#include <cstdint>

namespace tonotope::dsp {

/// |z|^2 of complex values.
void powers(const float* z, std::size_t count, float* out);

/// The natural logarithm of x + 1e-30.
void logarithms(const float* x, std::size_t count, float* out);

/// The median of values that are not negative, to a part in 250. Counting beats sorting here.
/// `scratch` has room for `count` and the slack.
float median(const float* x, std::size_t count, std::int16_t* scratch);

/// Lists each i from `first` up to `last` with x[i - 1] < x[i] >= x[i + 1], and returns how many.
std::size_t local_maxima(const float* x, std::size_t first, std::size_t last, float* indices);

float largest(const float* x, std::size_t count);
/// The first index of the largest value.
std::size_t index_of_largest(const float* x, std::size_t count);

/// A frequency and a power for each local maximum, by a parabola through three logarithms.
void refine_peaks(const float* powers, const float* indices, std::size_t count, float bin_hz,
                  float* pairs);

/// The angles of complex values, from -pi to pi.
void angles(const float* z, std::size_t count, float* out);

/// The harmonic sieve's score of each candidate period, from pairs of a frequency and a power.
void sift(const float* pairs, std::size_t pair_count, const float* periods, std::size_t count,
          float* scores);

/// One harmonic's part of the sinusoidal-coding criterion, over candidates 0 to `count`.
struct HarmonicFit {
  float harmonic, lobe, penalty;
  const float* periods;   ///< 1 / F of each candidate
  const float* envelope;  ///< at this harmonic of each candidate
  std::size_t count;
  /// A peak at index i among the candidates is in reach of those from i + nearest to i + farthest.
  float nearest, farthest;
};
struct FitPeak {
  float hz, amplitude, index;
};

/// Adds envelope (match - penalty envelope) to the scores. Peaks rise in frequency. `matches`
/// is scratch that stays zeros.
void add_harmonic_fit(const HarmonicFit& fit, const FitPeak* peaks, std::size_t peak_count,
                      float* matches, float* scores);

}  // namespace tonotope::dsp
