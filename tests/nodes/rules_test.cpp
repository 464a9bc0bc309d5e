#include <cstring>
#include <numeric>

#include "support/graphs.hpp"
#include "support/timing.hpp"
#include "support/watch.hpp"

namespace tonotope::test {
namespace {

// Holds every registered node to the four rules in docs/writing-nodes.md.

constexpr std::size_t kSamples = 6400;

/// One node, fed by the wires of examples.yaml.
struct Trial {
  std::string name;
  FlatGraph graph;
  std::vector<FlatGraph::WireId> outputs;
  Value timing;
};

Trial make_trial(const NodeType& type, const Value& wires, const Value& example) {
  Value node, in{.type = Value::Type::kList};
  node.set(Value::of("type"), Value::of(type.name));
  for (const auto& port : type.inputs) {
    if (!port.optional) in.items.push_back(Value::of(port.kinds.empty() ? "audio" : port.kinds[0]));
  }
  node.set(Value::of("in"), in);
  for (std::size_t i = 0; i < example.keys.size(); ++i) {
    if (example.keys[i].scalar != "timing") node.set(example.keys[i], example.items[i]);
  }
  Value nodes = wires;
  nodes.set(Value::of("out"), node);
  const std::string yaml =
      "{version: 1, inputs: {audio: audio}, outputs: {out: out}, nodes: " + nodes.yaml() + "}";
  // At the examples' place, so that files are found from there.
  Trial trial{node.yaml(),
              expand(library(), parse_graph(parse_yaml(yaml, wires.place)), {}),
              {},
              example["timing"]};
  const FlatGraph::WireId first = trial.graph.outputs[0].wire;
  const Plan plan = make_plan(trial.graph, audio_inputs(trial.graph, 16000), {first});
  for (FlatGraph::WireId wire = first; wire < first + type.outputs.size(); ++wire) {
    if (plan.wires[wire].stream) trial.outputs.push_back(wire);
  }
  if (node["in"].as_list().empty() && !trial.timing) trial.timing = Value::of("ignores the sound");
  return trial;
}

/// Runs a trial block by block, and notes what came out and whether the engine or a node allocated.
class NodeRun {
 public:
  explicit NodeRun(const Trial& trial)
      : engine_(make_plan(trial.graph, audio_inputs(trial.graph, 16000), trial.outputs),
                [this](std::size_t i, InFrames frames) {
                  const std::size_t before = allocations_and_locks();
                  signals[i].values.insert(signals[i].values.end(), frames.begin(), frames.end());
                  own_uses_ += allocations_and_locks() - before;
                }) {
    for (const auto wire : trial.outputs) signals.push_back({engine_.plan().stream(wire)});
  }

  NodeRun& push(std::span<const float> input, std::span<const std::size_t> blocks) {
    for (std::size_t i = 0; !input.empty(); ++i) {
      const auto block = input.first(std::min(input.size(), blocks[i % blocks.size()]));
      watched([&] { engine_.push(block); });
      input = input.subspan(block.size());
    }
    return *this;
  }
  NodeRun& whole(const Floats& input, const std::vector<std::size_t>& blocks = {1 << 20}) {
    push(input, blocks).watched([&] { engine_.finish(); });
    return *this;
  }
  std::size_t forbidden_uses() const { return all_uses_ - own_uses_; }

  std::vector<Signal> signals;

 private:
  template <class Action>
  void watched(Action&& action) {
    const std::size_t before = allocations_and_locks();
    action();
    all_uses_ += allocations_and_locks() - before;
  }

