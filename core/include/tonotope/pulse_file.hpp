/// What the reader of a pulse file tells the nodes that would take its pulses for a Nucleus
/// implant's. Most other implants number their electrodes the other way.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <tonotope/device.hpp>
#include <tonotope/stream.hpp>

namespace tonotope {

namespace facts {
inline constexpr Fact kForeignPulses{
    "foreign_pulses", "Above 0 if a pulse file holds pulses that no Nucleus implant gives."};
}  // namespace facts

/// The values of that fact.
enum class Foreign { kNo, kSimultaneous, kWidth, kGap, kShape, kNoLevels };

/// Why these pulses need a device profile, or "" if they have one or may be a Nucleus implant's.
inline std::string why_device_is_needed(const Stream& pulses) {
  constexpr std::array kReasons{"",
                                "simultaneous pulses",
                                "phases of this width",
                                "gaps of this length between phases",
                                "pulses of this shape or polarity",
                                "current at level 0"};
  const double reason = pulses.fact(facts::kForeignPulses, 0);
  if (!(reason >= 1 && reason < kReasons.size()) || DeviceProfile::of(pulses)) return "";
  return std::string("the file's pulses are not for a Nucleus implant, which gives no ") +
         kReasons[static_cast<std::size_t>(reason)];
}

}  // namespace tonotope
