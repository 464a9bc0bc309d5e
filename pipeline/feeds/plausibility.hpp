/// Fed frames that fit their wire in shape, but are probably not what the user meant.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "files/common/stored_frames.hpp"

namespace tonotope {

/// Whether the first row of a table without titles is rather a header of numbers, such as those of
/// electrodes or the bands' frequencies.
bool starts_with_numeric_header(const StoredFrames& stored, const Stream& wire);

/// Words on the values that this kind of wire cannot hold, such as negative envelopes; none if
/// there are no such values. It reads all the frames, so they must be readable again.
std::optional<std::string> values_out_of_range(const StoredFrames& stored, const Stream& wire);

/// Whether the titles are one word with a number each, as in "band3", and the numbers do not rise.
bool are_numbered_out_of_order(const std::vector<std::string>& titles);

}  // namespace tonotope
