#pragma once

#include <optional>
#include <string>
#include <vector>

#include "files/common/file_guard.hpp"
#include "pipeline/measures/measured_graph.hpp"
#include "report/report.hpp"

namespace tonotope {

/// One sound in memory, with all its channels, so that each of several graphs can hear it.
struct ComparedSound {
  /// With no name, there is no sound.
  ComparedSound(const std::string& file, bool is_hashed);

  std::string name;
  Signal stored = {};
  UsedFile hashed = {};
};

/// Several graphs, which are run under the same conditions.
class Comparison {
 public:
  /// `pattern` has the conditions. The files that are read go to the `guard`.
  Comparison(const Library& library, const std::vector<std::string>& titles,
             const GraphRequest& shared, Run pattern, std::vector<Measure> measures,
             FileGuard& guard);

  const std::vector<std::string>& titles() const { return titles_; }
  const FlatGraph& graph(std::size_t i) const { return graphs_[i]; }
  const std::vector<Measure::Figure>& figures() const { return figures_; }

  /// A column for each graph, or for each of its ears. `kept` names the signals to keep; "input/"
  /// is the sound as the graph hears it, and "main/" the main output of one without pulses.
  std::vector<Compared> play(const ComparedSound& sound, std::optional<std::uint64_t> seed,
                             const std::vector<std::string>& kept) const;

 private:
  std::vector<Compared> play_graph(std::size_t i, const ComparedSound& sound, Run run,
                                   const std::vector<std::string>& kept) const;

  std::vector<std::string> titles_;
  Run pattern_;
  std::vector<Measure> measures_;
  std::vector<Measure::Figure> figures_;
  std::vector<FlatGraph> graphs_;  // without measures
  std::vector<MeasuredGraph> measured_;
};

}  // namespace tonotope
