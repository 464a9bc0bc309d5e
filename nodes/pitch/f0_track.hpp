#pragma once

#include <string>
#include <tonotope/core/log.hpp>
#include <vector>

namespace tonotope {

/// F0 over time, as a user gave it.
struct F0Track {
  struct Row {
    double time_s, hz;  ///< 0 Hz is unvoiced
  };

  std::string name;  ///< for messages
  std::vector<Row> rows = {};

  template <class... Parts>
  void remark(Severity severity, const Parts&... words) const {
    log(Remark::at(severity, Place::of(name), text(words...)));
  }
  bool has_unvoiced_rows() const;
  /// Whether the rows lie so far apart that their times are hardly seconds.
  bool seems_in_milliseconds() const;
  /// Some tools list only the voiced frames. Puts unvoiced rows at the edges of the gaps that
  /// this leaves, and warns of a gap that may or may not be a pause.
  void mark_pauses();
};

}  // namespace tonotope
