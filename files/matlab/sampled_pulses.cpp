#include "files/matlab/sampled_pulses.hpp"

#include <algorithm>
#include <cmath>

namespace tonotope {
namespace {

/// Samples in a row that have one current.
struct SampledPhase {
  std::size_t first, length;
  double current_ua;
};

std::vector<std::vector<SampledPhase>> phases_by_electrode(const matvar_t& matrix,
                                                           const std::string& file) {
  std::vector<std::vector<SampledPhase>> electrodes(matrix.dims[0]);
  for (const auto& [row, sample, current_ua] : nonzero_entries(matrix, file)) {
    std::vector<SampledPhase>& phases = electrodes[row];
    const bool goes_on = !phases.empty() && phases.back().current_ua == current_ua &&
                         phases.back().first + phases.back().length == sample;
    if (goes_on) {
      ++phases.back().length;
    } else {
      phases.push_back({sample, 1, current_ua});
    }
  }
  return electrodes;
}

}  // namespace

std::optional<Table> sampled_pulses(const matvar_t& matrix, double rate_hz,
                                    const std::string& file) {
  constexpr std::size_t kFewestElectrodes = 4, kMostElectrodes = 64;
  constexpr double kImbalance = 1e-6;
  const std::size_t rows = matrix.dims[0];
  if (rows < kFewestElectrodes || rows > kMostElectrodes || matrix.dims[1] <= rows ||
      matrix.isComplex != 0)
    return std::nullopt;
  const auto seconds = [&](std::size_t samples) { return static_cast<double>(samples) / rate_hz; };
  Table pulses{{"electrode", "current_ua", "phase_width_us", "phase_gap_us", "time_s"}, {}, {}};
  double electrode = 0;
  for (const std::vector<SampledPhase>& phases : phases_by_electrode(matrix, file)) {
    ++electrode;
    if (phases.size() % 2 != 0) return std::nullopt;
    for (std::size_t i = 0; i < phases.size(); i += 2) {
      const SampledPhase &one = phases[i], &two = phases[i + 1];
      const double imbalance = std::abs(two.current_ua / one.current_ua + 1);
      if (one.length != two.length || !(imbalance <= kImbalance)) return std::nullopt;
      // A cathodic phase is negative in a waveform, but positive in `current_ua`.
      pulses.numbers.insert(
          pulses.numbers.end(),
          {electrode, -one.current_ua, 1e6 * seconds(one.length),
           1e6 * seconds(two.first - one.first - one.length), seconds(one.first)});
      pulses.lines.push_back(0);
    }
  }
  if (pulses.rows() == 0) return std::nullopt;
  return pulses;
}

}  // namespace tonotope
