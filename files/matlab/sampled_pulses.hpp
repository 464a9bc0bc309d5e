#pragma once

#include <optional>
#include <string>
#include <tonotope/core/table.hpp>

#include "files/matlab/mat_variable.hpp"

namespace tonotope {

/// The rate of the electrodograms of Advanced Bionics' toolbox: a sample for each phase of 18 us.
inline constexpr double kUsualElectrodogramRateHz = 1e6 / 18;

/// A row a pulse (see pulse_rows.hpp), if the matrix is electrodes x samples of current in
/// microamps, and holds nothing but pulses with two equal and opposite phases.
std::optional<Table> sampled_pulses(const matvar_t& matrix, double rate_hz,
                                    const std::string& file);

}  // namespace tonotope
