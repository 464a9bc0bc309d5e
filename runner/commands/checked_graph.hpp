#pragma once

#include <optional>
#include <tonotope/core/remarks.hpp>
#include <vector>

#include "pipeline/loading/loading.hpp"

namespace tonotope {

/// All that can be said of a graph without running it. It goes on after an error wherever it can.
struct CheckedGraph {
  CheckedGraph(const Library& library, const GraphRequest& request, Ratio input_rate);

  std::optional<FlatGraph> graph;  ///< none if it could not be read at all
  std::optional<Plan> plan;        ///< none if the graph takes anything but sound
  Errors errors;
  std::vector<Remark> remarks;

  /// Those of the graph's parameters that can change one of its outputs. It accepts the others too.
  std::vector<FlatGraph::Parameter> acting_parameters(const Library& library) const;
};

}  // namespace tonotope
