#pragma once

#include <string>

#include "files/common/stored_frames.hpp"

namespace tonotope {

/// A row a frame, with or without a header. A column titled `time_s`, `time_ms` or `time` is the
/// time axis. Without one, a row that is empty or missing is refused: later frames would move.
StoredFrames csv_frames(const std::string& csv, const std::string& name);

}  // namespace tonotope
