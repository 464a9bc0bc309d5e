#include "pipeline/conditions/shaped_noise.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <tonotope/core/host.hpp>
#include <tonotope/kit/units.hpp>

namespace tonotope {
namespace {

/// The power of two that holds this many samples, within what an FFT may be.
std::size_t fft_size_for(double samples) {
  constexpr double kLeast = 16;
  constexpr double kMost = 131072;
  return std::bit_ceil(static_cast<std::size_t>(std::clamp(samples, kLeast, kMost)));
}

std::vector<float> half_sine(std::size_t size) {
  std::vector<float> window(size);
  for (std::size_t n = 0; n < size; ++n) {
    const double share = (static_cast<double>(n) + 0.5) / static_cast<double>(size);
    window[n] = static_cast<float>(std::sin(kPi * share));
  }
  return window;
}

}  // namespace

NoiseSpectrum white_spectrum() {
  constexpr std::size_t kBins = 2049;
  return NoiseSpectrum(kBins, 1.0);
}

NoiseSpectrum pink_spectrum(double rate_hz) {
  constexpr double kLowestHz = 20;
  constexpr double kFrameS = 0.25;
  const std::size_t size = fft_size_for(kFrameS * rate_hz);
  NoiseSpectrum powers(size / 2 + 1);
  for (std::size_t k = 0; k < powers.size(); ++k) {
    const double hz = static_cast<double>(k) * rate_hz / static_cast<double>(size);
    if (hz >= kLowestHz) powers[k] = 1 / hz;
  }
  return powers;
}

NoiseSpectrum long_term_spectrum(const Spool& sound, std::size_t channels, double rate_hz) {
  constexpr double kFrameS = 0.032;
  const std::size_t size = fft_size_for(kFrameS * rate_hz);
  const std::size_t hop = size / 2;
  const std::vector<float> root_hann = half_sine(size);
  const Fft fft(host(), TT_FFT_REAL, size);
  Buffer frame(size);
  Buffer bins(size + 2);
  std::vector<float> samples(size * channels);
  NoiseSpectrum powers(hop + 1);
  for (std::size_t first = 0; first < sound.size(); first += hop * channels) {
    std::ranges::fill(samples, 0.0F);
    sound.read(first, std::span(samples).first(std::min(samples.size(), sound.size() - first)));
    for (std::size_t c = 0; c < channels; ++c) {
      for (std::size_t n = 0; n < size; ++n)
        frame[n] = samples[n * channels + c] * root_hann[n] * root_hann[n];
      fft(frame.data(), bins.data());
      for (std::size_t k = 0; k <= hop; ++k)
        powers[k] += double{bins[2 * k]} * bins[2 * k] + double{bins[2 * k + 1]} * bins[2 * k + 1];
    }
  }
  return powers;
}

ShapedNoise::ShapedNoise(const NoiseSpectrum& spectrum, std::size_t channels,
                         std::mt19937_64 random)
    : hop_(spectrum.size() - 1),
      channels_(channels),
      random_(random),
      window_(half_sine(2 * hop_)),
      frames_(hop_ * channels),
      overlap_(hop_ * channels),
      bins_(2 * hop_ + 2),
      frame_(2 * hop_),
      inverse_(host(), TT_FFT_REAL_INVERSE, 2 * hop_) {
  const double total = std::accumulate(spectrum.begin(), spectrum.end(), 0.0);
  amplitudes_.reserve(spectrum.size());
  for (const double power : spectrum)
    amplitudes_.push_back(static_cast<float>(total > 0 ? std::sqrt(power / total) : 0));
  next();  // the first half frame fades in, so it is dropped
}

std::span<const float> ShapedNoise::next() {
  for (std::size_t c = 0; c < channels_; ++c) {
    draw_frame();
    for (std::size_t n = 0; n < hop_; ++n) {
      const std::size_t at = n * channels_ + c;
      frames_[at] = overlap_[at] + frame_[n] * window_[n];
      overlap_[at] = frame_[hop_ + n] * window_[hop_ + n];
    }
  }
  return frames_;
}

/// From 0 up to 1. The standard fixes its generators but not its distributions.
double ShapedNoise::uniform() { return static_cast<double>(random_() >> 11) * 0x1p-53; }

/// A Rayleigh magnitude at a uniform phase is a complex Gaussian.
void ShapedNoise::draw_frame() {
  for (std::size_t k = 0; k <= hop_; ++k) {
    const double magnitude = amplitudes_[k] * std::sqrt(-std::log(1 - uniform()));
    const double phase = kTwoPi * uniform();
    bins_[2 * k] = static_cast<float>(magnitude * std::cos(phase));
    bins_[2 * k + 1] = static_cast<float>(magnitude * std::sin(phase));
  }
  inverse_(bins_.data(), frame_.data());
}

}  // namespace tonotope
