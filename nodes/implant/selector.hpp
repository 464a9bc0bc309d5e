#pragma once

#include <algorithm>
#include <tonotope/kit.hpp>

#include "dsp/depth.hpp"

namespace tonotope {

/// What the selectors share: their ports, how many channels they keep, and hysteresis.
class Selector {
 public:
  static void declare_shared(Declaration& node) {
    node.input("envelopes").kind("envelopes");
    node.input("depth").kind("values").optional().about(
        "Scales the bonus, from 0 to 1, for all channels or for each.");
    node.input("link")
        .kind("envelopes")
        .optional()
        .about("Added to the envelopes for ranking, so that two ears keep the same channels.");
    node.output("envelopes").kind("envelopes").about("0 where a channel was not kept.");
    node.output("selection")
        .kind("selection")
        .about("The numbers of the kept channels, from 1, rising.");
    node.integer("count").range(1, 4096).about(
        "How many are kept; without this 8, or all if there are fewer.");
    node.number("bonus_db", 0)
        .range(0, 60)
        .unit("dB")
        .about("Hysteresis: the last frame's channels rank this much higher.");
  }

  explicit Selector(Setup& setup)
      : scores_(setup.real_in().width()),
        kept_(setup.has("count") ? setup.count("count") : std::min<std::size_t>(8, scores_.size())),
        extra_(static_cast<float>(from_db(setup.number("bonus_db")) - 1)) {
    if (count() > scores_.size())
      refuse("count", "expected at most the number of channels, ", scores_.size(), ", but found ",
             count());
    dsp::check_one_or_each(setup, 1, scores_.size());
    if (setup.wired(2) && setup.real_in(2).width() != scores_.size()) {
      refuse("electrodes band_edges_hz", "linked ears need as many channels, not ", scores_.size(),
             " and ", setup.in(2).width());
    }
    setup.out(1).holds("selection", std::vector<Column>(count()));
  }

 protected:
  std::size_t count() const { return kept_.size(); }
  bool has_hysteresis() const { return extra_ > 0; }

  /// Calls `choose(scores, values, out, kept)` for each frame, with the bonus in the scores.
  template <class Choose>
  void choose_each(const Block& block, Choose&& choose) {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto values = block.in().frame(n);
      std::ranges::copy(values, scores_.begin());
      if (block.in(2))
        std::ranges::transform(values, block.in(2).frame(n), scores_.begin(), std::plus{});
      for (const float number : kept_) {
        if (number < 1) continue;
        const auto c = static_cast<std::size_t>(static_cast<int>(number) - 1);
        scores_[c] *= 1 + extra_ * dsp::depth_in(block.in(1), n, c);
      }
      choose(scores_, values, block.out(0).frame(n), kept_);
      std::ranges::copy(kept_, block.out(1).frame(n).begin());
    }
  }

 private:
  Buffer scores_, kept_;
  float extra_;
};

}  // namespace tonotope
