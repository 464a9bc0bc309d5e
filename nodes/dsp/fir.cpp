#include "dsp/fir.hpp"

#include <cmath>
#include <tonotope/kit/units.hpp>
#include <utility>

#include "dsp/windows.hpp"

namespace tonotope::dsp {

std::vector<double> hamming_sinc(double cutoff, std::size_t size) {
  if (size == 1) return {1};
  std::vector<double> taps(size);
  const auto last = static_cast<double>(size - 1);
  double sum = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const auto at = static_cast<double>(i);
    sum += taps[i] = sinc(cutoff * (2 * at - last)) * window_at("hamming", at / last);
  }
  for (double& tap : taps) tap /= sum;
  return taps;
}

std::vector<double> taps_through(const std::vector<double>& hz, const std::vector<double>& db,
                                 double rate_hz, std::size_t half) {
  // The Fourier series of the wanted response, cut short, is its least-squares fit.
  const std::size_t points = 8 * (half + 1);
  std::vector<double> taps(2 * half + 1);
  for (std::size_t p = 0, line = 0; p < points; ++p) {
    const double share = (static_cast<double>(p) + 0.5) / static_cast<double>(points);
    const double f = share * rate_hz / 2;
    while (line + 2 < hz.size() && f > hz[line + 1]) ++line;
    const double along = std::log(f / hz[line]) / std::log(hz[line + 1] / hz[line]);
    constexpr double kMostDb = 100;
    const double gain = from_db(std::min(std::lerp(db[line], db[line + 1], along), kMostDb)) /
                        static_cast<double>(points);
    const double turn = std::cos(kPi * share);
    double older = turn, cosine = 1;
    for (std::size_t i = 0; i <= half; ++i) {
      taps[half + i] += gain * cosine;
      older = std::exchange(cosine, 2 * turn * cosine - older);
    }
  }
  for (std::size_t i = 1; i <= half; ++i) taps[half - i] = taps[half + i];
  return taps;
}

}  // namespace tonotope::dsp
