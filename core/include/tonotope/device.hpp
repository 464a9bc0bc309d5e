/// What an implant can do. The `device` node reads it from a profile, and it flows down the wires.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <optional>
#include <tonotope/stream.hpp>
#include <vector>

namespace tonotope {

/// The length of the cochlea that all places refer to.
inline constexpr double kCochleaMm = 35;
inline constexpr double kHighestCurrentLevel = 255;

/// How an implant's chip turns current levels into microamps. The steps are even in dB.
struct CurrentLaw {
  double level_0_ua, level_255_ua;
  bool level_0_is_off = true;  ///< if so, level 0 gives no current

  /// The law that a stream's pulses were made with, or else its device's, or else the CIC4's.
  static CurrentLaw of(const Stream& stream);

  void attach_to(Stream& stream) const {
    stream.facts[facts::kCurrentLaw] = {level_0_ua, level_255_ua, level_0_is_off ? 1.0 : 0.0};
  }

  double current_at(double level) const {
    if (level_0_is_off && !(level > 0)) return 0;
    return level_0_ua * std::pow(level_255_ua / level_0_ua, level / kHighestCurrentLevel);
  }
  /// The inverse, which is not rounded.
  double level_at(double current_ua) const {
    return kHighestCurrentLevel * std::log(current_ua / level_0_ua) /
           std::log(level_255_ua / level_0_ua);
  }
  /// It is above 255 if the current lies beyond the scale.
  double nearest_level(double current_ua) const {
    return current_ua > 0 ? std::max(0.0, std::round(level_at(current_ua))) : 0;
  }
  /// The highest level whose current, as the float on a wire, does not exceed a ceiling.
  double highest_level(double ceiling_ua) const {
    const double level = std::min(nearest_level(ceiling_ua), kHighestCurrentLevel);
    const bool exceeds = static_cast<float>(current_at(level)) > static_cast<float>(ceiling_ua);
    return exceeds && level > 0 ? level - 1 : level;
  }

  friend bool operator==(const CurrentLaw&, const CurrentLaw&) = default;
};

/// The chips of Nucleus implants.
inline constexpr CurrentLaw kCic4{17.5, 1750, true}, kCic3{10, 1750, false};

struct DeviceProfile {
  /// In this order, these are the fact `device_limits`. New members go at the end.
  struct Limits {
    double min_phase_us, max_phase_us;
    double min_gap_us, max_gap_us;
    double min_pause_us;  ///< from the end of a pulse to the start of the next
    double max_current_ua;
    double max_simultaneous;  ///< electrodes at one instant
    double max_phases;
    double asymmetric;        ///< 1 if a pulse's phases may differ in current
    double either_polarity;   ///< 1 if a pulse may start with its anodic phase
    double level_0_ua;        ///< where the scale of current levels starts; 0 if there is none
    double level_255_ua = 0;  ///< where it ends; 0 stands for `max_current_ua`

    friend bool operator==(const Limits&, const Limits&) = default;
  };

  Limits limits;
  std::vector<double> places_mm;  ///< from the base, electrode 1 first

  /// None if no `device` node lies before this stream.
  static std::optional<DeviceProfile> of(const Stream& stream) {
    const std::vector<double> given = stream.fact_list(facts::kDeviceLimits),
                              places_mm = stream.fact_list(facts::kPlaces);
    if (given.size() < kRequiredLimits || places_mm.empty()) return std::nullopt;
    LimitNumbers numbers{};
    std::copy_n(given.begin(), std::min(given.size(), numbers.size()), numbers.begin());
    return DeviceProfile{std::bit_cast<Limits>(numbers), places_mm};
  }

  /// The same, but pulses that name no profile are taken to be for devices/nucleus.
  static DeviceProfile or_nucleus(const Stream& stream) {
    if (const std::optional<DeviceProfile> named = of(stream)) return *named;
    constexpr int kElectrodes = 22;
    constexpr double kBasalMm = 7, kSpacingMm = 0.9;
    DeviceProfile nucleus{{.min_phase_us = 25,
                           .max_phase_us = 400,
                           .min_gap_us = 7,
                           .max_gap_us = 1000,
                           .min_pause_us = 12,
                           .max_current_ua = kCic4.level_255_ua,
                           .max_simultaneous = 1,
                           .max_phases = 2,
                           .asymmetric = 0,
                           .either_polarity = 0,
                           .level_0_ua = kCic4.level_0_ua,
                           .level_255_ua = kCic4.level_255_ua},
                          {}};
    for (int e = 0; e < kElectrodes; ++e) nucleus.places_mm.push_back(kBasalMm + kSpacingMm * e);
    return nucleus;
  }

  void attach_to(Stream& stream) const {
    const auto numbers = std::bit_cast<LimitNumbers>(limits);
    stream.facts[facts::kDeviceLimits].assign(numbers.begin(), numbers.end());
    stream.facts[facts::kPlaces] = places_mm;
  }

  std::size_t array_size() const { return places_mm.size(); }
  bool is_numbered_from_apex() const { return places_mm.front() > places_mm.back(); }
  bool has_levels() const { return limits.level_0_ua > 0; }

  /// The numbers of the `count` most apical electrodes, from the apex to the base.
  std::vector<double> apical_electrodes(std::size_t count) const {
    std::vector<double> electrodes;
    for (std::size_t i = 0; i < count; ++i)
      electrodes.push_back(static_cast<double>(is_numbered_from_apex() ? i + 1 : array_size() - i));
    return electrodes;
  }

  /// The profile's own law, or the CIC4's if it has no levels. Pulses may have been made for
  /// another chip, so read them with `CurrentLaw::of`.
  CurrentLaw law() const {
    if (!has_levels()) return kCic4;
    return {limits.level_0_ua,
            limits.level_255_ua > 0 ? limits.level_255_ua : limits.max_current_ua};
  }
  double current_at(double level) const { return law().current_at(level); }
  double level_at(double current_ua) const { return law().level_at(current_ua); }

  /// The ceiling, or the end of the scale of levels if that is lower.
  double largest_current_ua() const {
    return has_levels() ? std::min(limits.max_current_ua, law().level_255_ua)
                        : limits.max_current_ua;
  }

 private:
  using LimitNumbers = std::array<double, sizeof(Limits) / sizeof(double)>;
  /// A plugin that was built with release 0.2 writes no more than these.
  static constexpr std::size_t kRequiredLimits = 11;
};

inline CurrentLaw CurrentLaw::of(const Stream& stream) {
  const std::vector<double> law = stream.fact_list(facts::kCurrentLaw);
  if (law.size() < 3) return DeviceProfile::or_nucleus(stream).law();
  return {law[0], law[1], law[2] != 0};
}

}  // namespace tonotope
