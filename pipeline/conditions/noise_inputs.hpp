/// Which of a graph's inputs get the speech, the noise and their mixture.
#pragma once

#include <cstddef>
#include <string>
#include <tonotope/core/graph_file.hpp>
#include <vector>

namespace tonotope {

using GraphInputs = std::vector<GraphFile::Input>;

enum class SoundPart { kMixture, kSpeech, kNoise };

/// An input for the speech that is added to a graph from outside, for measures to refer to.
inline constexpr const char* kReferenceInput = "clean/";

/// The inputs `clean` and `noise` get those apart, unless one is the graph's only input.
SoundPart part_for(const GraphInputs& inputs, const GraphFile::Input& input);

/// The channels of the speech. The inputs of the mixture share them out.
std::size_t speech_channels(const GraphInputs& inputs);

/// The graph with `kReferenceInput` as a further input.
GraphFile with_reference_input(GraphFile graph);

/// The graph as it is run with noise: `clean` and `noise` are not optional, are as wide as the
/// speech, and come last.
GraphFile with_noise_inputs(GraphFile graph);

/// The end of a message for a graph that lacks channels since no noise is added; else empty.
std::string hint_to_add_noise(const GraphInputs& inputs);

}  // namespace tonotope
