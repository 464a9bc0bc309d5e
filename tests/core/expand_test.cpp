#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

/// A graph with two levels of subgraphs beside it. Its output is its input with three gains.
struct Nested {
  Nested() {
    folder.write(
        "inner.yaml",
        "{version: 1, params: {a_db: 0, b_db: 0}, inputs: {x: audio}, outputs: {y: b, early: a},\n"
        "nodes: {a: {type: gain, in: x, gain_db: $a_db}, b: {type: gain, in: a, gain_db: $b_db}}}");
    folder.write("middle.yaml",
                 "{version: 1, params: {b_db: 20}, inputs: {x: audio}, outputs: {y: inner},\n"
                 "nodes: {inner: {graph: inner, in: x, expose: true}}}");
    top = folder.write(
        "top.yaml",
        "{version: 1, params: {part: middle, loud: false}, inputs: {x: audio}, outputs: {y: c},\n"
        "nodes: {c: {type: gain, in: m, when: $loud, gain_db: 40}, m: {graph: $part, in: x, "
        "expose: true}}}");
  }
  double gain_db(const Strings& settings, const std::string& wire = "") const {
    return std::round(to_db(through(shipped(top, settings), sound({1}), wire).values[0]));
  }

  Folder folder;
  std::string top;
};

TEST_CASE("a parameter with choices takes only those, in a setting and in a comparison") {
  const auto graph = [](const std::string& word, const Strings& settings) {
    return graph_of(
        "version: 1\nparams: {size: {default: small, choices: [small, large]}}\n"
        "inputs: {x: audio}\noutputs: {y: g}\n"
        "nodes: {g: {type: gain, in: x, gain_db: 20, when: $size is " +
            word + "}}",
        settings);
  };
  CHECK_NEAR(through(graph("large", {}), sound({1})).values[0], 1, 1e-6);
  CHECK_NEAR(through(graph("large", {"size=large"}), sound({1})).values[0], 10, 1e-5);
  CHECK_HAS(error_of([&] { graph("large", {"size=huge"}); }), "one of small, large");
  CHECK_HAS(error_of([&] { graph("lage", {}); }),
            "g.yaml:5:51: '$size' is never 'lage'; its choices are small, large");
  // A graph may narrow the choices that its base compares with.
  CHECK(
      error_of([] {
        graph_of(
            "{version: 1, base: f0/tracker, params: {model: {default: large, choices: [large]}}}");
      }).empty());
}

TEST_CASE_FIXTURE(Nested, "parameters reach subgraphs by expose and by path") {
  CHECK(gain_db({}) == 20);
  CHECK(gain_db({"a_db=3", "b_db=4"}) == 7);
  CHECK(gain_db({"m.inner.a_db=5"}) == 25);
  CHECK(gain_db({"m.inner.b.gain_db=1"}) == 1);
  CHECK(gain_db({"m={inner: {a_db: 2}}"}) == 22);
  CHECK(gain_db({"loud=true"}) == 60);
  CHECK(gain_db({"part=" + (folder.path() / "inner.yaml").string()}) == 0);
}

TEST_CASE_FIXTURE(Nested, "the later setting wins, by whatever way it comes") {
  CHECK(gain_db({"m.inner.b.gain_db=1", "b_db=2"}) == 2);
  CHECK(gain_db({"b_db=2", "m.inner.b_db=1"}) == 1);
}

TEST_CASE_FIXTURE(Nested, "any inner wire has a name") {
  for (const char* wire : {"m.inner.a", "m.inner.early", "m.inner.a.out"})
    CHECK(gain_db({"a_db=6"}, wire) == 6);
  CHECK_HAS(error_of([&] { gain_db({}, "m.iner"); }), "did you mean 'inner'?");
}

TEST_CASE_FIXTURE(Nested, "a bad value is reported where the user wrote it") {
  CHECK(error_of([&] { gain_db({"a_db=loud"}); }) ==
        "-s a_db=loud: a_db: expected a number, but found 'loud'");
  CHECK(error_of([&] { gain_db({"a_bd=1"}); }) ==
        "-s a_bd=1: unknown parameter 'a_bd'; did you mean 'a_db'?");
  CHECK_HAS(error_of([&] { gain_db({"n.a_db=1"}); }), "unknown node 'n'");
  CHECK_HAS(plan_error([] { return graph_with({"out: {graph: ace, in: audio, maxima: 30}"}); }),
            "g.yaml:4:40: maxima: expected at most");
  CHECK_HAS(plan_error([] { return graph_with({"out: {graph: ace, in: audio, rate_hz: 4000}"}); }),
            "g.yaml:4:41: rate_hz: the pulses do not fit");
  CHECK_HAS(plan_error([] { return graph_with({"out: {graph: parts/stimulation, in: audio}"}); }),
            "g.yaml:4:39: the input 'envelopes'");
}

