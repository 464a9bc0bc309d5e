#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <tonotope/kit/block.hpp>
#include <tonotope/listener_map.hpp>
#include <tonotope/pulses.hpp>
#include <vector>

#include "files/pulses/column_ranges.hpp"

namespace tonotope {

/// Refuses pulses that their device profile forbids, or that are not balanced in charge. Any node
/// may have worked on a `pulses` wire, so each pulse passes through this on its way to a file or to
/// Python.
class PulseCheck {
 public:
  /// `name` is for messages. With `against_map`, the pulses must also keep to the electrodes and
  /// the highest levels of the map that the stream carries.
  PulseCheck(const Stream& pulses, std::string name, bool against_map = true);

  /// Takes the next slots of the wire.
  void check(InFrames slots);

 private:
  using Slot = std::span<const float>;

  struct Range {
    pulse::Field field;
    float least, most;
    bool is_whole;
  };
  struct Contact {
    float most_level, most_current_ua;  ///< below 0 for an electrode that the map does not have
    std::int64_t last_pulse = -1;
  };
  /// What a slot holds, apart from its shape.
  struct Row {
    float electrode, level, current_ua, offset_s;
  };
  /// The pulse before the one in hand.
  struct Previous {
    std::int64_t number = 0, slot = 0;
    double offset_s = -kLargestValue;
    int electrodes = 0;
  };

  void keep_within(const ListenerMap& map);
  void check_slowly(InFrames slots);
  void check_ranges(Slot slot) const;
  void check_shape(const PulseShape& shape) const;
  void take_shape(const PulseShape& shape);
  /// For a row whose values are within their ranges.
  void check_row(Row row, Previous& previous);
  void check_level(Row row, const Contact& contact) const;
  void check_time(double offset_s, Previous& previous) const;
  void expect(Range range, float value) const;
  template <class... Parts>
  [[noreturn, gnu::cold, gnu::noinline]] void refuse(Parts... cause) const;

  Stream stream_;
  std::string name_;
  PulseColumns columns_;
  bool names_device_ = false, has_usual_columns_, checks_levels_ = false;
  DeviceProfile::Limits limits_;
  std::vector<Range> ranges_;
  ColumnRanges usual_ranges_;                          // those, and the previous pulse's shape
  std::vector<Contact> contacts_;                      // by electrode
  std::array<std::array<float, 3>, 256> microamps_{};  // by level, for each possible law
  double slot_s_;

  std::int64_t slot_ = 0;
  Previous previous_;
  PulseShape shape_{};  // of the previous pulse
  double needs_s_ = 0;  // from its start until the next may start
};

}  // namespace tonotope
