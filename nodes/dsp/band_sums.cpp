#include "dsp/band_sums.hpp"

#include <algorithm>
#include <complex>
#include <tonotope/kit/units.hpp>

namespace tonotope::dsp {
namespace {

/// The Nucleus Toolbox seeks a band's peak on this grid, so its scale is not that of the true peak.
constexpr std::size_t kStepsPerBin = 16;

/// What a unit sine gives in a bin, for each step that it lies above the bin's centre.
std::vector<std::complex<double>> window_response(const std::vector<double>& window,
                                                  std::size_t fft_size, std::size_t bins) {
  std::vector<std::complex<double>> response(bins * kStepsPerBin + 1), turns(response.size());
  for (std::size_t u = 0; u < response.size(); ++u) {
    turns[u] = std::polar(
        1.0, -kTwoPi * static_cast<double>(u) / static_cast<double>(kStepsPerBin * fft_size));
  }
  // Written out, and with the steps innermost, so that it vectorises: a corpus pays it for each
  // file.
  for (auto w = window.rbegin(); w != window.rend(); ++w) {
    const double half = *w / 2;
    for (std::size_t u = 0; u < response.size(); ++u) {
      const double re = response[u].real(), im = response[u].imag();
      response[u] = {re * turns[u].real() - im * turns[u].imag() + half,
                     re * turns[u].imag() + im * turns[u].real()};
    }
  }
  return response;
}

/// The most that a unit sine gives in a run: the size of the vector sum, or the sum of powers.
double peak_of_run(const std::vector<std::complex<double>>& response, std::size_t count,
                   bool coherent) {
  double peak = 0;
  for (std::size_t u = 0; 2 * u <= (count - 1) * kStepsPerBin; ++u) {
    std::complex<double> total;
    for (std::size_t r = 0; r < count; ++r) {
      const std::size_t bin = r * kStepsPerBin;
      const std::complex<double> w = u >= bin ? response[u - bin] : std::conj(response[bin - u]);
      total += !coherent ? std::norm(w) : r % 2 == 0 ? w : -w;
    }
    peak = std::max(peak, std::norm(total));
  }
  return std::sqrt(peak);
}

}  // namespace

BandSums::BandSums(const std::vector<Run>& runs, bool coherent, const std::vector<double>& window,
                   std::size_t fft_size)
    : coherent_(coherent), bands_(runs.size()), bins_(fft_size / 2 + 1) {
  // A run far wider than the window's main lobe has the same peak however wide it is.
  const std::size_t widest = 64 * fft_size / window.size();
  const auto response = window_response(
      window, fft_size, std::min(std::ranges::max(runs, {}, &Run::count).count, widest));
  std::vector<double> scales;
  scales.reserve(runs.size());
  for (const Run& run : runs)
    scales.push_back(1 / peak_of_run(response, std::min(run.count, widest), coherent));
  pack(runs, [&](std::size_t band, std::size_t bin) {
    return coherent && bin % 2 == 1 ? -scales[band] : scales[band];
  });
}

void BandSums::pack(const std::vector<Run>& runs, const Weight& weight) {
  std::vector<double> weights;
  for (std::size_t group = 0; group < bands_; group += kBandGroup) {
    const std::size_t end = std::min(bands_, group + kBandGroup), at = weights.size();
    std::size_t first = bins_, last = 0;
    for (std::size_t c = group; c < end; ++c) {
      first = std::min(first, runs[c].first);
      last = std::max(last, runs[c].first + runs[c].count);
    }
    runs_.insert(runs_.end(), {first, last});
    weights.resize(at + (last - first) * kBandGroup);
    for (std::size_t c = group; c < end; ++c) {
      for (std::size_t k = runs[c].first; k < runs[c].first + runs[c].count; ++k)
        weights[at + (k - first) * kBandGroup + c - group] = weight(c, k);
    }
  }
  weights_ = Buffer::of(weights);
}

}  // namespace tonotope::dsp
