#include "pipeline/conditions/noise_inputs.hpp"

#include <algorithm>

namespace tonotope {
namespace {

SoundPart part_by_name(const GraphFile::Input& input) {
  const std::string& name = input.name.scalar;
  if (input.kind != "audio") return SoundPart::kMixture;
  if (name == "clean" || name == kReferenceInput) return SoundPart::kSpeech;
  return name == "noise" ? SoundPart::kNoise : SoundPart::kMixture;
}

}  // namespace

SoundPart part_for(const GraphInputs& inputs, const GraphFile::Input& input) {
  const auto is_required = [](const GraphFile::Input& other) {
    return !other.optional && other.name.scalar != kReferenceInput;
  };
  const auto gets_sound = [&](const GraphFile::Input& other) {
    return other.optional ? part_by_name(other) != SoundPart::kMixture : is_required(other);
  };
  const bool is_only = is_required(input) && std::ranges::count_if(inputs, gets_sound) == 1;
  return is_only ? SoundPart::kMixture : part_by_name(input);
}

std::size_t speech_channels(const GraphInputs& inputs) {
  std::size_t mixed = 0;
  std::size_t apart = 1;
  for (const GraphFile::Input& input : inputs) {
    if (part_for(inputs, input) != SoundPart::kMixture) {
      apart = std::max(apart, input.channels);
    } else if (!input.optional) {
      mixed += std::max<std::size_t>(input.channels, 1);
    }
  }
  return mixed > 0 ? mixed : apart;
}

GraphFile with_reference_input(GraphFile graph) {
  graph.inputs.push_back({Value::of(kReferenceInput, graph.place), "audio"});
  return graph;
}

GraphFile with_noise_inputs(GraphFile graph) {
  const GraphInputs declared = graph.inputs;
  const std::size_t channels = speech_channels(declared);
  const auto is_mixed = [&](const GraphFile::Input& input) {
    return part_for(declared, input) == SoundPart::kMixture;
  };
  for (GraphFile::Input& input : graph.inputs) {
    if (is_mixed(input)) continue;
    if (input.channels != 0 && input.channels != channels) {
      fail(input.name.place, "the input '", input.name.scalar, "' has channels: ", input.channels,
           ", but the speech and the noise have ", channels, " in this graph");
    }
    input.optional = false;
    if (channels > 1) input.channels = channels;
  }
  std::stable_partition(
      graph.inputs.begin(), graph.inputs.end(),
      [&](const GraphFile::Input& input) { return is_mixed(input) && !input.optional; });
  return graph;
}

std::string hint_to_add_noise(const GraphInputs& inputs) {
  std::vector<std::string> names;
  for (const GraphFile::Input& input : inputs) {
    if (part_for(inputs, input) != SoundPart::kMixture)
      names.push_back(text("'", input.name.scalar, "'"));
  }
  if (names.empty()) return "";
  return text("; to supply its ", join(names, " and "), ", add a noise and an SNR");
}

}  // namespace tonotope
