#pragma once

#include <optional>
#include <tonotope/core/log.hpp>
#include <vector>

#include "files/pulses/current_law.hpp"
#include "files/pulses/pulse_list.hpp"

namespace tonotope {

/// Works out the levels or the microamps that a file lacks, by the law of the wire that it is for.
class FileCurrents {
 public:
  /// Of the wire, only the device and the map count. The list must outlive this.
  FileCurrents(const PulseList& pulses, const Stream& wire);

  /// Whether completed pulses have this column.
  bool has(pulse::Field field) const;
  void complete(TimedPulse& row) const;

  /// Takes note of a completed pulse, for the two functions below.
  void see(const TimedPulse& row);
  /// Sets the facts that stand in for a map.
  void attach_ranges(Stream& wire) const;
  void remark(std::vector<Remark>& remarks) const;

 private:
  enum class Lacking {
    kNothing,
    kCurrents,
    kLevels,
    kScale,   ///< the device counts in microamps, so its levels are 0
    kDevice,  ///< the pulses are for such a device, which is not named
  };

  const PulseList& pulses_;
  PossibleLaws laws_;
  Lacking lacking_ = Lacking::kNothing;

  double least_level_ = kHighestCurrentLevel, most_level_ = 1, most_ua_ = 0, most_electrode_ = 0;
  std::size_t too_weak_ = 0;
  std::optional<TimedPulse> first_unlawful_;
};

}  // namespace tonotope
