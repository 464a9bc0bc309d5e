#include "networks/network.hpp"

#include <tonotope/kit.hpp>

#include "dsp/kernels/dense.hpp"
#include "dsp/kernels/peaks.hpp"

namespace tonotope::neural {
namespace {

/// What a dense layer makes of its biases and its sources without places.
float* weigh_flat(Layer& layer) {
  float* to = layer.joined.data();
  for (const Layer* source : layer.sources) {
    if (source->places == 1) to = std::copy_n(source->values.data(), source->count(), to);
  }
  float* flat = layer.scratch.data();
  std::copy_n(layer.biases.data(), layer.biases.size(), flat);
  dsp::add_product(layer.matrix.data(), layer.joined.size(), layer.biases.size() / dsp::kMatrixTile,
                   layer.joined.data(), flat);
  return flat;
}

void step_dense(Layer& layer, const std::uint64_t* active = nullptr) {
  const float* flat = weigh_flat(layer);
  const float least = layer.activation == Activation::kRelu ? 0 : -kLargestValue;
  if (layer.places == 1) {
    for (std::size_t i = 0; i < layer.size; ++i)
      layer.values[i] = std::max(least, bounded(flat[i]));
    return;
  }
  dsp::apply_layer({layer.row_weights.data(), flat, layer.rows.size(), layer.size, least, active},
                   layer.rows.data(), layer.places, layer.values.data());
}

void step_memory(Layer& layer) {
  Layer &proposed = layer.parts[kProposed], &keep = layer.parts[kKeep];
  // Over a run of places, nearly half of these rows are all zeros. Those of `keep` come first.
  dsp::find_active(proposed.rows.data(), proposed.rows.size(), layer.places, layer.active.data());
  step_dense(proposed, layer.active.data());
  step_dense(keep, layer.active.data());
  dsp::step_states(
      {layer.size, layer.places, layer.row_weights.data(), keep.values.data(),
       proposed.values.data(), layer.scratch.data(), layer.parts[kMoved].values.data()},
      layer.parts[kBest].values.data());
}

void step_drift(Layer& layer) {
  const float* keep = layer.sources[0]->values.data();
  const float* proposed = layer.sources[1]->values.data();
  for (std::size_t i = 0; i < layer.size; ++i) {
    const std::size_t start = i * layer.places;
    float* row = &layer.values[start];
    std::copy_n(row, layer.places, &layer.scratch[dsp::kSpread / 2]);
    dsp::drift(&layer.row_weights[i * dsp::kSpread], layer.scratch.data(), keep + start,
               proposed + start, layer.places, row);
  }
}

void combine_sources(Layer& layer) {
  const bool adds = layer.kind == Kind::kSum;
  std::ranges::fill(layer.values, adds ? 0.0F : 1.0F);
  for (const Layer* source : layer.sources) {
    std::ranges::transform(layer.values, source->values, layer.values.begin(),
                           [adds](float a, float b) { return bounded(adds ? a + b : a * b); });
  }
}

/// The GRU of Cho et al. (2014) in PyTorch's form. Its rows are the gates reset, update and new.
void step_gru(Layer& layer) {
  const std::size_t size = layer.size;
  float* fresh = weigh_flat(layer.parts[kFresh]);
  const float* remembered = weigh_flat(layer.parts[kRemembered]);
  for (std::size_t i = 0; i < 2 * size; ++i) layer.scratch[i] = fresh[i] + remembered[i];
  dsp::apply_sigmoid(layer.scratch.data(), 2 * size);
  const float *reset = layer.scratch.data(), *update = reset + size;
  float* proposed = fresh + 2 * size;
  for (std::size_t i = 0; i < size; ++i) proposed[i] += reset[i] * remembered[2 * size + i];
  dsp::apply_tanh(proposed, size);
  for (std::size_t i = 0; i < size; ++i)
    layer.values[i] = proposed[i] + update[i] * (layer.values[i] - proposed[i]);
}

void compute(Layer& layer) {
  float* to = layer.values.data();
  const Layer& first = layer.sources.empty() ? layer : *layer.sources.front();
  switch (layer.kind) {
    case Kind::kInput:
      return;
    case Kind::kDense:
      return step_dense(layer);
    case Kind::kGru:
      return step_gru(layer);
    case Kind::kDrift:
      return step_drift(layer);
    case Kind::kSum:
    case Kind::kProduct:
      return combine_sources(layer);
    case Kind::kJoin:
      for (const Layer* source : layer.sources)
        to = std::copy_n(source->values.data(), source->count(), to);
      return;
    case Kind::kEarlier:
      std::ranges::copy(layer.scratch, to);
      std::ranges::copy(first.values, layer.scratch.begin());
      return;
    case Kind::kMemory:
      step_memory(layer);
      [[fallthrough]];
    case Kind::kTaps:
      if (layer.is_view) return;
      for (const float* row : layer.rows) to = std::copy_n(row, layer.places, to);
      return;
    case Kind::kPlaces: {
      const float step = 2 / std::max(1.0F, static_cast<float>(layer.count() - 1));
      for (int i = 0; i < static_cast<int>(layer.count()); ++i)
        to[i] = step * static_cast<float>(i) - 1;
      return;
    }
    case Kind::kLargest:
      // A memory has found them already.
      for (std::size_t i = 0; i < layer.size; ++i)
        to[i] = first.kind == Kind::kMemory ? first.parts[kBest].values[i]
                                            : dsp::largest(first.row(i), first.places);
  }
}

void activate(Layer& layer) {
  // A dense layer has applied its relu already.
  if (layer.activation == Activation::kRelu && layer.kind != Kind::kDense) {
    for (float& value : layer.values) value = std::max(0.0F, value);
  }
  if (layer.activation == Activation::kTanh) dsp::apply_tanh(layer.values.data(), layer.count());
  if (layer.activation == Activation::kSigmoid)
    dsp::apply_sigmoid(layer.values.data(), layer.count());
}

}  // namespace

std::span<const float> Network::step() {
  for (Layer& layer : layers_) {
    compute(layer);
    activate(layer);
  }
  return {layers_.back().values.data(), output_size()};
}

}  // namespace tonotope::neural
