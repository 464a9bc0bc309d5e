#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

TEST_CASE("with hysteresis, a voice starts above the threshold and lasts until below it") {
  const FlatGraph graph = graph_of(
      "{version: 1, inputs: {f0: f0}, outputs: {out: out}, nodes: {out: {type: voicing, in: f0, "
      "min_confidence: 0.5, hysteresis: 0.2}}}");
  Signal track{{.kind = "f0", .rate = 100, .columns = {{"f0_hz"}, {"confidence"}}}};
  for (const float confidence : {0.6F, 0.8F, 0.4F, 0.2F, 0.6F})
    track.values.insert(track.values.end(), {100, confidence});
  CHECK(column(through(graph, track), 0) == Floats{0, 100, 100, 0, 0});
}

}  // namespace
}  // namespace tonotope::test
