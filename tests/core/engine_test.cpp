#include <numeric>

#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

Signal counting(std::size_t count, Ratio rate = 16000) {
  Floats samples(count);
  std::iota(samples.begin(), samples.end(), 1.0F);
  return sound(samples, rate);
}

TEST_CASE("rates stay exact and delays add up") {
  const FlatGraph graph = graph_with(
      {"late: {type: delay, in: audio, frames: 32}", "out: {type: stft, in: late, rate_hz: 900}"});
  const Stream stream = through(graph, counting(0)).stream;
  CHECK(stream.rate == Ratio(16000, 18));
  CHECK_NEAR(stream.delay_s, (32 + 63) / 16000.0, 1e-12);
  CHECK_NEAR(stream.first_s, (18 - 64 - 32) / 16000.0, 1e-12);
}

TEST_CASE("a node sees the newest frame of a slower input, and silence before its first") {
  // Every fourth sample, known two samples later.
  const FlatGraph graph = graph_with({"slow: {type: frame-rate, in: audio, rate_hz: 4000}",
                                      "out: {type: merge, in: [audio, slow]}"});
  CHECK(column(through(graph, counting(12)), 1) == Floats{0, 0, 1, 1, 1, 1, 5, 5, 5, 5, 9, 9});
  const FlatGraph reverse = graph_with({"slow: {type: frame-rate, in: audio, rate_hz: 4000}",
                                        "out: {type: merge, in: [slow, audio]}"});
  CHECK(through(reverse, counting(12)).values == Floats{1, 3, 5, 7, 9, 11});
}

TEST_CASE("aligned inputs describe the same instant, at the cost of the larger delay") {
  for (const char* order : {"[audio, late]", "[late, audio]"}) {
    const FlatGraph graph = graph_with({"late: {type: delay, in: audio, frames: 9000}",
                                        text("out: {type: merge, align: true, in: ", order, "}")});
    const Signal merged = through(graph, counting(30000));
    CHECK(column(merged, 0) == column(merged, 1));
    CHECK(merged.values.back() == 30000);
    CHECK_NEAR(merged.stream.delay_s, 9000 / 16000.0, 1e-12);
  }
}

TEST_CASE("feedback through a delay gives the recursion's closed form") {
  for (const std::size_t frames : {1, 7, 5000}) {
    const FlatGraph graph =
        graph_with({"out: {type: add, in: [audio, half]}",
                    text("late: {type: delay, in: out, frames: ", frames, "}"),
                    "half: {type: gain, in: late, gain_db: -6.020599913279624}"});
    Floats impulse(4 * frames + 1), expected = impulse;
    impulse[0] = 1;
    for (std::size_t k = 0; k <= 4; ++k)
      expected[k * frames] = std::ldexp(1.0F, -static_cast<int>(k));
    CHECK(through(graph, sound(impulse, 44100)).values == expected);
  }
}

TEST_CASE("an unstable loop stays finite") {
  const FlatGraph graph =
      graph_with({"out: {type: add, in: [audio, loud]}", "late: {type: delay, in: out}",
                  "loud: {type: gain, in: late, gain_db: 20}"});
  CHECK(through(graph, counting(200)).values.back() == kLargestValue);
}

TEST_CASE("other cycles are refused with the nodes on them") {
  const auto error = [](const Strings& nodes) {
    return plan_error([&] { return graph_with(nodes); });
  };
  CHECK_HAS(error({"out: {type: add, in: [audio, b]}", "a: {type: gain, in: out}",
                   "b: {type: gain, in: a}"}),
            "g.yaml:4:3: a cycle: out -> a -> b -> out;");
  CHECK_HAS(error({"out: {type: add, in: [audio, out]}"}), "a cycle: out -> out;");
  CHECK_HAS(error({"out: {type: add, in: [late, audio]}", "late: {type: delay, in: out}"}),
            "list the wire that enters it first");
  CHECK_HAS(
      error({"out: {type: add, in: [audio, late]}", "late: {type: delay, in: out, frames: 0}"}),
      "at least one frame");
  CHECK_HAS(error({"out: {type: merge, in: [audio, late]}", "late: {type: delay, in: out}"}),
            "changes its own rate, width or delay");
}

TEST_CASE("only what is requested is planned") {
  const FlatGraph graph = shipped("ace");
  const Plan plan =
      make_plan(graph, audio_inputs(graph, 16000), {graph.find_wire(Value::of("front"))});
  CHECK(plan.steps.size() == 4);
  for (const auto& step : plan.steps) CHECK(step.path.starts_with("front."));
}

TEST_CASE("a source beside the input is silent once it has ended") {
  const FlatGraph graph =
      graph_with({"dc: {type: tone, hz: 0, phase_deg: 90, level_db_spl: 95, duration_s: 0.000125}",
                  "out: {type: add, in: [audio, dc]}"});
  CHECK(through(graph, counting(4)).values == Floats{2, 3, 3, 4});
}

TEST_CASE("several inputs share out the channels") {
  const FlatGraph graph = graph_of(
      "{version: 1, inputs: {left: audio, right: audio}, outputs: {out: out}, nodes: {out: {type: "
      "merge, in: [right, left]}}}");
  CHECK(through(graph, sound({1, 2, 3, 4}, 8000, 2)).values == Floats{2, 1, 4, 3});
}

}  // namespace
}  // namespace tonotope::test
