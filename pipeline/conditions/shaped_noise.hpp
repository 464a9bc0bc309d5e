/// Steady Gaussian noise with a chosen spectrum.
#pragma once

#include <cstddef>
#include <random>
#include <tonotope/buffer.hpp>
#include <tonotope/kit/fft.hpp>
#include <vector>

#include "pipeline/conditions/spool.hpp"

namespace tonotope {

/// Powers at even steps from 0 Hz to half the sample rate, on any scale.
using NoiseSpectrum = std::vector<double>;

NoiseSpectrum white_spectrum();
/// The same power in every octave from 20 Hz up, and none below.
NoiseSpectrum pink_spectrum(double rate_hz);
/// The mean over half-overlapping Hann windows of about 32 ms, and over the channels.
NoiseSpectrum long_term_spectrum(const Spool& sound, std::size_t channels, double rate_hz);

/// Adds up half-overlapping frames with random spectra. Their window is a half sine, whose squares
/// sum to 1, so the power is steady.
class ShapedNoise {
 public:
  /// Each channel has noise of its own.
  ShapedNoise(const NoiseSpectrum& spectrum, std::size_t channels, std::mt19937_64 random);

  /// Some more frames, with the channels interleaved.
  std::span<const float> next();

 private:
  double uniform();
  void draw_frame();

  std::size_t hop_, channels_;
  std::mt19937_64 random_;
  std::vector<float> amplitudes_, window_, frames_, overlap_;
  Buffer bins_, frame_;
  Fft inverse_;
};

}  // namespace tonotope
