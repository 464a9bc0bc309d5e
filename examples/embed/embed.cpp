// Runs ACE on a second of silence, block by block.
#include <cstdio>
#include <tonotope/core/engine.hpp>

int main() {
  using namespace tonotope;
  const Library library;
  Settings settings;
  settings.add_assignment("maxima=6");
  const FlatGraph graph = expand(library, *library.graph(Value::of("ace")), settings);
  const auto wire = graph.find_wire(Value::of("magnitudes"));

  std::size_t frames = 0;
  Engine engine(make_plan(graph, audio_inputs(graph, 16000), {wire}),
                [&](std::size_t /*request*/, InFrames block) { frames += block.frames(); });
  const std::vector<float> block(160);
  for (int i = 0; i < 100; ++i) engine.push(block);
  engine.finish();
  std::printf("%zu frames of %zu channels\n", frames, engine.plan().stream(wire).width());
}
