#pragma once

#include <filesystem>
#include <string>
#include <tonotope/core/expand.hpp>
#include <tonotope/core/plan.hpp>
#include <vector>

namespace tonotope {

/// A graph as the command line names it.
struct GraphRequest {
  std::string graph;
  std::vector<std::string> parameter_files = {};
  std::vector<std::string> assignments = {};  ///< KEY=VALUE; these beat the files
};

struct LoadedGraph {
  FlatGraph graph;
  /// Every file that went into it: graphs, parameter files and tables.
  std::vector<std::filesystem::path> files;
};

/// Adds the parameter file that a name or path stands for, and returns its path.
std::filesystem::path add_parameter_file(const Library& library, const Value& name,
                                         Settings& settings);

LoadedGraph load_graph(const Library& library, const GraphRequest& request);

/// The channels that a graph takes from a sound file. Fails if it takes something else.
std::size_t sound_channels(const FlatGraph& graph);

/// The level of a sine of amplitude 1, by the graph's own calibration if it has one.
double full_scale_db_spl(const Plan& plan);

}  // namespace tonotope
