#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "pipeline/feeds/feeding.hpp"
#include "pipeline/run/run.hpp"

namespace tonotope {

/// The first half of a pass: a run's source under its conditions, and the files that it feeds.
class RunInput {
 public:
  /// Opens them. The run must outlive this.
  explicit RunInput(const Run& run);

  /// What the graph's inputs get; null if there is no source.
  Reader* reader() { return mixture_ ? &*mixture_ : source_.get(); }
  bool is_sound() const { return sound_ != nullptr; }
  const std::vector<FedWire>& fed() const { return fed_; }

  std::uint64_t seed() const { return run_.source.seed.value_or(run_.conditions.seed); }
  /// Of the sound, or else of what is read in its place. The first call comes before any reading.
  Fingerprint fingerprint();

  /// Sets the level and draws the noise. The calibration is asked for only if it matters.
  void prepare(const std::function<double()>& full_scale_db_spl);
  /// Call it when all has been read. It warns of a sound that is too loud to be meant.
  void finish(const std::function<double()>& full_scale_db_spl) const;

  /// Of what has been read, with any noise.
  double rms() const;
  double speech_rms() const { return mixture_ ? mixture_->speech_rms() : rms(); }
  /// With their hashes. Call it when all has been read.
  std::vector<UsedFile> used_files() const;

 private:
  void open_file(const FlatGraph& unfed);
  std::unique_ptr<Reader> open_sound(const FlatGraph& unfed) const;

  const Run& run_;
  std::optional<Fingerprint> fingerprint_;
  std::vector<FedWire> fed_;
  std::unique_ptr<Reader> source_;
  SoundReader* sound_ = nullptr;  // the source, if the conditions act on it
  std::optional<Mixture> mixture_;
};

}  // namespace tonotope
