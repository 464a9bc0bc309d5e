#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <tonotope/core/error.hpp>
#include <tonotope/kit/block.hpp>
#include <tonotope/pulses.hpp>

namespace tonotope {

/// The fields of a sequence in the Nucleus Toolbox, in its order.
inline constexpr std::array kSequenceFields{"electrodes",      "modes",         "current_levels",
                                            "phase_widths_us", "phase_gaps_us", "periods_us"};
/// The columns of a wire that give those fields, but for the last.
inline constexpr std::array kSequenceColumns{pulse::kElectrode, pulse::kMode, pulse::kLevel,
                                             pulse::kWidth, pulse::kGap};
using SequenceRow = std::array<double, kSequenceFields.size()>;

/// Why a sequence cannot hold the pulses of this wire, or "" if it can.
inline std::string why_no_sequence(const Stream& stream) {
  const PulseColumns columns(stream);
  const std::optional<DeviceProfile> device = DeviceProfile::of(stream);
  if (device && !device->has_levels()) return "their device counts in microamps";
  if (device && (device->limits.max_simultaneous > 1 || device->limits.either_polarity != 0))
    return "their device gives simultaneous or anodic-first pulses";
  if (columns.has(pulse::kSecondWidth)) return "they have a shape of their own";
  for (const pulse::Field field : kSequenceColumns) {
    if (!columns.has(field)) return text("they have no column '", pulse::kNames[field], "'");
  }
  return "";
}

/// Turns a `pulses` wire into the toolbox's rows. A row has no time, but only the period until the
/// next pulse. That is rounded to the implant's tick of 0.2 us, so a long sequence drifts against
/// its sound.
class SequenceRows {
 public:
  /// `name` is for the message if a sequence cannot hold the pulses.
  SequenceRows(const Stream& stream, const std::string& name)
      : pulses_(stream),
        slot_ticks_(slot_ticks(stream)),
        pause_us_(DeviceProfile::or_nucleus(stream).limits.min_pause_us) {
    if (const std::string reason = why_no_sequence(stream); !reason.empty()) {
      fail(name,
           "a sequence holds one biphasic pulse at a time, in current levels, and cannot hold ",
           "these, since ", reason, "; save them as .csv, .mat or .npy");
    }
  }

  /// A row is complete only with the next pulse, or with `finish`.
  template <class Take>
  void push(InFrames slots, Take&& take) {
    for (std::size_t n = 0; n < slots.frames(); ++n) {
      const auto slot = slots.frame(n);
      if (pulses_.has_pulse(slot)) {
        const double offset_us = 1e6 * pulses_.offset_s(slot);
        finish(take, offset_us);
        SequenceRow& row = waiting_.emplace();
        for (std::size_t i = 0; i < kSequenceColumns.size(); ++i)
          row[i] = pulses_.value(slot, kSequenceColumns[i]);
        slots_since_ = 0;
        offset_us_ = offset_us;
      }
      slots_since_ += 1;
    }
  }

  template <class Take>
  void finish(Take&& take, double next_offset_us = 0) {
    if (!waiting_) return;
    const double ticks = slots_since_ * slot_ticks_ + kTicksPerUs * (next_offset_us - offset_us_);
    // The end of the wire must not cut short a last pulse that comes late in its slot.
    const auto& [electrode, mode, level, width_us, gap_us, period_us] = *waiting_;
    const double least = kTicksPerUs * (2 * width_us + gap_us + pause_us_);
    waiting_->back() = std::round(std::max(ticks, least)) / kTicksPerUs;
    take(*waiting_);
    waiting_.reset();
  }

 private:
  static constexpr double kTicksPerUs = 5;

  /// Keeps the toolbox's order of operations, so that a period between two ticks rounds alike.
  static double slot_ticks(const Stream& stream) {
    const double pulses = std::clamp(std::round(stream.fact(facts::kPulsesPerFrame, 1)), 1.0, 1e6);
    const double frame_rate_hz = (stream.rate / Ratio(static_cast<std::int64_t>(pulses))).value();
    return 1e6 * kTicksPerUs / (frame_rate_hz * pulses);
  }

  PulseColumns pulses_;
  double slot_ticks_, pause_us_;
  double slots_since_ = 0, offset_us_ = 0;
  std::optional<SequenceRow> waiting_;
};

}  // namespace tonotope
