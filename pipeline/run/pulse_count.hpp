#pragma once

#include <cstddef>
#include <cstdint>
#include <tonotope/kit/block.hpp>
#include <tonotope/pulses.hpp>

namespace tonotope {

/// Counts the pulses that stimulate. One on several electrodes at once counts once.
class PulseCount {
 public:
  explicit PulseCount(const Stream& pulses) : columns_(pulses), clock_(pulses) {}

  void add(InFrames slots) {
    for (std::size_t n = 0; n < slots.frames(); ++n, ++slot_) {
      const auto slot = slots.frame(n);
      if (columns_.stimulates(slot) && !clock_.advance(slot_, columns_.offset_s(slot))) ++count_;
    }
  }

  double rate_hz(double duration_s) const {
    return duration_s > 0 ? static_cast<double>(count_) / duration_s : 0;
  }

 private:
  PulseColumns columns_;
  PulseClock clock_;
  std::int64_t slot_ = 0, count_ = 0;
};

}  // namespace tonotope
