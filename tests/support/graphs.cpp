#include "support/graphs.hpp"

#include <unistd.h>

#include <fstream>
#include <iterator>

#include "dsp/random.hpp"

namespace tonotope::test {
namespace {

Settings settings_of(const Strings& assignments) {
  Settings settings;
  for (const std::string& assignment : assignments) settings.add_assignment(assignment);
  return settings;
}

}  // namespace

const Library& library() {
  static const Library shared;
  return shared;
}

FlatGraph graph_of(const std::string& yaml, const Strings& settings, const Library& from) {
  return expand(from, parse_graph(parse_yaml(yaml, Place::of("g.yaml", 1, 1))),
                settings_of(settings));
}

FlatGraph graph_with(const Strings& nodes, const Strings& settings, const Library& from) {
  return graph_of("version: 1\ninputs: {audio: audio}\nnodes:\n  " + join(nodes, "\n  ") +
                      "\noutputs: {out: out}",
                  settings, from);
}

FlatGraph shipped(const std::string& name, const Strings& settings) {
  return expand(library(), *library().graph(Value::of(name)), settings_of(settings));
}

Signal sound(Floats samples, Ratio rate, std::size_t channels) {
  return {{.rate = rate, .columns = std::vector<Column>(channels)}, std::move(samples)};
}

Signal sound(std::size_t count, const std::function<double(double)>& of_time, Ratio rate) {
  Floats samples(count);
  for (std::size_t n = 0; n < count; ++n)
    samples[n] = static_cast<float>(of_time(static_cast<double>(n) / rate.value()));
  return sound(std::move(samples), rate);
}

Signal sine(double hz, std::size_t count, double amplitude, Ratio rate) {
  return sound(
      count, [=](double t) { return amplitude * std::sin(kTwoPi * hz * t); }, rate);
}

Signal white_noise(std::size_t count, double rms, std::uint64_t seed) {
  dsp::Random random(seed);
  return sound(count, [&](double) { return rms * random.gaussian(); });
}

Signal through(const FlatGraph& graph, const Signal& input, const std::string& wire) {
  return record(graph, &input,
                {wire.empty() ? graph.outputs[0].wire : graph.find_wire(Value::of(wire))})[0];
}

Signal source(const std::string& keys) {
  const FlatGraph graph =
      graph_of("{version: 1, outputs: {out: out}, nodes: {out: {" + keys + "}}}");
  return record(graph, nullptr, {graph.outputs[0].wire})[0];
}

Floats column(const Signal& signal, std::size_t index, std::size_t first_frame) {
  Floats values;
  for (std::size_t n = first_frame; n < signal.frames(); ++n)
    values.push_back(signal.frame(n)[index]);
  return values;
}

double rms(std::span<const float> values) {
  double energy = 0;
  for (const double x : values) energy += x * x;
  return std::sqrt(energy / static_cast<double>(values.size()));
}

double settled_rms(const Signal& signal, std::size_t index) {
  return rms(column(signal, index, signal.frames() / 2));
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

std::string plan_error(const std::function<FlatGraph()>& make) {
  return error_of([&] {
    const FlatGraph graph = make();
    plan_everything(graph, audio_inputs(graph, 16000));
  });
}

Folder::Folder() {
  std::string name = std::filesystem::temp_directory_path() / "tonotope-test-XXXXXX";
  path_ = mkdtemp(name.data());
}

Folder::~Folder() { std::filesystem::remove_all(path_); }

std::string Folder::write(const std::string& name, const std::string& content) const {
  std::filesystem::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << content;
  return path_ / name;
}

std::string Folder::read(const std::string& name) const {
  std::ifstream file(path_ / name, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace tonotope::test
