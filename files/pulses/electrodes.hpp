#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <tonotope/listener_map.hpp>
#include <tonotope/pulses.hpp>
#include <vector>

namespace tonotope {

/// The rows of an electrodogram, from the apex to the base, and how tall each pulse stands in its
/// row.
class Electrodes {
 public:
  static constexpr double kHeightAtT = 0.06;

  struct Row {
    int electrode;
    double centre_hz;  ///< 0 if unknown
    double t, c;       ///< in levels or microamps
  };
  struct Stem {
    std::size_t row;
    float height;  ///< 0 for no pulse; a pulse at T is still seen, and one at C has 1
  };

  /// Pulses that carry no map get a row for each electrode of their device, or else 22 rows or
  /// more, and the range of levels that occur.
  explicit Electrodes(const Stream& pulses);

  const std::vector<Row>& rows() const { return rows_; }
  bool in_microamps() const { return in_microamps_; }
  /// Whether a row's `t` is the listener's threshold, and its `c` the comfortable level.
  bool starts_at_t() const { return map_ && !map_->is_steered(); }
  bool has_map() const { return map_.has_value(); }

  Stem stem(std::span<const float> slot) const {
    const float strength =
        std::abs(columns_.value(slot, in_microamps_ ? pulse::kCurrent : pulse::kLevel));
    const auto row =
        std::ranges::find(rows_, columns_.value(slot, pulse::kElectrode),
                          [](const Row& r) { return static_cast<float>(r.electrode); });
    if (row == rows_.end() || !(strength > 0)) return {0, 0};
    const double share =
        row->c > row->t ? std::clamp((strength - row->t) / (row->c - row->t), 0.0, 1.0) : 1;
    return {static_cast<std::size_t>(row - rows_.begin()),
            static_cast<float>(kHeightAtT + (1 - kHeightAtT) * share)};
  }

 private:
  PulseColumns columns_;
  std::optional<ListenerMap> map_;
  bool in_microamps_;
  std::vector<Row> rows_;
};

}  // namespace tonotope