  Engine engine_;
  std::size_t all_uses_ = 0, own_uses_ = 0;
};

bool starts_with_bits(const Floats& whole, const Floats& part) {
  return part.empty() || (part.size() <= whole.size() &&
                          std::memcmp(whole.data(), part.data(), part.size() * sizeof(float)) == 0);
}

/// A gliding voice in noise, with a pause.
const Floats& lively_sound() {
  static const Floats samples = [] {
    Floats voice =
        source("type: harmonics, f0_hz: 130, to_f0_hz: 260, duration_s: 0.4, level_db_spl: 75")
            .values;
    const Floats noise = white_noise(kSamples, 0.004).values;
    for (std::size_t n = 0; n < kSamples; ++n)
      voice[n] = n > 2500 && n < 3300 ? 0 : voice[n] + noise[n];
    return voice;
  }();
  return samples;
}

void check_blocks_and_allocation(const Trial& trial, const NodeRun& reference) {
  CHECK_MESSAGE(reference.forbidden_uses() == 0, "it allocates or locks");
  for (const std::vector<std::size_t>& blocks :
       {std::vector<std::size_t>{1 << 20}, {1}, {7, 1, 1023, 64, 0, 333}}) {
    NodeRun run(trial);
    run.whole(lively_sound(), blocks);
    CHECK_MESSAGE(run.forbidden_uses() == 0, "it allocates or locks");
    for (std::size_t i = 0; i < run.signals.size(); ++i) {
      CHECK(run.signals[i].frames() == reference.signals[i].frames());
      CHECK_MESSAGE(starts_with_bits(reference.signals[i].values, run.signals[i].values), "output ",
                    i, " depends on blocks of ", blocks[0]);
    }
  }
}

/// Given only the start of the input, it has made every frame that it claims to know by then.
void check_causal(const Trial& trial, const NodeRun& reference) {
  constexpr std::size_t kKnown = 4001;
  NodeRun run(trial);
  run.push(std::span(lively_sound()).first(kKnown), std::vector{kKnown});
  for (std::size_t i = 0; i < run.signals.size(); ++i) {
    const Signal& early = run.signals[i];
    CHECK(starts_with_bits(reference.signals[i].values, early.values));
    const double next_known_s =
        early.stream.time_s(static_cast<std::int64_t>(early.frames())) + early.stream.delay_s;
    CHECK_MESSAGE(next_known_s > (kKnown - 1) / 16000.0, "output ", i, " is later than it says");
  }
}

void check_finite(const Trial& trial) {
  Floats extreme = white_noise(2400, 1e30).values, fading = lively_sound();
  std::fill(extreme.begin() + 800, extreme.begin() + 1600, std::numeric_limits<float>::max());
  for (std::size_t n = 0; n < kSamples; ++n) fading[n] *= std::pow(0.975F, static_cast<float>(n));
  const Floats all_kinds[] = {{}, {1}, extreme, fading};
  for (const Floats& input : all_kinds) {
    NodeRun run(trial);
    for (const Signal& signal : run.whole(input).signals) {
      CHECK(std::ranges::all_of(signal.values, [](float x) { return std::isfinite(x); }));
      CHECK(std::ranges::none_of(signal.values,
                                 [](float x) { return std::fpclassify(x) == FP_SUBNORMAL; }));
    }
  }
}

TEST_CASE("every node keeps the four rules") {
  const Value examples = read_yaml(TESTS_SOURCE "/nodes/examples.yaml");
  for (const Value& name : examples["examples"].keys)
    CHECK(library().nodes().types().contains(name.scalar));
  for (const auto& entry : library().nodes().types()) {
    std::vector<Value> variants = examples["examples"][entry.first].as_list();
    if (variants.empty()) variants.emplace_back();
    for (const Value& example : variants) {
      const Trial trial = make_trial(entry.second, examples["wires"], example);
      CAPTURE(trial.name);
      NodeRun reference(trial);
      reference.whole(lively_sound());
      CHECK_MESSAGE(rms(reference.signals[0].values) > 0, "the example shows nothing");
      check_blocks_and_allocation(trial, reference);
      check_causal(trial, reference);
      check_delay(trial.graph, trial.outputs, trial.timing);
      check_finite(trial);
    }
  }
}

TEST_CASE("the rules' watch sees an allocation") {
  const std::size_t before = allocations_and_locks();
  CHECK(split_words("in the engine's library").size() == 4);
  CHECK(allocations_and_locks() > before);
}

TEST_CASE("all nodes and their parameters are explained") {
  for (const auto& entry : library().nodes().types()) {
    CAPTURE(entry.first);
    CHECK(entry.second.about.ends_with('.'));
    for (const auto& parameter : entry.second.parameters)
      CHECK_MESSAGE(parameter.about.ends_with('.'), parameter.name);
  }
}

}  // namespace
}  // namespace tonotope::test
