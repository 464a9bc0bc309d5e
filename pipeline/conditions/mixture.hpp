#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "files/common/reader.hpp"
#include "pipeline/conditions/noise.hpp"
#include "pipeline/conditions/noise_inputs.hpp"

namespace tonotope {

/// Which noise is added to speech, and how much.
struct AddedNoise {
  static constexpr double kMostSnrDb = 200;

  std::shared_ptr<const Noise> source;
  double snr_db = 0;

  /// Such as "pink at 5 dB SNR".
  std::string words() const { return text(source->name(), " at ", snr_db, " dB SNR"); }
};

/// Speech in noise, with the columns that a graph's inputs take side by side.
///
/// The seed and the speech's samples choose the noise together. So each sound gets noise of its
/// own, and gets the same under any name, from a pipe or an array, and at any level or SNR.
class Mixture : public Reader {
 public:
  /// Reads nothing yet, so that a plan can be made from its stream. `speech` must outlive it.
  Mixture(const GraphInputs& inputs, Reader& speech);

  /// Reads the speech to its end, and draws the noise. The level is the speech's. `poll` is called
  /// often, and may throw.
  void prepare(const AddedNoise& noise, std::uint64_t seed, std::optional<double> level_db_spl,
               double full_scale_db_spl, const std::function<void()>& poll = {});
  std::span<const float> read(std::size_t frames) override;

  double speech_rms() const { return speech_rms_; }
  /// Of speech and noise together, in what has been read.
  double rms() const;

 private:
  struct Source {
    SoundPart part;
    std::size_t channel;
  };

  Reader& speech_reader_;
  std::size_t channels_;
  std::vector<Source> sources_;  ///< of each column
  Spool speech_, noise_;
  double speech_gain_ = 1, noise_gain_ = 0, speech_rms_ = 0, energy_ = 0;
  std::vector<float> speech_block_, noise_block_, mixed_block_, block_;
};

}  // namespace tonotope
