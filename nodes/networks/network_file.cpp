// Reads a network from its file.
#include <bit>
#include <sstream>
#include <stdexcept>
#include <tonotope/kit.hpp>

#include "networks/network.hpp"

namespace tonotope::neural {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::size_t kMostLayers = 1000, kLongestLine = 10000;
constexpr long kWidestLayer = 65536, kPlacesAtOnce = dsp::kRun;

template <class... Parts>
[[noreturn]] void reject(const Parts&... cause) {
  throw std::runtime_error(text(cause...));
}

std::string next_line(std::istream& file) {
  std::string line(kLongestLine, '\0');
  if (!file.getline(line.data(), kLongestLine))
    reject("expected a line that says 'weights' after the layers");
  line.resize(line.find('\0'));
  return line;
}

std::size_t index_among(const std::string& word, const std::vector<std::string>& words) {
  const auto found = std::ranges::find(words, word);
  if (found != words.end()) return static_cast<std::size_t>(found - words.begin());
  std::string listed;
  for (const std::string& each : words) listed += (listed.empty() ? "" : ", ") + each;
  reject("expected one of ", listed, ", but found '", word.substr(0, 40), "'");
}

float next_weight(std::istream& file) {
  float weight = 0;
  if (!file.read(reinterpret_cast<char*>(&weight), sizeof weight))
    reject("it is cut short: its layers need more weights");
  if (!(std::abs(weight) <= kLargestValue)) reject("a weight is ", weight);
  return weight;
}

void check_shape(const Layer& layer) {
  const Layer& first = *layer.sources.front();
  const bool is_gru = layer.kind == Kind::kGru, is_memory = layer.kind == Kind::kMemory;
  const bool keeps_shape = layer.kind == Kind::kSum || layer.kind == Kind::kProduct ||
                           layer.kind == Kind::kEarlier || layer.kind == Kind::kDrift;
  std::size_t all_values = 0;
  for (const Layer* source : layer.sources) {
    if (keeps_shape && source->size != layer.size)
      reject("'", source->name, "' has ", source->size, " values, not ", layer.size);
    const bool needs_places =
        keeps_shape || is_gru || is_memory || (layer.kind == Kind::kDense && source->places > 1);
    if (needs_places && source->places != layer.places)
      reject("'", source->name, "' has ", source->places, " places, not ", layer.places);
    all_values += source->count();
  }
  const bool reads_one = layer.kind == Kind::kEarlier || layer.kind == Kind::kTaps ||
                         layer.kind == Kind::kLargest || is_memory;
  if (reads_one && layer.sources.size() != 1) reject("expected one source");
  if (layer.kind == Kind::kDrift && layer.sources.size() != 2) reject("expected two sources");
  if (layer.kind == Kind::kDrift && layer.places == 1) reject("a drift needs places");
  if (is_memory && (layer.places == 1 || first.activation != Activation::kRelu ||
                    first.size + layer.size > dsp::kMostActive))
    reject("a memory needs places and a relu before it, with at most ", dsp::kMostActive,
           " rows in both");
  if (layer.places > 1 && (is_gru || layer.kind == Kind::kJoin || layer.kind == Kind::kLargest))
    reject("this kind of layer has no places");
  if (layer.kind == Kind::kLargest && layer.size != first.size)
    reject("expected a size of ", first.size);
  if (layer.kind == Kind::kJoin && layer.size != all_values)
    reject("expected a size of ", all_values);
}

/// Sources without places act alike at all places, so their weights go to the biases' matrix.
void read_dense(std::istream& file, Layer& layer) {
  std::size_t inputs = 0;
  for (const Layer* source : layer.sources) {
    if (source->places == 1) inputs += source->size;
    for (std::size_t row = 0; row < source->size && source->places > 1; ++row)
      layer.rows.push_back(source->row(row));
  }
  constexpr std::size_t kTile = dsp::kMatrixTile;
  const std::size_t outputs = (layer.size + kTile - 1) / kTile * kTile;
  layer.joined = Buffer(inputs);
  layer.matrix = Buffer(outputs * inputs);
  layer.biases = Buffer(outputs);
  layer.scratch = Buffer(outputs);
  layer.row_weights = Buffer(layer.size * layer.rows.size());
  float* row_weight = layer.row_weights.data();
  for (std::size_t o = 0; o < layer.size; ++o) {
    float* in_tile = &layer.matrix[o / kTile * kTile * inputs + o % kTile];
    std::size_t flat = 0;
    for (const Layer* source : layer.sources) {
      for (std::size_t i = 0; i < source->size; ++i) {
        float& weight = source->places > 1 ? *row_weight++ : in_tile[kTile * flat++];
        weight = next_weight(file);
      }
    }
  }
  for (std::size_t o = 0; o < layer.size; ++o) layer.biases[o] = next_weight(file);
}

Layer& add_part(Layer& layer, std::size_t size, std::size_t places,
                std::vector<Layer*> sources = {}) {
  layer.parts.reserve(kMostParts);  // so that no part moves
  Layer& part = layer.parts.emplace_back();
  part.size = size;
  part.places = places;
  part.sources = std::move(sources);
  part.values = Buffer(part.count());
  return part;
}

void read_memory(std::istream& file, Layer& layer) {
  for (const float weight : layer.row_weights) {
    if (weight < 0 || weight > 1) reject("'", layer.name, "' cannot spread by ", weight);
  }
  const std::size_t stride = layer.places + dsp::kStateMargin;
  layer.scratch = Buffer(dsp::kStateMargin + layer.size * stride);
  for (std::size_t row = 0; row < layer.size; ++row)
    layer.rows.push_back(&layer.scratch[dsp::kStateMargin + row * stride]);
  layer.active.resize(layer.places / dsp::kRun);
  Layer* moved = &add_part(layer, layer.size, layer.places);
  Layer* best = &add_part(layer, layer.size, 1);
  read_dense(file, add_part(layer, layer.size, layer.places, {layer.sources[0], moved, best}));
  read_dense(file, add_part(layer, layer.size, layer.places, {layer.sources[0], best}));
  layer.parts[kProposed].activation = Activation::kRelu;
}

void read_weights(std::istream& file, Layer& layer) {
  constexpr std::size_t kGates = 3;
  if (layer.kind == Kind::kDense) {
    read_dense(file, layer);
  } else if (layer.kind == Kind::kGru) {
    read_dense(file, add_part(layer, kGates * layer.size, 1, layer.sources));
    read_dense(file, add_part(layer, kGates * layer.size, 1, {&layer}));
    layer.scratch = Buffer(2 * layer.size);
  } else if (layer.kind == Kind::kEarlier) {
    layer.scratch = Buffer(layer.count());
  } else if (layer.kind == Kind::kDrift || layer.kind == Kind::kMemory) {
    layer.row_weights = Buffer(layer.size * dsp::kSpread);
    for (float& weight : layer.row_weights) weight = next_weight(file);
    if (layer.kind == Kind::kMemory) return read_memory(file, layer);
    layer.scratch = Buffer(layer.places + dsp::kSpread - 1);
  } else if (layer.kind == Kind::kTaps) {
    const Layer& source = *layer.sources.front();
    for (std::size_t row = 0; row < layer.size; ++row) {
      const float start = next_weight(file);
      const bool fits =
          start + static_cast<float>(layer.places) <= static_cast<float>(source.count());
      if (start < 0 || start != std::floor(start) || !fits)
        reject("'", layer.name, "' cannot cut a row of '", source.name, "' from ", start);
      layer.rows.push_back(&source.values[static_cast<std::size_t>(start)]);
    }
  }
}

}  // namespace

