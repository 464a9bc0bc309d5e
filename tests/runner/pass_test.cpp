// The one run that the commands and Python fill in.
#include "pipeline/run/pass.hpp"

#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

Run run_of(const FlatGraph& graph, const Signal& sound) {
  return {.graph = &graph,
          .source = {Source::Kind::kSound, "the sound", sound.stream, sound.values},
          .taps = {{.wire = graph.outputs.front().wire, .name = "out", .keeps = true}}};
}

TEST_CASE("a level is set by the calibration that a node declares, whatever its setting's name") {
  const FlatGraph graph = graph_of(
      "{version: 1, params: {top: 100}, inputs: {audio: audio}, outputs: {out: out},\n"
      "nodes: {out: {type: calibrate, in: audio, full_scale_db_spl: $top}}}");
  const Signal tone = sine(1000, 1600, 0.5);
  Run run = run_of(graph, tone);
  run.conditions.level_db_spl = 60;
  // 40 dB under a sine of amplitude 1.
  CHECK_NEAR(rms(record(run).front().values), 0.01 / std::sqrt(2), 1e-7);
}

TEST_CASE("noise is added at its SNR, and the output level is set last") {
  const FlatGraph graph = graph_with({"out: {type: gain, in: audio}"});
  const Signal tone = sine(1000, 16000, 0.1);
  Run run = run_of(graph, tone);
  run.conditions.noise = AddedNoise{std::make_shared<const Noise>(library(), "white"), 20};
  Floats noise = record(run).front().values;
  for (std::size_t n = 0; n < noise.size(); ++n) noise[n] -= tone.values[n];
  CHECK_NEAR(rms(noise), 0.1 * rms(tone.values), 1e-6);
  run.conditions.output_level = OutputLevel{-40};
  CHECK_NEAR(rms(record(run).front().values), 0.01, 1e-7);
}

TEST_CASE("a device's blocks, a callback and memory give the frames of a whole sound") {
  const FlatGraph graph = shipped("ace");
  const Signal noise = white_noise(3000, 0.05);
  const Floats whole = through(graph, noise).values;
  Run run = run_of(graph, noise);
  run.source = Source::device(noise.stream);
  Floats called;
  run.taps[0].take = [&](InFrames frames) {
    called.insert(called.end(), frames.begin(), frames.end());
  };
  Pass pass(run);
  pass.plan();
  constexpr std::size_t kBlock = 100;
  for (std::size_t at = 0; at < noise.values.size(); at += kBlock)
    pass.push(std::span(noise.values).subspan(at, kBlock));
  pass.finish();
  CHECK(pass.take(0) == whole);
  CHECK(called == whole);
}

TEST_CASE("a run that is stopped leaves no file") {
  const Folder folder;
  const FlatGraph graph = graph_with({"out: {type: gain, in: audio}"});
  const Signal tone = sine(1000, 16000);
  Run run = run_of(graph, tone);
  run.taps[0].file = folder.path() / "out.npy";
  run.poll = [](const Reader* source) {
    if (source != nullptr) throw Error("stopped");
  };
  CHECK(error_of([&] { Pass(run).play(); }) == "stopped");
  CHECK(std::filesystem::is_empty(folder.path()));
}

TEST_CASE("a refusal names a condition as its user typed it") {
  const FlatGraph graph = shipped("pulse-train");
  Run run{.graph = &graph, .conditions = {.output_level = OutputLevel{}}};
  CHECK_HAS(error_of([&] { record(run); }), "--output-level: no sound is read");
  run.conditions.are_options = false;
  CHECK_HAS(error_of([&] { record(run); }), "output_level: no sound is read");
}

}  // namespace
}  // namespace tonotope::test
