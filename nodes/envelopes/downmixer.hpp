#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <span>
#include <tonotope/buffer.hpp>
#include <tonotope/kit/units.hpp>
#include <utility>
#include <vector>

#include "dsp/kernels/demodulate.hpp"
#include "envelopes/decimation.hpp"

namespace tonotope {

/// Shifts a signal down by a running phase for each channel, and keeps the recent results.
class Downmixer {
 public:
  /// Keeps at least `history` rows, with one for every `decimation.factor()` samples.
  Downmixer(std::size_t channels, std::size_t history, const Decimation& decimation)
      : decimation_(decimation),
        mask_(std::bit_ceil(history + (decimation.factor() > 1 ? dsp::kGatherRows : 0)) - 1) {
    for (std::size_t c = 0; c < channels; c += dsp::kMixGroup)
      groups_.push_back({Buffer((mask_ + 1) * dsp::kMixRow), mask_ + 1});
  }

  std::size_t groups() const { return groups_.size(); }
  /// The samples taken so far.
  std::size_t position() const { return position_; }
  /// The rows that are complete.
  std::size_t rows() const { return position_ / decimation_.factor(); }
  dsp::RowRing ring(std::size_t group) { return {groups_[group].rows.data(), mask_}; }

  /// From now on, channel c advances by `cycles(c)` a sample. Only the first `active` are mixed.
  template <class Cycles>
  void tune(std::size_t active, Cycles&& cycles) {
    catch_up();
    active_ = (active + dsp::kMixGroup - 1) / dsp::kMixGroup;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      for (std::size_t i = 0; i < dsp::kMixGroup; ++i)
        groups_[g].cycles[i] = cycles(g * dsp::kMixGroup + i);
      if (g < active_) set_row(groups_[g].cycles, groups_[g].steps);
    }
    set_phasors();
  }

  void push(const float* x, std::size_t count) {
    while (count > 0) {
      const std::size_t piece = std::min(count, kTrusted - elapsed_);
      if (decimation_.factor() > 1) {
        gather(x, piece);
      } else {
        for (std::size_t g = 0; g < groups_.size(); ++g) mix(groups_[g], g < active_, x, piece);
      }
      x += piece;
      count -= piece;
      position_ += piece;
      elapsed_ += piece;
      if (elapsed_ < kTrusted) continue;
      catch_up();
      set_phasors();
    }
  }

 private:
  /// Samples for which single-precision phasors are turned, before the true phases renew them.
  static constexpr std::size_t kTrusted = 64;

  using Angles = std::array<double, dsp::kMixGroup>;  // in cycles
  using Row = std::array<float, dsp::kMixRow>;
  struct Group {
    Buffer rows;
    std::size_t silent_rows;
    Angles phases{}, cycles{};
    Row phasors{}, before{}, steps{};
  };

  /// Without its whole turns, for an angle that is not far below 0.
  static double wrapped(double cycles) {
    const double half_up = cycles + 0.5;  // std::round would be a call, and stop vectorising
    return cycles - static_cast<double>(static_cast<int>(half_up));
  }

  static void set_row(const Angles& cycles, Row& row) {
    std::array<float, dsp::kMixGroup> radians{};
    std::ranges::transform(cycles, radians.begin(), [](double angle) {
      return static_cast<float>(kTwoPi * wrapped(angle));
    });
    dsp::phasors_of(radians.data(), row.data());
  }

  void catch_up() {
    const auto elapsed = static_cast<double>(std::exchange(elapsed_, 0));
    for (Group& group : groups_) {
      for (std::size_t i = 0; i < dsp::kMixGroup; ++i)
        group.phases[i] = wrapped(group.phases[i] + elapsed * group.cycles[i]);
    }
  }

  void set_phasors() {
    for (Group& group : std::span(groups_).first(active_)) {
      set_row(group.phases, group.phasors);
      for (std::size_t re = 0, im = dsp::kMixGroup; re < dsp::kMixGroup; ++re, ++im) {
        const Row &now = group.phasors, &step = group.steps;
        group.before[re] = now[re] * step[re] + now[im] * step[im];
        group.before[im] = now[im] * step[re] - now[re] * step[im];
      }
    }
  }

  void mix(Group& group, bool is_active, const float* x, std::size_t count) const {
    if (!is_active) return clear(group, position_, count);
    dsp::mix_down(x, count, group.phasors.data(), group.steps.data(), {group.rows.data(), mask_},
                  position_);
    group.silent_rows = 0;
  }

  void gather(const float* x, std::size_t count) {
    const std::size_t factor = decimation_.factor(), row = rows(), offset = position_ % factor;
    decimation_.share({x, count}, offset, shares_.data());
    const std::size_t completed = (offset + count) / factor;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      Group& group = groups_[g];
      if (g < active_) {
        dsp::mix_and_gather({shares_.data(), count, row, offset, factor}, group.phasors.data(),
                            group.before.data(), group.steps.data(), ring(g));
        group.silent_rows = 0;
      } else {
        clear(group, row + dsp::kGatherRows, completed);
      }
    }
  }

  /// Gives a group that is not mixed its new rows, until all are silent.
  void clear(Group& group, std::size_t first, std::size_t count) const {
    for (std::size_t n = 0; n < count && group.silent_rows <= mask_; ++n, ++group.silent_rows)
      std::fill_n(&group.rows[((first + n) & mask_) * dsp::kMixRow], dsp::kMixRow, 0.0F);
  }

  Decimation decimation_;
  std::size_t mask_, position_ = 0, elapsed_ = 0, active_ = 0;
  std::vector<Group> groups_;
  Buffer shares_{kTrusted * dsp::kGatherRows};
};

}  // namespace tonotope
