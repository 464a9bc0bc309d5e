#include "files/pulses/file_currents.hpp"

#include <algorithm>
#include <tonotope/listener_map.hpp>

namespace tonotope {
namespace {

/// A whole level if the current is that of one, and otherwise a fraction.
double level_of(double current_ua, CurrentLaw law) {
  constexpr double kRounding = 0.05;  // of a level, which is a step of about 2%
  if (current_ua <= law.level_0_ua) return 0;
  const double exact = law.level_at(current_ua);
  return std::abs(exact - std::round(exact)) < kRounding ? std::round(exact) : exact;
}

}  // namespace

FileCurrents::FileCurrents(const PulseList& pulses, const Stream& wire)
    : pulses_(pulses), laws_(possible_laws(wire)) {
  const std::optional<DeviceProfile> device = DeviceProfile::of(wire);
  const std::optional<ListenerMap> map = ListenerMap::of(wire);
  const bool map_has_levels = map && !map->in_microamps();
  const bool has_no_scale = device && !device->has_levels() && !map_has_levels;
  if (!pulses.has(pulse::kCurrent)) {
    if (has_no_scale && map)
      fail(pulses.name(), "this device has no current levels; give current_ua");
    lacking_ = Lacking::kCurrents;
  } else if (has_no_scale) {
    lacking_ = Lacking::kScale;
  } else if (pulses.survey().lacks_levels && !device && !map_has_levels) {
    // Levels would pass these off as a Nucleus implant's, whose electrodes count the other way.
    lacking_ = Lacking::kDevice;
  } else if (pulses.survey().lacks_levels || !pulses.has(pulse::kLevel)) {
    lacking_ = Lacking::kLevels;
  }
}

bool FileCurrents::has(pulse::Field field) const {
  if (field == pulse::kLevel) return lacking_ != Lacking::kDevice;
  return field == pulse::kCurrent || pulses_.has(field);
}

void FileCurrents::complete(TimedPulse& row) const {
  float& level = row.values[pulse::kLevel];
  float& current_ua = row.values[pulse::kCurrent];
  if (lacking_ == Lacking::kCurrents) current_ua = static_cast<float>(laws_[0].current_at(level));
  if (lacking_ == Lacking::kLevels)
    level = static_cast<float>(level_of(std::abs(current_ua), laws_[0]));
}

void FileCurrents::see(const TimedPulse& row) {
  const double level = row.values[pulse::kLevel], size_ua = std::abs(row.values[pulse::kCurrent]);
  if (level > 0) least_level_ = std::min(least_level_, level);
  most_level_ = std::max(most_level_, level);
  most_ua_ = std::max(most_ua_, size_ua);
  most_electrode_ = std::max<double>(most_electrode_, row.values[pulse::kElectrode]);
  if (lacking_ == Lacking::kLevels && size_ua > 0 && level == 0) ++too_weak_;
  const auto agrees = [&](CurrentLaw law) {
    constexpr double kTolerance = 0.01, kRoundingUa = 0.5;
    return std::abs(law.current_at(level) - size_ua) <= kTolerance * size_ua + kRoundingUa;
  };
  if (lacking_ == Lacking::kNothing && !first_unlawful_ && std::ranges::none_of(laws_, agrees))
    first_unlawful_ = row;
}

void FileCurrents::attach_ranges(Stream& wire) const {
  wire.facts[facts::kLeastLevel] = {std::min(least_level_, most_level_)};
  wire.facts[facts::kMostLevel] = {most_level_};
  wire.facts[facts::kMostCurrent] = {most_ua_};
  wire.facts[facts::kMostElectrode] = {most_electrode_};
}

void FileCurrents::remark(std::vector<Remark>& remarks) const {
  if (const auto& row = first_unlawful_) {
    remarks.push_back(
        {Severity::kWarning, text(pulses_.place_of(*row), ": level ", row->values[pulse::kLevel],
                                  " does not give ", row->values[pulse::kCurrent],
                                  " uA; vocoders and pictures go by current_level, so delete that ",
                                  "column if you changed current_ua")});
  }
  if (too_weak_ > 0) {
    remarks.push_back(
        {Severity::kWarning,
         text(pulses_.name(), ": ", too_weak_, " pulses are weaker than the lowest level, ",
              text<3>(laws_[0].current_at(1)), " uA, so vocoders and pictures omit them")});
  }
}

}  // namespace tonotope
