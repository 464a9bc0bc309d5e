#pragma once

#include <functional>
#include <optional>
#include <string>
#include <tonotope/core/value.hpp>
#include <tonotope/kit/block.hpp>
#include <tonotope/stream.hpp>

#include "pipeline/conditions/spool.hpp"

namespace tonotope {

/// The RMS that saved sound is scaled to, over its whole length and all its channels.
struct OutputLevel {
  std::optional<double> db_fs;  ///< an RMS of 1 is 0 dB FS; none for the input's RMS

  /// From a number or "input".
  static OutputLevel parse(const Value& typed);
  static bool acts_on(const Stream& stream) { return stream.kind == "audio" && !stream.is_complex; }
};

/// A sound that is held back until its RMS is known.
class HeldSound {
 public:
  void append(InFrames frames);
  /// Hands over all of it at this level. `name` is for warnings.
  void release(const OutputLevel& level, double input_rms, const std::string& name,
               const std::function<void(InFrames)>& take) const;

 private:
  Spool samples_;
  std::size_t width_ = 1;
  float peak_ = 0;
};

}  // namespace tonotope
