#include "pipeline/run/early_check.hpp"

#include <algorithm>
#include <array>
#include <tonotope/core/log.hpp>

#include "files/formats/formats.hpp"

namespace tonotope {
namespace {

/// Why the check fails at a rate, if it does. Its remarks are left to the real run.
std::optional<Error> refusal_at(Ratio rate, const RateCheck& check) {
  const MutedLog muted;
  try {
    check(rate);
  } catch (const Error& error) {
    return error;
  }
  return std::nullopt;
}

/// A sound file's sample rate. Returns nothing if the file cannot be read as sound, or if it is a
/// pipe, whose bytes can be read only once.
std::optional<Ratio> rate_of_sound(const std::filesystem::path& file) {
  std::error_code error;
  if (file == "-" || !std::filesystem::is_regular_file(file, error)) return std::nullopt;
  const MutedLog muted;
  try {
    return SoundReader(file).stream().rate;
  } catch (const Error&) {
    return std::nullopt;
  }
}

void check_at_rates_of(const std::vector<std::filesystem::path>& files, const RateCheck& check) {
  std::vector<Ratio> refused;
  std::optional<Error> first_refusal;
  bool has_pipe = false;
  for (const std::filesystem::path& file : files) {
    std::error_code error;
    has_pipe = has_pipe || file == "-" || std::filesystem::is_other(file, error);
    const std::optional<Ratio> rate = rate_of_sound(file);
    if (!rate || std::ranges::find(refused, *rate) != refused.end()) continue;
    const std::optional<Error> refusal = refusal_at(*rate, check);
    if (!refusal) return;
    if (!first_refusal) first_refusal = refusal;
    refused.push_back(*rate);
  }
  if (first_refusal && !has_pipe) throw Error(*first_refusal);
  check_at_usual_rates(check);
}

}  // namespace

std::optional<Ratio> check_at_usual_rates(const RateCheck& check) {
  constexpr std::array kUsualRatesHz{16000,  44100, 48000, 96000, 192000, 8000,
                                     384000, 22050, 32000, 24000, 11025,  88200};
  Errors refusals;
  for (const int rate_hz : kUsualRatesHz) {
    const std::optional<Error> refusal = refusal_at(rate_hz, check);
    if (!refusal) return rate_hz;
    refusals.push_back(*refusal);
  }
  const auto times_given = [&](const Error& refusal) {
    return std::ranges::count(refusals, refusal.cause, &Error::cause);
  };
  const Error& commonest = *std::ranges::max_element(refusals, {}, times_given);
  if (times_given(commonest) > 1) throw Error(commonest);
  return std::nullopt;
}

void check_before_corpus(const Run& run, const std::vector<std::filesystem::path>& files) {
  const FlatGraph& graph = *run.graph;
  std::vector<FlatGraph::WireId> wires;
  for (const Tap& tap : run.taps) {
    output_format(tap.file);  // refuses an unknown ending
    wires.push_back(tap.wire);
  }
  // A stream of pulses is known only once its whole file is read, so it is not checked early.
  if (graph.inputs.front().kind != "audio") return run.conditions.check_without_sound();
  if (wires.empty()) wires.push_back(graph.outputs.front().wire);
  check_at_rates_of(files, [&](Ratio rate) {
    const Plan plan = make_plan(graph, audio_inputs(graph, rate), wires);
    for (const Tap& tap : run.taps) check_format(tap.file, plan.stream(tap.wire));
  });
}

}  // namespace tonotope
