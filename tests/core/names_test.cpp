// One name means one wire, and a parameter is exposed only where its file says so.
#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

double gain_db(const FlatGraph& graph, const std::string& wire = "") {
  return std::round(to_db(through(graph, sound({1}), wire).values[0]));
}

/// Gains of 1, 2 and 4 dB in a row, so that each sum tells which were passed.
struct Chain {
  Chain() {
    folder.write("chain.yaml",
                 "{version: 1, inputs: {x: audio}, outputs: {y: c, middle: b},\n"
                 "aliases: {former.first: a},\n"
                 "nodes: {a: {type: gain, in: x, gain_db: 1}, b: {type: gain, in: a, gain_db: 2},\n"
                 "        c: {type: gain, in: b, gain_db: 4}}}");
  }
  FlatGraph with(const std::string& keys, const Strings& settings = {}) const {
    return shipped(folder.write("mine.yaml", "{version: 1, base: chain, " + keys + "}"), settings);
  }

  Folder folder;
};

TEST_CASE("'in' finds an output of the base by the name that a run saves it by") {
  const FlatGraph graph = Chain().with("nodes: {tap: {type: gain, in: middle, gain_db: 10}}");
  CHECK(gain_db(graph, "middle") == 3);
  CHECK(gain_db(graph, "tap") == 13);
}

TEST_CASE("a node with 'after' takes its wire's place for every reader") {
  const FlatGraph graph = Chain().with(
      "nodes: {stage: {type: gain, after: b, gain_db: 8}, tap: {type: gain, in: b, gain_db: 10}}");
  CHECK(gain_db(graph) == 15);
  CHECK(gain_db(graph, "middle") == 11);
  CHECK(gain_db(graph, "tap") == 21);
}

TEST_CASE("an alias serves for wiring, for saving and for setting") {
  const Chain chain;
  const std::string tap = "nodes: {tap: {type: gain, in: former.first, gain_db: 10}}";
  CHECK(gain_db(chain.with(tap), "tap") == 11);
  CHECK(gain_db(chain.with(tap), "former.first") == 1);
  CHECK(gain_db(chain.with(tap, {"former.first.gain_db=20"})) == 26);
  CHECK(gain_db(Chain().with("after: {former.first: {type: gain, gain_db: 8}}")) == 15);
}

TEST_CASE("'expose' on a node offers all its parameters, some, or all but some") {
  const auto graph = [](const std::string& exposed, const Strings& settings) {
    return graph_with({"out: {type: gain, in: audio, expose: " + exposed + "}"}, settings);
  };
  for (const char* exposed : {"true", "[gain_db]", "{except: [invert]}"})
    CHECK(gain_db(graph(exposed, {"gain_db=6"})) == 6);
  for (const char* exposed : {"[invert]", "{except: [gain_db]}"})
    CHECK_HAS(error_of([&] { graph(exposed, {"gain_db=6"}); }), "unknown parameter 'gain_db'");
  CHECK_HAS(error_of([&] { graph("[gain_bd]", {}); }), "did you mean 'gain_db'?");
}

}  // namespace
}  // namespace tonotope::test
