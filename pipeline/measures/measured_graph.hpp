#pragma once

#include <map>
#include <numeric>
#include <string>
#include <tonotope/core/signal.hpp>
#include <vector>

#include "pipeline/measures/measure.hpp"
#include "pipeline/run/run.hpp"

namespace tonotope {

/// What was measured at one ear, or of a graph that has only one.
struct Measured {
  std::string ear = {};
  std::map<std::string, double> values = {};  ///< by column
  /// All that the measures' nodes report, and the means of their outputs.
  std::vector<Engine::Figure> figures = {};
  std::vector<std::string> notes = {};     ///< why values are missing
  std::vector<std::string> failures = {};  ///< the same, where a measure refused its wires
  /// Every wire that was tapped, by its name. Only those that were to be kept have their values.
  std::map<std::string, Signal> signals = {};
};

/// A graph with every measure attached whose wires it has. Besides the graph's own wires, a measure
/// may take `clean`, which is the speech without noise, and the outputs of other measures.
class MeasuredGraph {
 public:
  /// `plain` is the recipe as it loads by itself. The measures must outlive this.
  MeasuredGraph(const Library& library, Recipe recipe, const FlatGraph& plain,
                const std::vector<Measure>& measures, bool adds_noise);

  const LoadedGraph& loaded() const { return loaded_; }
  std::size_t ears() const { return sides_.size(); }
  bool has(const Measure& measure) const;

  /// Plays a run of this graph with the measures' taps added, and gives a result for each ear. A
  /// measure that does not suit the wires is left out. `kept` names the signals to keep.
  std::vector<Measured> play(const Run& run, const std::vector<std::string>& kept,
                             Outcome& outcome) const;

 private:
  struct Attached {
    const Measure* measure;
    std::size_t side;
    std::string node;
    std::vector<FlatGraph::WireId> outputs = {};

    bool holds(const std::string& path) const {
      return path == node || path.starts_with(node + ".");
    }
  };
  /// One ear, or the whole graph.
  struct Side {
    std::string ear;
    std::map<std::string, std::string> wires =
        {};  ///< the paths of `clean` and of measures' outputs
    std::vector<std::string> notes = {};

    std::string own_path(const std::string& name) const {
      return ear.empty() ? name : ear + "." + name;
    }
  };
  struct Mean {
    double sum = 0, count = 0;

    void add(InFrames frames) {
      sum = std::accumulate(frames.begin(), frames.end(), sum);
      count += static_cast<double>(frames.size());
    }
  };

  static std::string path_of(const Side& side, const std::string& name, const FlatGraph& graph);
  void attach_to(std::size_t side, const FlatGraph& plain, const std::vector<Measure>& measures,
                 std::vector<GraphFile::Node>& probes);
  /// Takes out the measures that rest on the node at which an error lies. Throws it on if none
  /// does.
  void leave_out(const Error& error, std::vector<Attached>& attached,
                 std::vector<Measured>& results) const;
  std::vector<Measured> play_with(const std::vector<Attached>& attached, Run run,
                                  const std::vector<std::string>& kept, Outcome& outcome,
                                  std::vector<Measured> results) const;
  /// Moves the measure's figures out of `reported`.
  static void add_figures(const Attached& attached, std::vector<Engine::Figure>& reported,
                          const std::map<std::string, Mean>& means, Measured& result);

  std::vector<Side> sides_;
  std::vector<Attached> attached_;
  LoadedGraph loaded_;
};

}  // namespace tonotope
