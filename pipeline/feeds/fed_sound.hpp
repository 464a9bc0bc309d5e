/// Sound that is fed, and differs from its wire in scale, channels or rate.
#pragma once

#include <vector>

#include "pipeline/feeds/matching.hpp"

namespace tonotope {

/// The frames with the scale, channels and rate of a wire that carries this sound, as far as they
/// can be given those. Each change is remarked on, unless the user asked for it.
StoredFrames fitted_sound(const FedWire& fed, StoredFrames stored, const Stream& wire,
                          std::vector<Remark>& remarks);

}  // namespace tonotope
