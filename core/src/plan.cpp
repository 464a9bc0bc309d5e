#include <algorithm>
#include <cmath>
#include <tonotope/core/limits.hpp>
#include <tonotope/core/plan.hpp>

#include "order.hpp"
#include "prepare.hpp"

namespace tonotope {
namespace {

using WireId = FlatGraph::WireId;

/// A slice of the widest wire should fit in cache, so that its reader finds it there.
constexpr double kSliceBytes = 64 * 1024;
constexpr double kMostSliceTicks = 4096;
/// Where a node's calls are costly, making fewer of them saves more than the cache does.
constexpr std::size_t kStretchForCostlyCalls = 4;

bool same_for_nodes(const Stream& a, const Stream& b) {
  constexpr double kSameS = 1e-10;
  return a.kind == b.kind && a.is_complex == b.is_complex && a.rate == b.rate &&
         a.width() == b.width() && std::abs(a.first_s - b.first_s) < kSameS &&
         std::abs(a.delay_s - b.delay_s) < kSameS;
}

/// Guesses the stream of each feedback wire, so that the loop's nodes can be created at all. The
/// guess is the first stream that enters the loop, with the kind that the wire's reader expects.
void guess_feedback(const FlatGraph& graph, const NodeGroup& loop, Plan& plan) {
  std::optional<Stream> entering;
  for (const std::size_t n : loop.nodes) {
    for (const auto& link : graph.nodes[n].inputs) {
      if (link && !entering) entering = plan.wires[link->wire].stream;
    }
  }
  for (const std::size_t n : loop.nodes) {
    const FlatGraph::Node& reader = graph.nodes[n];
    for (std::size_t i = 0; i < reader.inputs.size(); ++i) {
      if (!reader.inputs[i]) continue;
      const WireId wire = reader.inputs[i]->wire;
      const auto from = graph.wires[wire].node;
      if (plan.wires[wire].stream || !from || !delays(graph.nodes[*from])) continue;
      Stream& guess = plan.wires[wire].stream.emplace(entering.value_or(Stream{}));
      const auto& kinds = reader.type->input(i).kinds;
      if (!kinds.empty() && std::ranges::find(kinds, guess.kind) == kinds.end())
        guess.kind = kinds[0];
    }
  }
}

/// Creates a loop's nodes repeatedly, until the streams that are fed back stop changing.
void prepare_loop(const FlatGraph& graph, const NodeGroup& loop, const std::vector<bool>& wanted,
                  Plan& plan) {
  guess_feedback(graph, loop, plan);
  const std::size_t first = plan.steps.size();
  const Plan::Usage before = plan.usage;
  constexpr std::size_t kMostRounds = 16;
  for (std::size_t round = 0; round < kMostRounds; ++round) {
    plan.steps.resize(first);
    plan.usage = before;
    bool settled = true;
    for (const std::size_t n : loop.nodes) {
      const FlatGraph::Node& node = graph.nodes[n];
      const std::optional<Stream> told = plan.wires[node.first_output].stream;
      plan.steps.push_back(prepare_node(graph, n, wanted, plan));
      if (!delays(node)) continue;
      if (plan.steps.back().outputs.front().lead < 1) {
        fail(node.place, node.path, ": a delay in a feedback loop must be at least one frame");
      }
      settled = settled && told && same_for_nodes(*told, plan.stream(node.first_output));
    }
    if (settled) return;
  }
  const FlatGraph::Node& node = graph.nodes[loop.nodes.front()];
  fail(node.place, "the feedback loop through '", node.path,
       "' changes its own rate, width or delay each time round; a loop cannot align, so give its "
       "nodes 'align: false'");
}

void choose_slice(Plan& plan) {
  plan.tick_rate = plan.input_count > 0 ? plan.stream(0).rate : plan.steps.front().clock_rate;
  double widest = 0;  // the highest data rate of any wire, in bytes a second
  for (const Plan::Wire& wire : plan.wires) {
    if (!wire.stream) continue;
    widest = std::max(widest, wire.stream->rate_hz() * static_cast<double>(wire.stream->floats()) *
                                  sizeof(float));
  }
  const double ticks =
      std::clamp(kSliceBytes / widest * plan.tick_rate.value(), 1.0, kMostSliceTicks);
  plan.slice = std::size_t{1} << static_cast<int>(std::log2(ticks));
  const auto is_costly = [](const Plan::Step& step) {
    return step.type->has_flag(TT_NODE_COSTLY_CALLS);
  };
  if (std::ranges::any_of(plan.steps, is_costly)) plan.slice *= kStretchForCostlyCalls;
}

/// Sizes each wire's buffer to hold one slice, the frames that are made ahead of time, and the old
/// frames that its latest reader still needs.
void size_buffers(const FlatGraph& graph, Plan& plan) {
  const double tick_hz = plan.tick_rate.value();
  // Margins for the rounding of times to whole ticks and frames.
  constexpr std::size_t kSpareTicks = 2;
  constexpr double kSpareFrames = 4;
  const double slice_s = static_cast<double>(plan.slice + kSpareTicks) / tick_hz;
  std::vector<double> early(plan.wires.size()), kept(plan.wires.size());  // in frames
  double floats = static_cast<double>(plan.usage.node_bytes) / sizeof(float);
  for (Plan::Step& step : plan.steps) {
    const double clock_hz = step.clock_rate.value();
    step.tick = Grid(plan.tick_rate / step.clock_rate, step.start_s * tick_hz);
    const double most_frames = std::ceil(slice_s * clock_hz) + 1;
    step.most_frames = static_cast<std::size_t>(most_frames);
    for (const auto& [wire, due, lead] : step.outputs) {
      if (!plan.wires[wire].stream) continue;
      early[wire] = plan.stream(wire).rate_hz() / clock_hz + static_cast<double>(lead);
    }
    for (const auto& [wire, join] : step.inputs) {
      if (!wire) continue;
      const Stream& stream = plan.stream(*wire);
      const double behind = (step.start_s - start_of(stream)) * stream.rate_hz() - join.offset();
      kept[*wire] = std::max(kept[*wire], behind);
      if (&wire != &step.inputs.front().wire)
        floats += most_frames * static_cast<double>(stream.floats());
    }
  }
  for (WireId id = 0; id < plan.wires.size(); ++id) {
    if (!plan.wires[id].stream) continue;
    const Stream& stream = plan.stream(id);
    // With room for twice the old frames, they seldom have to be moved to the front.
    const double frames = slice_s * stream.rate_hz() + 2 * (early[id] + kept[id]) + kSpareFrames;
    floats += frames * static_cast<double>(stream.floats());
    if (floats * sizeof(float) > static_cast<double>(limits::kBufferBytes)) {
      const auto node = graph.wires[id].node;
      fail(node ? graph.nodes[*node].place : graph.place, "with '", graph.wires[id].name,
           "', the graph needs more than the limit of ", limits::kBufferBytes >> 20, " MiB");
    }
    plan.wires[id].capacity = static_cast<std::size_t>(frames);
  }
}

/// Whether a group holds one of the `failed` nodes, or reads from one.
bool rests_on(const FlatGraph& graph, const NodeGroup& group, const std::vector<bool>& failed) {
  const auto is_from_failed = [&](const std::optional<FlatGraph::Link>& link) {
    const auto from = link ? graph.wires[link->wire].node : std::nullopt;
    return from && failed[*from];
  };
  return std::ranges::any_of(group.nodes, [&](std::size_t n) {
    return graph.nodes[n].is_faulty || std::ranges::any_of(graph.nodes[n].inputs, is_from_failed);
  });
}

void prepare_group(const FlatGraph& graph, const NodeGroup& group, const std::vector<bool>& wanted,
                   Plan& plan) {
  const std::size_t first = plan.steps.size();
  if (group.is_loop) {
    prepare_loop(graph, group, wanted, plan);
  } else {
    plan.steps.push_back(prepare_node(graph, group.nodes.front(), wanted, plan));
  }
  plan.groups.push_back({first, plan.steps.size(), group.is_loop});
}

Plan plan_nodes(const FlatGraph& graph, const std::vector<Stream>& inputs,
                const std::vector<WireId>& requested, const std::vector<std::size_t>& needed,
                Errors* errors) {
  if (inputs.size() != graph.inputs.size()) {
    fail(graph.place, "the graph has ", graph.inputs.size(), " inputs, but is given ",
         inputs.size());
  }
  Plan plan;
  plan.input_count = inputs.size();
  plan.requested = requested;
  plan.wires.resize(graph.wires.size());
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const Value& name = graph.inputs[i].name;
    if (inputs[i].kind != graph.inputs[i].kind) {
      fail(name.place, "the input '", name.scalar, "' expects ", graph.inputs[i].kind,
           ", but is given ", inputs[i].kind);
    }
    if (inputs[i].rate != inputs[0].rate) fail(name.place, "a graph's inputs must share one rate");
    Stream& stream = plan.wires[i].stream.emplace(inputs[i]);
    // Time is counted from the graph's input.
    stream.first_s = 0;
    stream.delay_s = 0;
  }

