#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <tonotope/pulse_file.hpp>
#include <tonotope/pulses.hpp>
#include <utility>
#include <vector>

#include "files/common/table_pieces.hpp"

namespace tonotope {

/// Times that differ by less are the same. A sequence's periods are rounded by up to this much.
inline constexpr double kSameTimeS = 0.1001e-6;
inline constexpr std::size_t kMostFileElectrode = 1000;
/// How many pulses show the rhythm of a long file.
inline constexpr std::size_t kSampledPulses = 500'000;

inline bool is_on_grid(double time_s, double slot_s, double allowed_s = kSameTimeS) {
  return std::abs(time_s - slot_s * std::round(time_s / slot_s)) <= allowed_s;
}

/// What sets phases of this width and gap apart from a Nucleus implant's.
Foreign foreign_phases(std::optional<double> width_us, std::optional<double> gap_us);

struct TimedPulse {
  double time_s;
  std::array<float, pulse::kFields> values;
  int line;  ///< in its file; 0 if that has no lines
  std::size_t index;

  std::size_t electrode() const { return static_cast<std::size_t>(values[pulse::kElectrode]); }
};

/// Tells how long ago each pulse's electrode last had one.
class ElectrodeIntervals {
 public:
  /// Infinite for an electrode's first pulse.
  double before(const TimedPulse& pulse) {
    return pulse.time_s - std::exchange(last_s_[pulse.electrode()], pulse.time_s);
  }

 private:
  std::vector<double> last_s_ =
      std::vector(kMostFileElectrode + 1, -std::numeric_limits<double>::infinity());
};

/// The checked pulses of a table, in order of time. They are held in memory only if the table has
/// them in another order.
class PulseList {
 public:
  /// What one pass through the pulses shows.
  struct Survey {
    std::size_t count = 0;
    double first_s = 0, last_s = 0;
    double most_together = 1;  ///< pulses at one instant
    /// The least time from one instant to the next, for each pulse of the former.
    double least_room_s = std::numeric_limits<double>::infinity();
    bool has_opposite_currents = false;  ///< at one instant, as in a focused pulse
    /// Whether an implant without levels wrote them, which gives a column of zeros.
    bool lacks_levels = false;
    Foreign foreign = Foreign::kNo;
  };

  class Cursor {
   public:
    /// The list must outlive this.
    explicit Cursor(const PulseList& list) : list_(&list), rows_(list.rows_) {}
    /// Returns false at the end.
    bool next(TimedPulse& pulse);

   private:
    void read_row(const double* cells, TimedPulse& pulse);

    const PulseList* list_;
    TablePieces::Cursor rows_;
    std::size_t index_ = 0;
    double slots_ = 0;          // since the start of a sequence
    int periods_off_grid_ = 0;  // since the last pulse that started with a slot
  };

  /// `rows` are described in pulse_rows.hpp. A sequence has no times, so its periods are counted in
  /// the slots of `clock`, from that wire's start.
  PulseList(TablePieces rows, std::string name, const Stream& clock);

  const std::string& name() const { return name_; }
  bool has(pulse::Field field) const { return columns_[field].has_value(); }
  bool has_times() const { return !has_periods_; }
  const Survey& survey() const { return survey_; }
  std::string place_of(const TimedPulse& pulse) const;

  /// Visits the first `most` pulses.
  template <class Visit>
  void for_each(Visit&& visit, std::size_t most = std::numeric_limits<std::size_t>::max()) const {
    Cursor cursor(*this);
    TimedPulse pulse{};
    for (std::size_t n = 0; n < most && cursor.next(pulse); ++n) visit(pulse);
  }

 private:
  void check(const TimedPulse& row) const;
  Foreign foreign_form(const TimedPulse& row) const;
  /// Returns false as soon as a pulse is out of order.
  bool take_survey();
  void sort_in_memory();

  TablePieces rows_;
  std::string name_;
  bool has_periods_;
  std::array<std::optional<std::size_t>, pulse::kFields> columns_;
  std::size_t timing_column_ = 0;
  double start_s_, slot_s_;  // of a sequence's clock
  std::vector<TimedPulse> sorted_;
  Survey survey_;
};

}  // namespace tonotope
