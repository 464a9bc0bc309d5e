#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <tonotope/core/feed.hpp>
#include <tonotope/core/table.hpp>
#include <tonotope/pulses.hpp>
#include <vector>

namespace tonotope {

/// Pulses at any times, which are put into the equal slots of a `pulses` wire.
///
/// A slot holds one pulse, whose `offset_s` gives its exact time. Simultaneous pulses take the
/// slots that follow, with offsets below 0. So a picture shows them at their time, and a vocoder
/// finds them in their frame.
class TimedPulses {
 public:
  /// `rows` are described in pulse_rows.hpp, and may come in any order. A sequence has no times, so
  /// it needs the wire that it is for.
  TimedPulses(const Table& rows, std::string name, const Stream* wire = nullptr);

  /// A wire whose slots suit these pulses. It carries no map.
  Stream fitting_stream() const;
  /// The pulses on a wire. Columns that they lack are left out of it.
  Feed on(Stream wire) const;
  /// What the user should know about the currents.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  struct Pulse {
    double time_s;
    std::array<float, pulse::kFields> values;
    int line;  ///< in its file; 0 if that has no lines
    std::size_t index;
  };

  void read_rows(const Table& rows, const Stream* wire);
  void check(const Pulse& row) const;
  /// Whether a device without levels wrote them, which gives a column of zeros.
  bool is_in_microamps_only() const;
  void complete_currents(const Stream* wire);
  void sort_by_time();
  /// The commonest time between pulses on one electrode.
  double frame_s() const;
  /// The longest slot that leaves room for every pulse before the next is due.
  double longest_slot_s(double frame_s) const;
  float channel_of(const Pulse& row, const std::vector<double>& electrodes) const;
  std::string place_of(const Pulse& row) const;

  std::string name_;
  std::vector<Pulse> pulses_;
  std::array<bool, pulse::kFields> has_{};
  std::vector<std::string> warnings_;
};

}  // namespace tonotope
