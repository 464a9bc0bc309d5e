#pragma once

#include <span>
#include <tonotope/kit.hpp>
#include <tonotope/pulses.hpp>
#include <vector>

#include "dsp/framer.hpp"

namespace tonotope::nerve {

/// Gathers the slots of simultaneous pulses. Those may follow the first by up to a cycle, so a node
/// that uses this must wait for `ahead()` slots.
class WholePulses {
 public:
  using Slot = std::span<const float>;

  static void declare(Port& input) {
    input.reads(facts::kPlaces)
        .reads(facts::kDeviceLimits)
        .reads(facts::kPulsesPerFrame)
        .reads(facts::kMostCurrent)
        .kind("pulses");
  }

  explicit WholePulses(const Stream& pulses)
      : columns_(pulses),
        clock_(pulses),
        law_(CurrentLaw::of(pulses)),
        floats_(pulses.floats()),
        slot_s_(1 / pulses.rate_hz()),
        ahead_(slots_ahead(pulses)),
        history_(ahead_, floats_) {
    if (pulses.is_complex || !columns_.has(pulse::kElectrode) ||
        !(columns_.has(pulse::kCurrent) || columns_.has(pulse::kLevel)))
      refuse("", "expected the columns electrode, and current_ua or current_level");
    together_.reserve(ahead_ + 1);
  }

  std::size_t ahead() const { return ahead_; }
  const PulseColumns& columns() const { return columns_; }

  float current_ua(Slot slot) const {
    if (columns_.has(pulse::kCurrent)) return columns_.value(slot, pulse::kCurrent);
    const double level =
        std::min<double>(columns_.value(slot, pulse::kLevel), kHighestCurrentLevel);
    return static_cast<float>(law_.current_at(level));
  }
  float width_us(Slot slot) const { return columns_.value(slot, pulse::kWidth, kUsualWidthUs); }

  /// Calls `visit(slot, time_s, together)` for each slot that is due. Where a pulse starts,
  /// `together` has all its slots; elsewhere it is empty.
  template <class Visit>
  void push(const Block& block, Visit&& visit) {
    history_.push(
        block.in().data(), block.in().frames(),
        [&](const float* x, std::size_t done, std::size_t count) {
          for (std::size_t n = 0; n < count; ++n) {
            const std::int64_t index = block.position() + static_cast<std::int64_t>(done + n) -
                                       static_cast<std::int64_t>(ahead_);
            if (index < 0) continue;
            const Slot slot{x + n * floats_ - ahead_ * floats_, floats_};
            together_.clear();
            if (columns_.has_pulse(slot) && !clock_.advance(index, columns_.offset_s(slot)))
              gather(slot);
            visit(slot, clock_.time_s(), std::span<const Slot>(together_));
          }
        });
  }

 private:
  static constexpr float kUsualWidthUs = 25;

  static std::size_t slots_ahead(const Stream& pulses) {
    const std::optional<DeviceProfile> device = DeviceProfile::of(pulses);
    const double cycle = std::max(1.0, pulses.fact(facts::kPulsesPerFrame, 1));
    // The timed pulses of a file may wait for a slot, whatever the device.
    const bool keeps_to_device = device && !pulses.facts.contains(facts::kMostCurrent);
    const double most_together = keeps_to_device ? device->limits.max_simultaneous : cycle;
    return most_together > 1 ? static_cast<std::size_t>(cycle) - 1 : 0;
  }

  void gather(Slot first) {
    together_.push_back(first);
    for (std::size_t later = 1; later <= ahead_; ++later) {
      const Slot slot{first.data() + later * floats_, floats_};
      if (!columns_.has_pulse(slot)) continue;
      const double offset_s = columns_.offset_s(slot);
      const double between_s =
          static_cast<double>(later) * slot_s_ + offset_s - columns_.offset_s(first);
      if (!PulseClock::is_same_instant(between_s, offset_s)) return;
      together_.push_back(slot);
    }
  }

  PulseColumns columns_;
  PulseClock clock_;
  CurrentLaw law_;
  std::size_t floats_;
  double slot_s_;
  std::size_t ahead_;
  dsp::History history_;
  std::vector<Slot> together_;
};

}  // namespace tonotope::nerve