  std::vector<NodeGroup> groups;
  attempt(errors, "", [&] { groups = order_nodes(graph, needed); });
  std::vector<bool> wanted(graph.wires.size());
  for (const WireId wire : requested) wanted[wire] = true;
  for (const NodeGroup& group : groups) {
    for (const std::size_t node : group.nodes) {
      for (const auto& link : graph.nodes[node].inputs) {
        if (link) wanted[link->wire] = true;
      }
    }
  }
  std::vector<bool> failed(graph.nodes.size());
  for (const NodeGroup& group : groups) {
    const bool is_ready = !rests_on(graph, group, failed) &&
                          attempt(errors, graph.nodes[group.nodes.front()].blamed_path(),
                                  [&] { prepare_group(graph, group, wanted, plan); });
    for (const std::size_t node : group.nodes) failed[node] = !is_ready;
    if (plan.usage.columns > limits::kColumns) break;  // every later node would be refused too
  }
  if (errors != nullptr && !errors->empty()) return plan;
  for (const WireId wire : requested) {
    if (plan.wires[wire].stream) continue;
    fail(graph.nodes[graph.wires[wire].node.value()].place, "'", graph.wires[wire].name,
         "' carries nothing with these settings");
  }
  if (plan.input_count == 0 && plan.steps.empty()) fail(graph.place, "there is nothing to run");
  choose_slice(plan);
  size_buffers(graph, plan);
  return plan;
}

}  // namespace

Plan make_plan(const FlatGraph& graph, const std::vector<Stream>& inputs,
               const std::vector<WireId>& requested) {
  std::vector<std::size_t> needed;
  for (const WireId wire : requested) {
    if (const auto node = graph.wires.at(wire).node) needed.push_back(*node);
  }
  return plan_nodes(graph, inputs, requested, needed, nullptr);
}

Plan plan_everything(const FlatGraph& graph, const std::vector<Stream>& inputs, Errors* errors) {
  return plan_nodes(graph, inputs, {}, graph.all_nodes(), errors);
}

std::vector<Stream> audio_inputs(const FlatGraph& graph, Ratio rate) {
  std::vector<Stream> streams;
  for (const auto& input : graph.inputs) {
    streams.push_back(
        {.rate = rate, .columns = std::vector<Column>(std::max<std::size_t>(input.channels, 1))});
  }
  return streams;
}

}  // namespace tonotope
