#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

/// What a voicing node with a hysteresis of 0.2 leaves of a 100 Hz track.
Floats voiced(double min_confidence, const Floats& confidences) {
  const FlatGraph graph = graph_of(
      "{version: 1, inputs: {f0: f0}, outputs: {out: out}, nodes: {out: {type: voicing, in: f0, "
      "hysteresis: 0.2}}}",
      {text("out.min_confidence=", min_confidence)});
  Signal track{{.kind = "f0", .rate = 100, .columns = {{"f0_hz"}, {"confidence"}}}};
  for (const float confidence : confidences)
    track.values.insert(track.values.end(), {100, confidence});
  return column(through(graph, track), 0);
}

TEST_CASE("with hysteresis, a voice starts above the threshold and lasts until below it") {
  CHECK(voiced(0.5, {0.6F, 0.8F, 0.4F, 0.2F, 0.6F}) == Floats{0, 100, 100, 0, 0});
}

TEST_CASE("near either end of the scale, a voice can still start and stop") {
  CHECK(voiced(0.9, {0.92F, 0.97F, 0.8F}) == Floats{0, 100, 0});
  CHECK(voiced(0.1, {0.2F, 0.07F, 0.02F}) == Floats{100, 100, 0});
}

}  // namespace
}  // namespace tonotope::test
