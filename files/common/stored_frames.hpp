#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <tonotope/core/feed.hpp>
#include <vector>

#include "files/common/table_pieces.hpp"

namespace tonotope {

/// What a file or an array holds, before it is matched with a wire. Most formats tell only a part.
struct StoredFrames {
  std::string name;
  std::int64_t frames = 0;
  std::size_t width = 0;
  bool is_complex = false;
  FrameSource read = {};

  std::string kind = {};
  std::optional<double> rate_hz = {};
  std::vector<double> times_s = {};      ///< of each frame
  std::vector<std::string> titles = {};  ///< of each column
  bool is_text = false;   ///< so a complex value takes two columns, and times may lack a title
  bool is_sound = false;  ///< from a sound file, whose frames can be read only once, in order
  enum class Numbers { kFractions, kInt16, kOtherIntegers };
  Numbers numbers = Numbers::kFractions;  ///< as they were stored
  /// The variable that gave `rate_hz`, if it has another name. It may mean the rate of the sound.
  std::string rate_name = {};
  /// All there is to know, if the frames come straight from a wire.
  std::optional<Stream> stream = {};
  /// In place of frames: a row a pulse. See pulse_rows.hpp.
  TablePieces pulse_rows = {};

  std::size_t floats() const { return is_complex ? 2 * width : width; }
};

/// Hands out values that are in memory, `floats` to a frame, in any order.
FrameSource frames_from(std::vector<float> values, std::size_t floats);

/// Reads all the frames now, so that they can be read again and the file is no longer needed.
StoredFrames in_memory(StoredFrames stored);

}  // namespace tonotope
