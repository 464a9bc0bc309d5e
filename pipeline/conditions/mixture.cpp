#include "pipeline/conditions/mixture.hpp"

#include <algorithm>
#include <cmath>
#include <tonotope/core/log.hpp>
#include <tonotope/kit/units.hpp>

#include "files/common/energy.hpp"
#include "files/sound/sound_level.hpp"
#include "pipeline/conditions/seeds.hpp"

namespace tonotope {
namespace {

/// Hands over each frame of 20 ms that is no pause, with the index of its first sample. A pause is
/// a frame whose energy is 30 dB or more under that of the loudest.
void for_each_spoken_frame(const Spool& speech, const Stream& stream,
                           const std::function<void(std::size_t, std::span<float>)>& take) {
  constexpr double kFrameS = 0.02;
  constexpr double kPauseEnergyRatio = 1e-3;
  const auto frames =
      static_cast<std::size_t>(std::max(1.0, std::round(kFrameS * stream.rate_hz())));
  const std::size_t block = frames * stream.width();
  double loudest = 0;
  speech.in_blocks(block, [&](std::span<float> frame) {
    loudest = std::max(loudest, with_energy_of(frame, 0));
  });
  std::size_t first = 0;
  speech.in_blocks(block, [&](std::span<float> frame) {
    if (with_energy_of(frame, 0) > kPauseEnergyRatio * loudest) take(first, frame);
    first += frame.size();
  });
}

/// The speech outside its pauses.
struct SpokenPart {
  double rms;
  double share_without_noise;  ///< where the noise is 40 dB or more under its usual level
};

SpokenPart spoken_part(const Spool& speech, const Stream& stream, const Spool& noise,
                       double usual_noise_rms) {
  constexpr double kGapEnergyRatio = 1e-4;
  const double gap_power = kGapEnergyRatio * usual_noise_rms * usual_noise_rms;
  double energy = 0, samples = 0, without_noise = 0;
  std::vector<float> under;
  for_each_spoken_frame(speech, stream, [&](std::size_t first, std::span<float> frame) {
    const auto size = static_cast<double>(frame.size());
    energy += with_energy_of(frame, 0);
    samples += size;
    under.resize(frame.size());
    noise.read(first, under);
    if (with_energy_of(under, 0) <= gap_power * size) without_noise += size;
  });
  return {std::sqrt(energy / samples), without_noise / samples};
}

std::mt19937_64 generator_for(const Spool& speech, std::uint64_t seed) {
  Fingerprint fingerprint;
  speech.in_blocks(Reader::kWholeBlock,
                   [&](std::span<float> samples) { fingerprint.add(samples); });
  const std::uint64_t hash = fingerprint.hash;
  std::seed_seq words{seed, seed >> 32, hash, hash >> 32};  // it takes 32 bits of each
  return std::mt19937_64(words);
}

}  // namespace

Mixture::Mixture(const GraphInputs& inputs, Reader& speech)
    : Reader(speech.name()), speech_reader_(speech), channels_(speech.stream().width()) {
  std::size_t mixed = 0;
  for (const GraphFile::Input& input : inputs) {
    const SoundPart part = part_for(inputs, input);
    for (std::size_t c = 0; c < std::max<std::size_t>(input.channels, 1); ++c)
      sources_.push_back({part, part == SoundPart::kMixture ? mixed++ : c});
  }
  stream_ = {.rate = speech.stream().rate, .columns = std::vector<Column>(sources_.size())};
}

void Mixture::prepare(const AddedNoise& noise, std::uint64_t seed,
                      std::optional<double> level_db_spl, double full_scale_db_spl,
                      const std::function<void()>& poll) {
  const auto poll_if_set = [&] {
    if (poll) poll();
  };
  Reader& speech = speech_reader_;
  // Summed as SoundReader::scale_to does, so that the speech has the same bits as in quiet.
  double energy = 0;
  for (auto block = speech.read(kWholeBlock); !block.empty(); block = speech.read(kWholeBlock)) {
    poll_if_set();
    energy = with_energy_of(block, energy);
    speech_.append(block);
  }
  if (energy == 0) fail(name_, "it is silent, so no SNR can be set");
  announced_ = speech.frames_read();
  const double stored_rms = std::sqrt(energy / static_cast<double>(speech_.size()));
  if (level_db_spl) {
    check_wanted_level(name_, stored_rms, *level_db_spl);
    speech_gain_ = rms_at(*level_db_spl, full_scale_db_spl) / stored_rms;
  } else {
    check_stored_level(name_, stored_rms, full_scale_db_spl);
  }
  speech_rms_ = speech_gain_ * stored_rms;

  noise_ = noise.source->stretch({speech_, speech}, generator_for(speech_, seed), poll_if_set);
  const double noise_rms = noise_.rms();
  if (noise_rms == 0) {
    fail(noise.source->name(), "the stretch of this noise that goes with ", name_,
         " is silent, so no SNR can be set; cut the silence out, or try another seed");
  }
  const SpokenPart spoken =
      spoken_part(speech_, speech.stream(), noise_, std::max(noise_rms, noise.source->rms()));
  constexpr double kMostShareWithoutNoise = 0.1;
  if (spoken.share_without_noise > kMostShareWithoutNoise) {
    log(Severity::kWarning,
        text(noise.source->name(), ": this noise is silent, or nearly so, under ",
             std::round(100 * spoken.share_without_noise), "% of the speech in ", name_,
             "; unless that is meant, cut the silence out, or try another seed"));
  }
  const double spoken_rms = speech_gain_ * spoken.rms;
  noise_gain_ = spoken_rms / from_db(noise.snr_db) / noise_rms;
}

std::span<const float> Mixture::read(std::size_t frames) {
  const std::size_t first = static_cast<std::size_t>(frames_read_) * channels_;
  const std::size_t count = std::min({frames, kWholeBlock, (speech_.size() - first) / channels_});
  for (auto* block : {&speech_block_, &noise_block_, &mixed_block_})
    block->resize(count * channels_);
  speech_.read(first, speech_block_);
  noise_.read(first, noise_block_);
  for (std::size_t i = 0; i < mixed_block_.size(); ++i) {
    speech_block_[i] = bounded(static_cast<float>(speech_block_[i] * speech_gain_));
    noise_block_[i] = bounded(static_cast<float>(noise_block_[i] * noise_gain_));
    mixed_block_[i] = speech_block_[i] + noise_block_[i];
    energy_ += double{mixed_block_[i]} * mixed_block_[i];
  }
  block_.resize(count * sources_.size());
  for (std::size_t column = 0; column < sources_.size(); ++column) {
    const auto [part, channel] = sources_[column];
    const std::vector<float>& from = part == SoundPart::kSpeech  ? speech_block_
                                     : part == SoundPart::kNoise ? noise_block_
                                                                 : mixed_block_;
    for (std::size_t n = 0; n < count; ++n)
      block_[n * sources_.size() + column] = from[n * channels_ + channel];
  }
  frames_read_ += static_cast<std::int64_t>(count);
  return block_;
}

double Mixture::rms() const {
  const double samples = static_cast<double>(frames_read_) * static_cast<double>(channels_);
  return samples > 0 ? std::sqrt(energy_ / samples) : 0;
}

}  // namespace tonotope
