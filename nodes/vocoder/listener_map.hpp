#pragma once

#include <tonotope/kit.hpp>
#include <tonotope/listener_map.hpp>

namespace tonotope {

/// The parameters by which pulses from a file get the map that a strategy's pulses carry.
void declare_listener_map(Declaration& node);

/// The map that those parameters give. Levels that are not given are guessed, with a warning.
ListenerMap assume_listener_map(const Setup& setup);

/// Warns if a file that names no device may be taken upside down.
void warn_of_foreign_pulses(const Setup& setup);

}  // namespace tonotope
