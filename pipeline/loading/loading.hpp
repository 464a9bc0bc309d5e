#pragma once

#include <filesystem>
#include <string>
#include <tonotope/core/plan.hpp>
#include <vector>

namespace tonotope {

/// A graph as the command line names it.
struct GraphRequest {
  std::string graph;
  std::vector<std::string> parameter_files = {};
  std::vector<std::string> assignments = {};  ///< KEY=VALUE; these beat the files
  std::string ear = {};  ///< which side of a CCi-MOBILE map a graph for one ear takes
};

struct LoadedGraph {
  FlatGraph graph;
  /// Every file that went into it: graphs, parameter files and tables.
  std::vector<std::filesystem::path> files;
};

/// A graph with its settings, before it is expanded.
struct Recipe {
  explicit Recipe(GraphFile graph);
  Recipe(const Library& library, const GraphRequest& request);

  GraphFile file;
  Settings settings;
  std::vector<std::filesystem::path> parameter_files;

  /// Adds the parameter file or CCi-MOBILE map that a name stands for. With "NODE=FILE", it is for
  /// that node of the graph alone.
  void add_parameter_file(const Library& library, const Value& name, const std::string& ear = "");
  /// Adds a request's files and assignments.
  void add_settings(const Library& library, const GraphRequest& request);
  /// A graph leaves out its optional inputs when it is run by itself. This keeps those that are
  /// `fed`, and with noise `clean` and `noise`.
  void keep_inputs(const std::vector<std::string>& fed, bool adds_noise);

  /// Probes may name the graph's first input as `$input`.
  LoadedGraph load(const Library& library, std::vector<GraphFile::Node> probes = {},
                   Errors* errors = nullptr) const;
};

/// Makes an extra node to attach to a graph. `keys` is its YAML, without the braces.
GraphFile::Node probe(const std::string& name, const std::string& keys);

bool takes_only_pulses(const FlatGraph& graph);

/// The channels that a graph takes from a sound file. Fails if it takes something else.
std::size_t sound_channels(const FlatGraph& graph);

}  // namespace tonotope
