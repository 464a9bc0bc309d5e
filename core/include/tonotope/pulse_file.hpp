/// What the reader of a pulse file tells the nodes that would take its pulses for a Nucleus
/// implant's. Most other implants number their electrodes the other way.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <tonotope/device.hpp>
#include <tonotope/stream.hpp>
#include <vector>

namespace tonotope {

namespace facts {
inline constexpr Fact kForeignPulses{
    "foreign_pulses",
    "Above 0 if a file has pulses that no Nucleus implant gives; then 1 if some are simultaneous."};
}  // namespace facts

/// The first value of that fact, from the weakest sign of another implant to the surest.
enum class Foreign { kNo, kShape, kSimultaneous, kGap, kWidth, kNoLevels };

/// Shapes and simultaneous pulses alone may be an experiment on the usual array.
inline bool is_surely_foreign(const Stream& pulses) {
  return pulses.fact(facts::kForeignPulses, 0) > static_cast<double>(Foreign::kSimultaneous);
}

inline bool is_file_of_simultaneous_pulses(const Stream& pulses) {
  const std::vector<double> foreign = pulses.fact_list(facts::kForeignPulses);
  return foreign.size() > 1 && foreign[1] != 0;
}

/// Why these pulses need a device profile, or "" if they have one or may be a Nucleus implant's.
inline std::string why_device_is_needed(const Stream& pulses) {
  constexpr std::array kReasons{"",
                                "pulses of this shape or polarity",
                                "simultaneous pulses",
                                "gaps of this length between phases",
                                "phases of this width",
                                "current at level 0"};
  const double reason = pulses.fact(facts::kForeignPulses, 0);
  if (!(reason >= 1 && reason < kReasons.size()) || DeviceProfile::of(pulses)) return "";
  return std::string("the file's pulses are not for a Nucleus implant, which gives no ") +
         kReasons[static_cast<std::size_t>(reason)];
}

}  // namespace tonotope
