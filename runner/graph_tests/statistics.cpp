#include "graph_tests/statistics.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <tonotope/buffer.hpp>
#include <tonotope/core/host.hpp>
#include <tonotope/core/limits.hpp>
#include <tonotope/kit/fft.hpp>
#include <tonotope/kit/units.hpp>

namespace tonotope {

Excerpt::Excerpt(const Signal& signal, std::vector<std::size_t> chosen, double from_s, double to_s)
    : columns(std::move(chosen)), rate_hz(signal.stream.rate_hz()) {
  for (std::size_t n = 0; n < signal.frames(); ++n) {
    const double time_s = signal.stream.time_s(static_cast<std::int64_t>(n));
    if (time_s < from_s) first_frame = n + 1;
    if (time_s < from_s || time_s > to_s) continue;
    const auto frame = signal.frame(n);
    for (const std::size_t c : columns)
      values.push_back(signal.stream.is_complex ? std::hypot(frame[2 * c], frame[2 * c + 1])
                                                : frame[c]);
  }
}

double Excerpt::mean() const {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double Excerpt::rms() const {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                   static_cast<double>(values.size()));
}

double Excerpt::median() const {
  std::vector<double> sorted = values;
  std::ranges::sort(sorted);
  return (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
}

double Excerpt::strongest_column() const {
  std::vector<double> powers(columns.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    powers[i % columns.size()] += values[i] * values[i];
  const auto strongest = std::ranges::max_element(powers);
  return *strongest > 0 ? static_cast<double>(
                              columns[static_cast<std::size_t>(strongest - powers.begin())] + 1)
                        : 0;
}

double Excerpt::dominant_hz() const {
  constexpr std::size_t kPadding = 4;
  const std::size_t length = std::min(frames(), limits::kFftSize / kPadding),
                    size = std::bit_ceil(length) * kPadding;
  const Fft fft(host(), TT_FFT_REAL, size);
  Buffer piece(size), spectrum(size + 2);
  std::vector<double> power(size / 2 + 1);
  for (std::size_t start = 0; start + length <= frames(); start += (length + 1) / 2) {
    for (std::size_t c = 0; c < columns.size(); ++c) {
      const auto at = [&](std::size_t n) { return values[(start + n) * columns.size() + c]; };
      double total = 0;
      for (std::size_t n = 0; n < length; ++n) total += at(n);
      for (std::size_t n = 0; n < length; ++n) {
        const double hann =
            0.5 - 0.5 * std::cos(kTwoPi * static_cast<double>(n) / static_cast<double>(length));
        piece[n] = static_cast<float>(hann * (at(n) - total / static_cast<double>(length)));
      }
      fft(piece.data(), spectrum.data());
      for (std::size_t k = 0; k < power.size(); ++k)
        power[k] += std::pow(std::hypot(spectrum[2 * k], spectrum[2 * k + 1]), 2);
    }
  }
  const auto peak = std::ranges::max_element(power);
  auto bin = static_cast<double>(peak - power.begin());
  if (peak != power.begin() && peak + 1 != power.end() && peak[-1] > 0 && peak[1] > 0) {
    bin += std::log(peak[1] / peak[-1]) / (2 * std::log(peak[0] * peak[0] / (peak[-1] * peak[1])));
  }
  return bin * rate_hz / static_cast<double>(size);
}

}  // namespace tonotope
