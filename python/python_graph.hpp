#pragma once

#include <nanobind/nanobind.h>

#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "pipeline/loading/loading.hpp"
#include "python_nodes.hpp"
#include "request.hpp"

namespace tonotope {

/// A graph that Python has loaded, with the Python nodes that it may use.
class PythonGraph {
 public:
  using Strings = std::vector<std::string>;
  /// Each is a file's name or, if its flag is set, a map in YAML.
  using GivenSettings = std::vector<std::pair<std::string, bool>>;
  /// Where it was measured, its name, value and unit.
  using Figures = std::vector<std::tuple<std::string, std::string, double, std::string>>;

  /// `source` is a name, or with `is_yaml` the graph itself. `after` is empty, or that key of a
  /// graph in YAML. The caller keeps the node `types` alive. `fed` are the wires that runs feed.
  PythonGraph(const std::string& source, bool is_yaml, const GivenSettings& settings,
              const std::string& after, nanobind::handle types, bool adds_noise,
              const Strings& fed);

  const Library& library() const { return library_; }
  const FlatGraph& flat() const { return loaded_.graph; }
  const std::vector<std::filesystem::path>& files() const { return loaded_.files; }

  Strings node_types() const;
  /// Whether a wire depends on an input that is not fed.
  bool needs_input(const std::string& wire) const;
  bool takes_pulses() const;
  /// Whether it has inputs for the speech or the noise apart.
  bool changes_in_noise() const;

  /// Refuses what is wrong at any rate, and gives a rate at which all is well, if it finds one.
  std::optional<double> usable_rate(const Strings& wires) const;
  /// Refuses what would fail on every one of these files.
  void check_for(nanobind::handle request, const Strings& files) const;
  /// Plays a request with the quick measures. `check` is called now and then, and may raise.
  Figures measure(nanobind::handle request, nanobind::handle check) const;

 private:
  PythonNodes python_nodes_;
  Library library_;
  Recipe recipe_;
  LoadedGraph loaded_;
  std::vector<FlatGraph::WireId> fed_;
};

void bind_graph(nanobind::module_& module);

}  // namespace tonotope
