#include "denoise/network.hpp"

#include <tonotope/kit.hpp>

#include "dsp/kernels/dense.hpp"
#include "dsp/kernels/peaks.hpp"

namespace tonotope::neural {

std::span<const float> Network::step() {
  for (std::size_t i = inputs_.size(); i < layers_.size(); ++i) {
    compute(layers_[i]);
    activate(layers_[i]);
  }
  return {layers_.back().values.data(), output_size()};
}

void Network::compute(Layer& layer) const {
  float* to = layer.values.data();
  const Layer& first = layers_[layer.sources.empty() ? 0 : layer.sources.front()];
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
      for (const std::size_t source : layer.sources)
        to = std::ranges::copy(layers_[source].values, to).out;
      return;
    case Kind::kEarlier:
      std::ranges::copy(layer.scratch, to);
      std::ranges::copy(first.values, layer.scratch.begin());
      return;
    case Kind::kTaps:
      for (const float* row : layer.rows) to = std::copy_n(row, layer.places, to);
      return;
    case Kind::kPlaces: {
      const float step = 2 / std::max(1.0F, static_cast<float>(layer.count() - 1));
      for (int i = 0; i < static_cast<int>(layer.count()); ++i)
        to[i] = step * static_cast<float>(i) - 1;
      return;
    }
    case Kind::kLargest:
      for (std::size_t i = 0; i < layer.size; ++i)
        to[i] = dsp::largest(&first.values[i * first.places], first.places);
  }
}

void Network::join_flat_sources(Layer& layer) const {
  float* to = layer.joined.data();
  for (const std::size_t source : layer.sources) {
    if (layers_[source].places == 1) to = std::ranges::copy(layers_[source].values, to).out;
  }
}

void Network::step_dense(Layer& layer) const {
  join_flat_sources(layer);
  layer.forward.apply(layer.joined.data());
  const float* flat = layer.forward.result.data();
  const float least = layer.activation == Activation::kRelu ? 0 : -kLargestValue;
  if (layer.places == 1) {
    for (std::size_t i = 0; i < layer.size; ++i)
      layer.values[i] = std::max(least, bounded(flat[i]));
    return;
  }
  dsp::apply_layer(
      {layer.row_weights.data(), flat, layer.rows.size(), layer.size, least, kLargestValue},
      layer.rows.data(), layer.places, layer.values.data(), layer.places);
}

void Network::step_drift(Layer& layer) const {
  const float* keep = layers_[layer.sources[0]].values.data();
  const float* proposed = layers_[layer.sources[1]].values.data();
  for (std::size_t i = 0; i < layer.size; ++i) {
    const std::size_t start = i * layer.places;
    float* row = &layer.values[start];
    std::copy_n(row, layer.places, &layer.scratch[kSpread / 2]);
    dsp::drift(&layer.row_weights[i * kSpread], layer.scratch.data(), keep + start,
               proposed + start, layer.places, row);
  }
}

void Network::combine_sources(Layer& layer) const {
  const bool adds = layer.kind == Kind::kSum;
  std::ranges::fill(layer.values, adds ? 0.0F : 1.0F);
  for (const std::size_t source : layer.sources) {
    std::ranges::transform(layer.values, layers_[source].values, layer.values.begin(),
                           [adds](float a, float b) { return bounded(adds ? a + b : a * b); });
  }
}

/// The GRU of Cho et al. (2014) in PyTorch's form. Its rows are the gates reset, update and new.
void Network::step_gru(Layer& layer) const {
  const std::size_t size = layer.size;
  join_flat_sources(layer);
  layer.forward.apply(layer.joined.data());
  layer.recurrent.apply(layer.values.data());
  const float *fresh = layer.forward.result.data(), *remembered = layer.recurrent.result.data();
  for (std::size_t i = 0; i < 2 * size; ++i) layer.scratch[i] = fresh[i] + remembered[i];
  dsp::apply_sigmoid(layer.scratch.data(), 2 * size);
  const float *reset = layer.scratch.data(), *update = reset + size;
  float* proposed = layer.forward.result.data() + 2 * size;
  for (std::size_t i = 0; i < size; ++i) proposed[i] += reset[i] * remembered[2 * size + i];
  dsp::apply_tanh(proposed, size);
  for (std::size_t i = 0; i < size; ++i)
    layer.values[i] = proposed[i] + update[i] * (layer.values[i] - proposed[i]);
}

void Network::activate(Layer& layer) {
  // A dense layer has applied its relu already.
  if (layer.activation == Activation::kRelu && layer.kind != Kind::kDense) {
    for (float& value : layer.values) value = std::max(0.0F, value);
  }
  if (layer.activation == Activation::kTanh) dsp::apply_tanh(layer.values.data(), layer.count());
  if (layer.activation == Activation::kSigmoid)
    dsp::apply_sigmoid(layer.values.data(), layer.count());
}

}  // namespace tonotope::neural
