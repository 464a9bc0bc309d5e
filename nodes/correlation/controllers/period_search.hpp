#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "correlation/combinations/taps.hpp"

namespace tonotope {

/// Finds the one or two periods whose cancellation leaves the least of a sound.
class PeriodSearch {
 public:
  /// `second` is 0 for one period. `residual` is the power left, over what noise would leave.
  struct Periods {
    double first = 0, second = 0, residual = 1;
  };

  /// In samples.
  PeriodSearch(std::size_t window, double shortest, double longest);

  /// Samples that a search needs on either side of its centre.
  std::size_t reach() const;
  /// Centres the searches on a time. Returns false in silence.
  bool look_at(Store& store, double centre);

  Periods one();
  /// Tries all pairs of whole periods.
  Periods two_jointly();
  /// Finds one period, cancels it, searches the rest, and swaps; three rounds.
  Periods two_in_turn();

 private:
  double residual(Periods periods, std::span<double> left);
  /// The best whole period, with another cancelled unless that is 0.
  double best_whole_period(double cancelled);
  void refine(Periods& periods, int steps = 3);
  /// Multiples of a period cancel as well as it does, so this takes the shortest that serves.
  Periods settled(Periods periods);

  std::size_t window_, least_, most_;
  double shortest_, longest_;
  Store* store_ = nullptr;
  double centre_ = 0, energy_ = 0;
  Combiner combiner_;
  std::vector<double> table_, signal_, slice_, energies_;
  std::array<std::vector<double>, 3> left_;
};

}  // namespace tonotope
