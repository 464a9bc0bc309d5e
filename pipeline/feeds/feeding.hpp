#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <tonotope/core/feed.hpp>
#include <vector>

#include "pipeline/feeds/matching.hpp"

namespace tonotope {

/// An input of the graph, or else any wire that `find_wire` finds.
FlatGraph::WireId wire_to_feed(const FlatGraph& graph, const Value& name);

/// The graph's inputs that are not among the fed wires, as a graph with nothing else. It tells what
/// the main input must hold.
FlatGraph unfed_inputs(const FlatGraph& graph, const std::vector<FlatGraph::WireId>& fed);

/// One run of a graph in which files or arrays take the place of some wires or inputs.
///
/// The unchanged graph is planned first, to learn what each of those wires carries. So the nodes
/// behind it get the same rate, bands, times and map as in a whole run.
class Feeding {
 public:
  /// The run's main input, which serves the graph's inputs that are not fed.
  struct Input {
    std::string name;
    Stream stream;
    std::optional<std::int64_t> frames;  ///< if known beforehand
  };

  /// `wanted` are the wires that the run is for. `sound_rate` serves if there is no input; without
  /// it, the rate is 16 kHz or else one that makes the files fit.
  Feeding(const FlatGraph& graph, std::vector<FedWire> fed, std::optional<Input> input,
          const std::vector<FlatGraph::WireId>& wanted, std::optional<Ratio> sound_rate = {});

  /// The graph to run. It has inputs only if there is a main input.
  const FlatGraph& graph() const { return fed_graph_->graph(); }
  /// What stands in that graph for a wire of the original.
  FlatGraph::WireId wire(FlatGraph::WireId original) const { return fed_graph_->wire(original); }
  /// Whether the results depend on the input's values, and not just on its rate and length.
  bool needs_input() const { return needs_input_; }

  /// Logs what the user should know before the run.
  void remark() const;
  /// Logs each file that is shorter or longer than an input of this length makes its wire.
  void remark_on_lengths(std::int64_t input_frames) const;

 private:
  /// The graph with only its fed inputs replaced, and its plan for the other fed wires.
  struct Unchanged {
    FedGraph fed_inputs;
    Plan plan = {};
  };

  bool is_input(const FedWire& fed) const { return fed.wire < original_.inputs.size(); }
  void check_names() const;
  std::vector<Ratio> rates_to_try() const;
  void match_at_first_rate_that_fits(const std::vector<Ratio>& rates);
  std::shared_ptr<Unchanged> plan_unchanged(Ratio sound_rate, std::vector<Feed>& feeds,
                                            std::vector<Remark>& remarks) const;
  void match_at(Ratio sound_rate);
  void remark_on_guessed_rate(Ratio sound_rate);
  void tie_to_input();
  void remark_on_uneven_feeds();
  void remark_on_unused(const std::vector<bool>& needed);
  void remark_on_skipped_stages(const std::vector<FlatGraph::WireId>& wanted,
                                const std::vector<bool>& needed);
  void credit_settings();
  std::int64_t expected_frames(std::size_t i, std::int64_t input_frames) const;

  const FlatGraph& original_;
  std::vector<FedWire> fed_;
  std::optional<Input> input_;
  FlatGraph unfed_;
  std::vector<Feed> feeds_;  // one for each of `fed_`
  std::shared_ptr<Unchanged> unchanged_;
  std::optional<FedGraph> fed_graph_;
  bool needs_input_ = false;
  std::vector<Remark> remarks_;
};

}  // namespace tonotope
