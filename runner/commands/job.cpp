#include "commands/job.hpp"

#include <cmath>
#include <memory>
#include <tonotope/kit/units.hpp>

#include "io/loading.hpp"

namespace tonotope {
namespace {

std::string summary_of(const FlatGraph& graph, const Engine& engine, const SoundReader* input,
                       std::size_t frames) {
  const FlatGraph::WireId wire = engine.plan().requested.front();
  const Stream& stream = engine.plan().stream(wire);
  std::vector<std::vector<std::string>> rows;
  if (input != nullptr) {
    const double level = level_of(input->rms(), full_scale_db_spl(engine.plan()));
    rows = {{"input", text(input->name(), ", at ", input->stream().rate_hz(), " Hz")},
            {"duration", duration_text(input->stream().time_s(input->frames_read()))},
            {"input level",
             input->rms() > 0 ? text(std::round(10 * level) / 10, " dB SPL") : "silence"}};
  } else {
    rows = {{"duration", duration_text(static_cast<double>(frames) / stream.rate_hz())}};
  }
  const auto output = std::ranges::find(graph.outputs, wire, &FlatGraph::Output::wire);
  rows.push_back(
      {"output", text(output != graph.outputs.end() ? output->name : graph.wires[wire].name, ", ",
                      frames, " frames")});
  rows.push_back({"delay", text<4>(1000 * stream.delay_s, " ms")});
  const std::vector<Engine::Figure> figures = engine.figures();
  for (const auto& [node, name, value, unit] : figures) {
    const bool is_only = std::ranges::count(figures, name, &Engine::Figure::name) == 1;
    const std::string amount =
        unit.starts_with('%') ? text<3>(value, unit) : text(value, " ", unit);
    rows.push_back({name, is_only ? amount : text(amount, " (", node, ")")});
  }
  return tabulate(rows);
}

void feed(SoundReader& input, Engine& engine, std::size_t block, Progress* progress) {
  // Small blocks are cut from larger reads, which would otherwise each be a call to the system.
  const std::size_t read = block * (4096 / block + (4096 % block > 0 ? 1 : 0)),
                    floats = block * input.stream().width();
  for (auto frames = input.read(read); !frames.empty(); frames = input.read(read)) {
    for (std::size_t at = 0; at < frames.size(); at += floats)
      engine.push(frames.subspan(at, std::min(floats, frames.size() - at)));
    if (progress == nullptr || !progress->due()) continue;
    const auto total = static_cast<double>(input.announced_frames().value_or(0));
    progress->show(
        total > 0 ? std::optional(static_cast<double>(input.frames_read()) / total) : std::nullopt,
        duration_text(input.stream().time_s(input.frames_read())) + " of sound");
  }
}

}  // namespace

std::string run_job(const FlatGraph& graph, const Job& job, const JobOptions& options,
                    Progress* progress) {
  std::optional<SoundReader> input;
  if (job.input)
    input.emplace(*job.input, sound_channels(graph), options.channel,
                  options.level_db_spl.has_value());
  std::vector<FlatGraph::WireId> wires;
  for (const Target& target : job.targets) wires.push_back(target.wire);
  if (wires.empty()) wires.push_back(graph.outputs.front().wire);

  std::vector<std::unique_ptr<Writer>> writers;
  std::size_t frames = 0;
  Engine engine(
      make_plan(graph, input ? input_streams(graph, input->stream()) : std::vector<Stream>{},
                wires),
      [&](std::size_t request, InFrames block) {
        if (request == 0) frames += block.frames();
        if (!writers.empty()) writers[request]->write(block);
      });
  for (const auto& [wire, file] : job.targets)
    writers.push_back(open_writer(file, engine.plan().stream(wire), options.writer));
  if (input) {
    if (options.level_db_spl)
      input->scale_to(*options.level_db_spl, full_scale_db_spl(engine.plan()));
    feed(*input, engine, options.block, progress);
  }
  engine.finish();
  if (progress != nullptr) progress->clear();
  for (const auto& writer : writers) writer->finish();
  for (const auto& writer : writers) writer->commit();
  return summary_of(graph, engine, input ? &*input : nullptr, frames);
}

}  // namespace tonotope
