#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <istream>
#include <span>
#include <string>
#include <tonotope/buffer.hpp>
#include <vector>

namespace tonotope::neural {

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
  kDrift,
  kMemory
};
enum class Activation { kLinear, kRelu, kTanh, kSigmoid };

/// Its values are `size` rows, each with a value at each of its places.
struct Layer {
  std::string name;
  Kind kind = Kind::kInput;
  Activation activation = Activation::kLinear;
  std::size_t size = 0, places = 1;
  std::vector<Layer*> sources;
  Buffer scratch, values;
  Buffer joined, matrix, biases;  ///< of a dense layer, for the sources without places
  Buffer row_weights;             ///< of the sources that have places, or a spread
  /// Those that a dense layer reads, that taps cut, or that a memory holds.
  std::vector<const float*> rows;
  /// Taps or a memory whose readers all use row(), so that `values` need not be filled.
  bool is_view = false;
  std::vector<Layer> parts;           ///< the layers inside a gru or a memory
  std::vector<std::uint64_t> active;  ///< of a memory; see dsp::DenseLayer

  std::size_t count() const { return size * places; }
  const float* row(std::size_t i) const { return is_view ? rows[i] : &values[i * places]; }
};

/// A gru's parts: dense layers on its sources, and on its own last value.
enum GruPart : std::size_t { kFresh, kRemembered };
/// A memory's parts: its last value spread and at its largest, and two dense layers.
enum MemoryPart : std::size_t { kMoved, kBest, kProposed, kKeep, kMostParts };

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
  Layer read_layer(const std::string& line);

  std::vector<Input> inputs_;
  std::deque<Layer> layers_;  // the inputs first; a deque, since layers point at each other
};

}  // namespace tonotope::neural
