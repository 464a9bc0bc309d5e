#pragma once

#include <string>
#include <tonotope/core/log.hpp>
#include <utility>
#include <vector>

#include "files/sound/decoding/decoder.hpp"

namespace tonotope {

/// All the sound in a file, which may be several files joined end to end, and an account of
/// whatever it lacks or was not read.
class SoundFile {
 public:
  using Remarks = std::vector<std::pair<Severity, std::string>>;

  explicit SoundFile(ByteSource& bytes);

  int rate_hz() const { return rate_hz_; }
  std::size_t channels() const { return channels_; }
  /// The length that the first header gives.
  std::optional<std::int64_t> announced() const { return announced_; }

  /// Some more frames; none at the end.
  std::span<const float> next();
  /// What the user should know, once `next` has given nothing.
  Remarks remarks() const;

 private:
  void close_part();
  std::unique_ptr<Decoder> open_part_after(Offset end);
  void skip_unlike_parts();
  std::string seconds(std::int64_t frames) const;
  std::string damage_text() const;

  ByteSource& bytes_;
  std::string opening_;  ///< the first bytes, by which a further file of a rare format is known
  std::unique_ptr<Decoder> part_;
  int rate_hz_;
  std::size_t channels_;
  std::optional<std::int64_t> announced_;

  std::size_t parts_ = 0, other_streams_ = 0;
  std::int64_t frames_ = 0;       ///< of the parts that are closed
  std::int64_t missing_ = 0;      ///< frames
  std::int64_t unannounced_ = 0;  ///< frames beyond a length that a header gave
  bool lacks_length_ = false;     ///< a header gave 0
  std::optional<std::int64_t> first_loss_;
  Offset unread_bytes_ = 0;
  std::string unlike_parts_;
  Offset part_start_ = 0;
};

}  // namespace tonotope
