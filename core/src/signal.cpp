#include <tonotope/core/signal.hpp>

namespace tonotope {

std::vector<Stream> input_streams(const FlatGraph& graph, const Stream& whole) {
  if (graph.inputs.size() == 1 && graph.inputs[0].channels == 0) return {whole};
  std::vector<Stream> streams = audio_inputs(graph, whole.rate);
  std::size_t width = 0;
  for (Stream& stream : streams) {
    width += stream.width();
    stream.kind = whole.kind;
  }
  if (width != whole.floats()) {
    fail(graph.place, "the graph takes ", width, " channels, but is given ", whole.floats());
  }
  return streams;
}

std::vector<Signal> record(const FlatGraph& graph, const Signal* input,
                           const std::vector<FlatGraph::WireId>& wires,
                           std::vector<Engine::Figure>* figures) {
  std::vector<Signal> signals;
  const auto inputs =
      input != nullptr ? input_streams(graph, input->stream) : std::vector<Stream>{};
  Engine engine(make_plan(graph, inputs, wires), [&](std::size_t request, InFrames frames) {
    std::vector<float>& values = signals[request].values;
    values.insert(values.end(), frames.begin(), frames.end());
  });
  for (const FlatGraph::WireId wire : wires) signals.push_back({engine.plan().stream(wire)});
  if (input != nullptr) engine.push(input->values);
  engine.finish();
  if (figures != nullptr) *figures = engine.figures();
  return signals;
}

}  // namespace tonotope
