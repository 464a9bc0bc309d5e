#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pipeline/measures/measured_graph.hpp"

namespace tonotope {

/// The one figure that the engine knows by itself.
inline const Measure::Figure kDelayFigure{
    .column = "delay_ms",
    .title = "Delay (ms)",
    .about = "from sound to pulses, or else to the main output",
    .decimals = 1,
    .position = 0};

/// One column of `compare`: a graph's run, or that of one of its ears.
struct Compared {
  std::string title;
  const FlatGraph* graph = nullptr;
  Measured measured = {};
  std::string nerve_map = {};  ///< "fitted", "given", "T given" or "C given"; empty without a nerve
  std::optional<double> level_db_spl = {};  ///< of the sound that it heard

  /// Null if it has none of this name.
  const Signal* signal(const std::string& name) const {
    const auto found = measured.signals.find(name);
    return found != measured.signals.end() ? &found->second : nullptr;
  }
};

/// The signals that a report plots, if a graph or its measures have them.
inline const std::vector<std::string> kReportedSignals{
    "input/", "pulses", "sound", "f0", "reference_f0", "decoded_f0", "nerve_f0", "neurogram"};

/// One HTML page that needs no other file. Unless it `keeps_levels`, its sounds are amplified
/// together until the largest peak is near full scale.
std::string report_html(const std::string& input_name, const std::vector<Measure::Figure>& figures,
                        const std::vector<Compared>& columns, bool keeps_levels);

}  // namespace tonotope
