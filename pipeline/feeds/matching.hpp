/// Fitting what a file holds to the wire that it is fed to.
#pragma once

#include <optional>
#include <string>
#include <tonotope/core/feed.hpp>
#include <tonotope/core/remarks.hpp>
#include <vector>

#include "files/common/stored_frames.hpp"
#include "files/pulses/timed_pulses.hpp"
#include "files/sound/sound_reader.hpp"

namespace tonotope {

/// A wire or an input of a graph, and what is to take its place.
struct FedWire {
  FlatGraph::WireId wire;
  std::string name;  ///< as the user wrote it
  StoredFrames stored;
  ChannelChoice channel = {};        ///< for a sound with more channels than the wire
  const Library* library = nullptr;  ///< has the resampler
  bool may_resample = false;         ///< if it is sound; that needs the library
};

/// Whether a rate that a file states is the wire's, but for rounding.
bool is_rate_of(const Stream& wire, double rate_hz);

/// The rate that a file states, or that its times show.
std::optional<double> stored_rate_hz(const StoredFrames& stored);

/// Fits the frames to a wire that carries this stream. Fails with both figures if their width or
/// rate is another.
Feed match_wire(const FedWire& fed, const Stream& stream, std::vector<Remark>& remarks);

/// The same for an input of the graph. Sound must have the rate of the graph's other sound, and for
/// any other kind the file must give the rate.
Feed match_input(const FedWire& fed, const FlatGraph& graph, Ratio sound_rate,
                 std::vector<Remark>& remarks);

}  // namespace tonotope
