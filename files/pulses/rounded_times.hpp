#pragma once

#include <optional>
#include <string>
#include <tonotope/stream.hpp>

#include "files/pulses/pulse_list.hpp"

namespace tonotope {

/// Finds out whether a file's times were rounded, as by a spreadsheet or MATLAB's csvwrite.
class RoundedTimes {
 public:
  /// The list must outlive this.
  explicit RoundedTimes(const PulseList& pulses);

  /// Whether they are the times of this wire's slots, but for their rounding.
  bool come_from(const Stream& wire) const;
  /// A warning if the intervals on an electrode waver as those of a steady, rounded rate do.
  std::optional<std::string> warning() const;

 private:
  /// The value of a time's last digit.
  double step_s(double time_s) const;
  bool may_be_rounded() const;

  const PulseList& pulses_;
  int decimals_ = 0, digits_ = 0;  // the most that any time has, after the point and in all
};

}  // namespace tonotope
