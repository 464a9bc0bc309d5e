#pragma once

#include <cmath>
#include <tonotope/kit.hpp>

#include "correlation/combinations/taps.hpp"

namespace tonotope {

/// A node's taps, from its parameter or from its second input.
class TapSource {
 public:
  static void declare(Declaration& node) {
    node.aligns();
    node.input("audio").kind("audio");
    node.input("taps")
        .reads(facts::kTapChannels)
        .reads(facts::kTapReach)
        .kind("taps")
        .optional()
        .at_output()
        .about("Taps that change, as from a cancelling-taps node.");
    node.table("taps", "channel shift_s weight")
        .range(-1000, 1000)
        .about(
            "Fixed taps. Each adds a channel, counted from 1, as it is shift_s later, times its "
            "weight.");
  }

  explicit TapSource(const Setup& setup)
      : rate_hz_(setup.real_in().rate_hz()), channels_(setup.in().width()) {
    if (setup.wired(1) == setup.has("taps"))
      refuse("taps", "expected either the parameter or the input 'taps'");
    const std::vector<double> rows = setup.numbers("taps");
    for (std::size_t i = 0; i < rows.size(); i += 3) {
      if (rows[i] < 1 || rows[i] > static_cast<double>(channels_) ||
          rows[i] != std::floor(rows[i])) {
        refuse("taps", "there is no channel ", rows[i], " among ", channels_);
      }
      if (std::abs(rows[i + 1]) > 1)
        refuse("taps", "expected shifts of at most 1 s, but found ", rows[i + 1]);
      taps_.push_back({static_cast<std::size_t>(rows[i]) - 1, rows[i + 1] * rate_hz_, rows[i + 2]});
      reach_ = std::max(reach_, std::abs(taps_.back().shift));
    }
    if (!setup.wired(1)) return;
    const Stream& wire = setup.real_in(1);
    if (wire.fact(facts::kTapChannels, 1) > static_cast<double>(channels_))
      refuse("", "the taps need more channels than the sound has");
    taps_.resize(wire.width() / 3);
    reach_ = wire.fact(facts::kTapReach, 0.02) * rate_hz_;
  }

  /// The largest shift, in samples.
  std::size_t reach() const { return static_cast<std::size_t>(std::ceil(reach_)); }

  Taps at(const Block& block, std::size_t frame) {
    for (std::size_t i = 0; block.in(1) && i < taps_.size(); ++i) {
      const float* row = &block.in(1).frame(frame)[3 * i];
      const auto channel =
          static_cast<std::size_t>(std::clamp(row[0], 1.0F, static_cast<float>(channels_)));
      taps_[i] = {channel - 1, std::clamp(row[1] * rate_hz_, -reach_, reach_),
                  std::clamp(row[2], -1000.0F, 1000.0F)};
    }
    return taps_;
  }

 private:
  double rate_hz_, reach_ = 0;
  std::size_t channels_;
  std::vector<LagTap> taps_;
};

}  // namespace tonotope
