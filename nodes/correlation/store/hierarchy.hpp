#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "correlation/store/store.hpp"

namespace tonotope {

/// Module 1 for long windows: running correlations at whole lags, summed over aligned blocks of
/// 2^m units, so that a window takes few terms. Each level keeps only its newest blocks. Old sound
/// thus survives in ever coarser sums, the paper's "perpetual statistics", in memory that grows
/// with the logarithm of the duration.
class Hierarchy {
 public:
  static constexpr std::int64_t kUnit = 64;  ///< samples in the smallest block
  static constexpr std::int64_t kKept = 16;  ///< blocks on each level

  struct Lags {
    std::size_t a, b;  ///< the channels
    std::int64_t first;
    std::size_t count;
  };
  /// Samples from `from` up to `to`.
  struct Span {
    std::int64_t from, to;
  };

  Hierarchy(Lags lags, std::int64_t longest_window);

  /// Sums what has come into the store, which must still keep all since the last update.
  void update(Store& store);
  /// The correlations over a span. An end that is too old for the store snaps to a block's
  /// boundary, so it returns the span that it really covers.
  Span slice(Store& store, Span wanted, std::span<double> out);

 private:
  std::span<double> block(std::size_t level, std::int64_t index);
  bool has(std::size_t level, std::int64_t index) const;
  /// The nearest boundary of the finest blocks that are still kept there, in units.
  std::int64_t snapped(std::int64_t sample) const;
  void add_from_store(Store& store, Span span, std::span<double> out);

  Lags lags_;
  std::size_t levels_ = 1;
  std::int64_t units_ = 0;
  std::vector<double> sums_, scratch_;
};

}  // namespace tonotope
