#include "pipeline/conditions/output_level.hpp"

#include <algorithm>
#include <cmath>
#include <tonotope/core/log.hpp>
#include <tonotope/kit/units.hpp>

#include "files/common/reader.hpp"

namespace tonotope {
namespace {

double gain_for(const OutputLevel& level, double input_rms, double rms, double peak,
                const std::string& name) {
  if (static_cast<float>(rms) == 0) {
    log(Severity::kWarning, name + ": the sound is silent, so its level cannot be set");
    return 1;
  }
  const double wanted = level.db_fs ? from_db(*level.db_fs) : input_rms;
  // An RMS depends in its last bits on how the sound was cut into blocks; rounded, it does not.
  const double gain = double{static_cast<float>(wanted)} / static_cast<float>(rms);
  if (gain * peak > 1) {
    log(Severity::kWarning,
        text<3>(name, ": at this output level its peak is ", 20 * std::log10(gain * peak),
                " dB over full scale, so it would clip when played"));
  }
  return gain;
}

}  // namespace

OutputLevel OutputLevel::parse(const Value& typed) {
  constexpr double kLowestDbFs = -200;
  if (typed.scalar == "input") return {};
  const std::optional<double> db_fs = parse_number(typed.scalar);
  if (!db_fs || !(*db_fs >= kLowestDbFs && *db_fs <= 0))
    typed.expected(text("'input', or dB FS from ", kLowestDbFs, " to 0, such as -25"));
  return {db_fs};
}

void HeldSound::append(InFrames frames) {
  width_ = frames.floats();
  samples_.append({frames.data(), frames.size()});
  for (const float sample : frames) peak_ = std::max(peak_, std::abs(sample));
}

void HeldSound::release(const OutputLevel& level, double input_rms, const std::string& name,
                        const std::function<void(InFrames)>& take) const {
  const double gain = gain_for(level, input_rms, samples_.rms(), peak_, name);
  const std::size_t frames = Reader::kWholeBlock / width_ + 1;
  samples_.in_blocks(frames * width_, [&](std::span<float> samples) {
    for (float& sample : samples) sample = static_cast<float>(sample * gain);
    take({samples.data(), samples.size() / width_, width_});
  });
}

}  // namespace tonotope
