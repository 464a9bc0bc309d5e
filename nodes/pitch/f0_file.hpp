#pragma once

#include <string>

#include "pitch/f0_track.hpp"

namespace tonotope {

/// Reads an F0 track as other tools write it: a table with or without a header, or a PitchTier of
/// Praat. `name` is for messages.
F0Track parse_f0_file(const std::string& contents, const std::string& name);

}  // namespace tonotope
