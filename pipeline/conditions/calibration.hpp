#pragma once

#include <cstddef>
#include <tonotope/core/remarks.hpp>
#include <vector>

namespace tonotope {

/// What sound level the samples at a graph's input stand for. It is the same whichever wires a
/// plan is for.
struct Calibration {
  Calibration(const FlatGraph& graph, const Plan& plan);

  double full_scale_db_spl = kFullScaleDbSpl;  ///< the level of a sine of amplitude 1
  std::vector<std::size_t> nodes;  ///< those that declare that they set it, whether run or not
  std::vector<Remark> remarks;     ///< if they differ
};

}  // namespace tonotope
