#pragma once

#include <tonotope/core/feed.hpp>

#include "files/common/stored_frames.hpp"

namespace tonotope {

/// Packs a table with a row a spike, its time and its fibre, into the slots of a wire of spikes.
/// The wire ends with the last spike.
Feed spike_feed(const StoredFrames& stored, const Stream& wire);

}  // namespace tonotope