Network::Network(std::istream& file) {
  const std::string kMagic = "tonotope network 1\n";
  std::string start(kMagic.size(), '\0');
  file.read(start.data(), static_cast<std::streamsize>(start.size()));
  if (start != kMagic)
    reject("this is no network of version 1; tonotope.networks.save in Python makes one");
  std::size_t number = 2;
  for (std::string line = next_line(file); line != "weights"; line = next_line(file), ++number) {
    if (line.starts_with('#')) continue;
    try {
      layers_.push_back(read_layer(line));
    } catch (const std::runtime_error& error) {
      reject("line ", number, ": ", error.what());
    }
    if (layers_.back().kind == Kind::kInput)
      inputs_.push_back({layers_.back().name, layers_.back().size});
  }
  if (layers_.size() == inputs_.size()) reject("it has no layers");
  layers_.back().is_view = false;
  for (Layer& layer : layers_) read_weights(file, layer);
  if (file.peek() != std::istream::traits_type::eof())
    reject("it has more weights than its layers need");
}

Layer Network::read_layer(const std::string& line) {
  if (layers_.size() == kMostLayers) reject("expected at most ", kMostLayers, " layers");
  std::istringstream words(line);
  Layer layer;
  std::string kind, activation;
  long size = 0;
  if (!(words >> layer.name >> kind >> size) || size < 1 || size > kWidestLayer)
    reject("expected a name, a kind and a size from 1 to ", kWidestLayer);
  long places = 1;
  if (words.peek() == 'x') {
    words.ignore();
    if (!(words >> places) || places < 1 || places > kWidestLayer / size ||
        places % kPlacesAtOnce != 0)
      reject("expected a multiple of ", kPlacesAtOnce, " places, and at most ", kWidestLayer,
             " values");
  }
  layer.kind = static_cast<Kind>(
      index_among(kind, {"input", "dense", "gru", "sum", "product", "join", "earlier", "taps",
                         "places", "largest", "drift", "memory"}));
  layer.size = static_cast<std::size_t>(size);
  layer.places = static_cast<std::size_t>(places);
  layer.values = Buffer(layer.count());
  std::vector<std::string> earlier;
  for (const Layer& each : layers_) earlier.push_back(each.name);
  if (std::ranges::count(earlier, layer.name) > 0) reject("'", layer.name, "' is named twice");
  if (layer.kind == Kind::kInput) {
    if (layers_.size() > inputs_.size()) reject("expected the inputs before all layers");
    if (places > 1) reject("an input has no places; taps can cut it into rows");
    return layer;
  }
  words >> activation;
  layer.activation =
      static_cast<Activation>(index_among(activation, {"linear", "relu", "tanh", "sigmoid"}));
  const bool has_own_activation =
      layer.kind == Kind::kGru || layer.kind == Kind::kDrift || layer.kind == Kind::kMemory;
  if (has_own_activation && layer.activation != Activation::kLinear)
    reject("a ", kind, " takes no further activation");
  if (layer.kind == Kind::kPlaces) return layer;
  const bool has_rows = layer.kind == Kind::kTaps || layer.kind == Kind::kMemory;
  layer.is_view = has_rows && places > 1 && layer.activation == Activation::kLinear;
  const bool reads_rows = layer.kind == Kind::kDense || layer.kind == Kind::kLargest;
  for (std::string name; words >> name;) {
    layer.sources.push_back(&layers_[index_among(name, earlier)]);
    if (!reads_rows) layer.sources.back()->is_view = false;
  }
  if (layer.sources.empty()) reject("expected the names of what '", layer.name, "' reads");
  check_shape(layer);
  return layer;
}

}  // namespace tonotope::neural