TEST_CASE("mistakes in a graph name the place and the nearest valid word") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"out: {type: gian, in: audio}",
       "g.yaml:4:15: unknown node type 'gian'; did you mean 'gain'?"},
      {"out: {type: gain, in: audio, gain: 3}",
       "g.yaml:4:32: 'gain' has no parameter 'gain'; did you mean 'gain_db'?"},
      {"out: {type: gain, in: adio}", "g.yaml:4:25: unknown wire 'adio'; did you mean 'audio'?"},
      {"out: {type: gain, in: audio, gain_db: 999}",
       "g.yaml:4:41: gain_db: expected a number from -200 to 200 dB"},
      {"out: {type: gain, in: audio, gain_db: }", "gain_db: expected a value"},
      {"out: {type: gain, in: audio, gain_db: $g}", "unknown parameter '$g'"},
      {"out: {type: gain}", "needs a wire for its input 'in'"},
      {"out: {type: gain, in: [audio, audio]}", "takes 1 input, but is given 2"},
      {"out: {type: mix, in: {signal: audio, nose: audio}}", "did you mean 'noise'?"},
      {"out: {type: low-pass, in: audio}", "needs 'cutoff_hz'"},
      {"out: {type: low-pass, in: audio, cutoff_hz: 8000}",
       "g.yaml:4:47: cutoff_hz: expected less than half the rate"},
      {"out: {type: stft, in: audio, window: han}", "did you mean 'hann'?"},
      {"out: {type: select, in: audio}", "expects envelopes, but 'audio' carries audio"},
      {"out: {typ: gain, in: audio}", "needs either 'type' or 'graph'"},
      {"out: {graph: acee, in: audio}", "unknown graph 'acee'; did you mean 'ace'?"},
      {"audio: {type: gain, in: audio}", "both an input and a node"},
      {"out: {type: gain, in: out, when: false}", "cycle"},
  };
  for (const auto& pair : cases)
    CHECK_HAS(plan_error([&] { return graph_with({pair.first}); }), pair.second);
  CHECK_HAS(error_of([] { graph_of("version: 1\ninputs: {a: Audio}"); }),
            "g.yaml:2:13: a: expected a kind in lower case");
  CHECK_HAS(error_of([] { graph_of("version: 2\nnews: 1"); }), "g.yaml:1:10: version: expected 1");
  CHECK_HAS(error_of([] { graph_of("version: 1\nnode: {}"); }),
            "g.yaml:2:1: unknown key 'node'; did you mean 'nodes'?");
}

TEST_CASE("a graph cannot include itself, nor expose one name with two defaults") {
  const Folder folder;
  const std::string self =
      folder.write("self.yaml", "{version: 1, nodes: {a: {graph: self}}, outputs: {y: a}}");
  CHECK_HAS(error_of([&] { shipped(self); }), "includes itself");
  CHECK_HAS(error_of([] {
              graph_with({"out: {graph: ace, in: audio, expose: true}",
                          "b: {graph: cis, in: audio, expose: true}"});
            }),
            "'rate_hz' is exposed with two defaults, 900 and 500");
}

TEST_CASE("the resolved form of every shipped graph for sound computes the same bits") {
  for (const auto& entry : library().files()) {
    if (!read_yaml(entry.second)["outputs"]) continue;
    CAPTURE(entry.first);
    const FlatGraph graph = shipped(entry.first);
    if (!std::ranges::all_of(graph.inputs, [](const auto& input) { return input.kind == "audio"; }))
      continue;
    const FlatGraph flat = graph_of(resolved_yaml(graph));
    std::size_t channels = 0;
    for (const Stream& stream : audio_inputs(graph, 16000)) channels += stream.width();
    const Signal input = sound(white_noise(1600 * channels, 0.02).values, 16000, channels);
    for (const auto& output : graph.outputs)
      CHECK(through(flat, input, output.name).values == through(graph, input, output.name).values);
  }
}

}  // namespace
}  // namespace tonotope::test
