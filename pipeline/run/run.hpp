/// One run: a source, under some conditions, through a graph, to some taps. The commands and the
/// Python package only fill this in, and a Pass carries it out.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <tonotope/core/engine.hpp>
#include <vector>

#include "files/common/stored_frames.hpp"
#include "files/common/writer.hpp"
#include "pipeline/conditions/conditions.hpp"
#include "pipeline/conditions/seeds.hpp"
#include "pipeline/records/saved_settings.hpp"

namespace tonotope {

/// What the graph's inputs get, apart from those that are fed.
struct Source {
  enum class Kind {
    kNothing,
    kFile,    ///< sound or pulses; "-" is standard input
    kSound,   ///< samples in memory, with any number of channels
    kFrames,  ///< in memory, and as the inputs take them, so no condition changes them
    kDevice   ///< the caller pushes the frames as they come
  };

  Kind kind = Kind::kNothing;
  std::string name = {};
  Stream stream = {};                  ///< unless it is a file
  std::span<const float> values = {};  ///< which must outlive the run
  double rms = 0;                      ///< of the sound that `kFrames` stem from
  /// In place of the conditions', for a copy of another file.
  std::optional<std::uint64_t> seed = {};
  /// Of what an earlier pass read, if these frames and the fed ones stem from that.
  std::optional<Fingerprint> fingerprint = {};
  bool is_one_of_many = false;  ///< of a corpus

  static Source file(const std::filesystem::path& path) { return {Kind::kFile, path}; }
  static Source device(Stream stream) { return {Kind::kDevice, "the sound", std::move(stream)}; }
};

/// A file or an array that takes the place of a wire.
struct Fed {
  FlatGraph::WireId wire;
  std::string name;  ///< as the user wrote it
  std::filesystem::path file = {};
  std::optional<StoredFrames> frames = {};  ///< unless they are still to be read from the file
};

/// Where the frames of a wire go: to a file, a callback, memory, or nowhere.
struct Tap {
  FlatGraph::WireId wire;
  std::string name = {};  ///< as the user wrote it
  std::filesystem::path file = {};
  std::function<void(InFrames)> take = {};
  bool keeps = false;          ///< for `Pass::take`
  bool checks_pulses = false;  ///< against the device's limits, as saving them always does
};

struct Run {
  const FlatGraph* graph = nullptr;
  Source source = {};
  std::vector<Fed> feeds = {};
  Conditions conditions = {};
  std::vector<Tap> taps = {};  ///< with none, the main output is run and dropped

  /// The rate of the sound that fed wires stem from, if it is known and there is no source.
  std::optional<Ratio> sound_rate = {};
  /// Whether every output of pulses that the run makes anyway is checked, and counted for the
  /// outcome. A run without taps always does this.
  bool counts_pulses = false;
  bool shows_level = false;          ///< whether the caller uses the level that the outcome gives
  const Library* library = nullptr;  ///< with one, fed sound at another rate is resampled
  std::size_t block = 4096;          ///< frames handed on at a time
  WriterOptions writer = {};
  std::string graph_name = {};  ///< for the titles of pictures
  /// The input's spectrogram, which a picture of frequencies lies over.
  std::optional<FlatGraph::WireId> backdrop = {};
  /// With settings, the outcome lists the files that were read, and both go into the file, if any.
  std::shared_ptr<const SavedSettings> settings = {};
  std::filesystem::path settings_file = {};
  /// Is called often, with the source once some of it has been read. It may throw, which ends the
  /// run and leaves no file.
  std::function<void(const Reader* source)> poll = {};
};

/// What a run read and made.
struct Outcome {
  struct Input {
    std::string name;
    double rate_hz = 0;
    std::optional<double> level_db_spl = {};  ///< only if it is shown; minus infinity for silence
    std::string noise = {};                   ///< which was added, and at what SNR
  };

  std::optional<Input> input;
  double duration_s = 0;
  std::string output;                   ///< the name of the first wire that was run
  std::size_t frames = 0;               ///< of that wire
  double delay_s = 0;                   ///< of that wire
  std::vector<Engine::Figure> figures;  ///< what the nodes report
  std::vector<UsedFile> used_files;
};

/// Reads "[WIRE=]FILE".
Tap parse_tap(const FlatGraph& graph, const std::string& output);
/// Reads "WIRE=FILE".
Fed parse_feed(const FlatGraph& graph, const std::string& feed);

/// Refuses a source for a graph that has no input left, and the lack of one that is needed.
void check_source(const Run& run, bool has_source);

/// The settings of a run, with the options that repeat it. `plain` is its graph without probes.
std::shared_ptr<const SavedSettings> settings_of(const Run& run, const FlatGraph& plain,
                                                 std::string command);

}  // namespace tonotope
