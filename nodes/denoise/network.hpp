#pragma once

#include <cstddef>
#include <istream>
#include <span>
#include <string>
#include <tonotope/buffer.hpp>
#include <vector>

#include "dsp/affine.hpp"

namespace tonotope::neural {

/// A small causal network, read from a file; docs/networks.md gives the format. It takes one frame
/// at a time.
class Network {
 public:
  struct Input {
    std::string name;
    std::size_t size;
  };

  /// Throws std::runtime_error, with the line and the cause, if the file is not right.
  explicit Network(std::istream& file);

  const std::vector<Input>& inputs() const { return inputs_; }
  std::size_t output_size() const { return layers_.back().count(); }

  /// Where to put the next frame of an input.
  std::span<float> input(std::size_t i) { return {layers_[i].values.data(), layers_[i].size}; }
  /// Runs all layers, and gives the last one's values.
  std::span<const float> step();

 private:
  enum class Kind {
    kInput,
    kDense,
    kGru,
    kSum,
    kProduct,
    kJoin,
    kEarlier,
    kTaps,
    kPlaces,
    kLargest,
    kDrift
  };
  static constexpr std::size_t kSpread = 5;  ///< the places that a drift reads
  enum class Activation { kLinear, kRelu, kTanh, kSigmoid };

  /// Its values are `size` rows, each with a value at each of its places.
  struct Layer {
    std::string name;
    Kind kind = Kind::kInput;
    Activation activation = Activation::kLinear;
    std::size_t size = 0, places = 1;
    std::vector<std::size_t> sources;
    Buffer joined, scratch, values;
    dsp::Affine forward, recurrent;
    Buffer row_weights;              ///< of the sources that have places, or a drift's spread
    std::vector<const float*> rows;  ///< of the sources that have places, or those that taps cut

    std::size_t count() const { return size * places; }
  };

  // In network_file.cpp.
  Layer read_layer(const std::string& line) const;
  void check_shape(const Layer& layer) const;
  void read_weights(std::istream& file, Layer& layer) const;
  void read_dense(std::istream& file, Layer& layer) const;

  void compute(Layer& layer) const;
  void join_flat_sources(Layer& layer) const;
  void combine_sources(Layer& layer) const;
  void step_dense(Layer& layer) const;
  void step_gru(Layer& layer) const;
  void step_drift(Layer& layer) const;
  static void activate(Layer& layer);

  std::vector<Input> inputs_;
  std::vector<Layer> layers_;  // the inputs first
};

}  // namespace tonotope::neural
