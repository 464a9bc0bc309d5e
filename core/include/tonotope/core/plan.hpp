#pragma once

#include <tonotope/plugin.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <tonotope/core/expand.hpp>
#include <tonotope/stream.hpp>
#include <vector>

namespace tonotope {

/// The nodes that some wires need, made ready and put in order, with every stream described.
///
/// A run counts time in ticks, one for each frame of the input, and advances a slice of ticks at a
/// time. In each slice, every step (a node) processes the frames of its first input that are known
/// by then. So the size of every buffer can be worked out beforehand.
struct Plan {
  using WireId = FlatGraph::WireId;

  struct Input {
    std::optional<WireId> wire;
    Grid join = {};  ///< from a clock frame to the frame of this input that goes with it
  };
  struct Output {
    WireId wire = 0;
    Grid due = {};  ///< from one of its frames to the clock frame that completes it
    std::int64_t lead = 0;
  };
  struct Step {
    std::string path;
    const NodeType* type = nullptr;
    std::shared_ptr<void> instance = {};
    std::vector<Input> inputs = {};
    std::vector<Output> outputs = {};
    Ratio clock_rate = {};
    double start_s = 0;                     ///< when it can take its first clock frame
    Grid tick = {};                         ///< from a clock frame to the tick in which it is taken
    std::size_t most_frames = 0;            ///< the most clock frames in one call
    std::size_t node = 0;                   ///< its index in the FlatGraph
    std::vector<std::size_t> ignored = {};  ///< the parameters that it makes no use of
    std::vector<Remark> warnings = {};      ///< about its settings

    bool has_clock() const { return !inputs.empty() && inputs.front().wire; }
  };
  /// Steps [first, last): one node, or the nodes of a feedback loop.
  struct Group {
    std::size_t first = 0, last = 0;
    bool is_loop = false;
  };
  struct Wire {
    std::optional<Stream> stream;  ///< none if it is not needed, or does not exist
    std::size_t capacity = 0;      ///< in frames
  };
  /// What the steps so far count against the limits.
  struct Usage {
    std::size_t node_bytes = 0, columns = 0;
  };

  std::size_t input_count = 0;  ///< the first wires are the graph's inputs
  std::vector<Wire> wires;
  std::vector<Step> steps;
  std::vector<Group> groups;
  std::vector<WireId> requested;
  Usage usage;
  Ratio tick_rate;
  std::size_t slice = 0;  ///< in ticks

  const Stream& stream(WireId wire) const { return wires.at(wire).stream.value(); }
};

/// Plans what the requested wires need. `inputs` describes the graph's inputs, which share a rate.
Plan make_plan(const FlatGraph& graph, const std::vector<Stream>& inputs,
               const std::vector<FlatGraph::WireId>& requested);

/// Plans every node, needed or not, in order to check it. With `errors`, it leaves out each node
/// that fails and those behind it, and goes on; such a plan cannot be run.
Plan plan_everything(const FlatGraph& graph, const std::vector<Stream>& inputs,
                     Errors* errors = nullptr);

/// The streams of a graph's audio inputs, for sound at some rate.
std::vector<Stream> audio_inputs(const FlatGraph& graph, Ratio rate);

}  // namespace tonotope
