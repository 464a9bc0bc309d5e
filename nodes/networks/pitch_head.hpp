#pragma once

#include <span>
#include <tonotope/kit.hpp>

#include "dsp/evidence_layout.hpp"
#include "dsp/f0.hpp"
#include "dsp/kernels/dense.hpp"
#include "dsp/kernels/peaks.hpp"

namespace tonotope {

/// From log probabilities that lack a constant, the probability of those from `first` up to `last`.
inline float probability_of(std::span<const float> scores, std::size_t first, std::size_t last) {
  const float most = dsp::largest(scores.data(), scores.size());
  const auto odds = [&](std::size_t from, std::size_t to) {
    return dsp::sum_of_odds(scores.data() + from, to - from, most);
  };
  const float inside = odds(first, last);
  return inside / (inside + odds(0, first) + odds(last, scores.size()));
}

/// A tracker's network has several heads, which score the candidates for different instants. This
/// is the head that delay_s allows, cut to the candidates that cover min_hz to max_hz.
struct PitchHead : dsp::EvidenceLayout {
  static void declare(Declaration& node, const char* about_voicing, const char* about_delay) {
    node.output("salience")
        .kind("salience")
        .about("Log probabilities, but for a constant; all 0 in silence.");
    node.output("voicing").kind("values").about(about_voicing);
    dsp::F0Range::declare(node, {50, 1000}, 46, 1100);
    node.number("delay_s", 0.035).range(0, 10).unit("s").about(about_delay);
  }

  /// `ages_s` has, in rising order, how long before the end of the windows each head's instant
  /// lies. This describes the node's outputs too.
  PitchHead(Setup& setup, std::span<const double> ages_s) {
    const std::vector<Column> columns = choose_candidates(dsp::F0Range::of(setup));
    const double oldest_s = setup.number("delay_s") - kResamplingS + kRoundingS;
    if (oldest_s < ages_s[0])
      refuse("delay_s", "expected at least ", ages_s[0] + kResamplingS,
             " s; only the large model can be sooner");
    while (index + 1 < ages_s.size() && ages_s[index + 1] <= oldest_s) ++index;
    const double lag = (ages_s[index] - kShortCentreS) * setup.in().rate_hz();
    setup.out(0).holds("salience", columns).lags(lag);
    setup.out(1).holds("values", {{"voicing"}}).lags(lag);
  }

  /// Writes frame `n` from the scores of all candidates. The second input is the long window.
  void write(const Block& block, std::size_t n, std::span<const float> scores,
             float voicing) const {
    if (is_silent(block.in(1).frame(n).data())) {
      std::ranges::fill(block.out(0).frame(n), 0.0F);
      block.out(1)[n] = 0;
    } else {
      std::copy_n(&scores[first], count, block.out(0).frame(n).data());
      block.out(1)[n] = voicing;
    }
  }

  std::size_t index = 0;
  std::size_t first = 0, count = 0;  ///< of the candidates within the range

  /// The part of delay_s that is left for the resampler.
  static constexpr double kResamplingS = 0.00225;

 private:
  static constexpr double kRoundingS = 1e-8;

  std::vector<Column> choose_candidates(dsp::F0Range range) {
    const auto place = [](double f0_hz) { return kPerOctave * std::log2(f0_hz / hz(kPerOctave)); };
    first = static_cast<std::size_t>(place(range.min_hz));
    std::vector<Column> columns;
    for (std::size_t c = first; c < kCandidates && static_cast<double>(c) < place(range.max_hz) + 1;
         ++c) {
      const auto at = static_cast<double>(c + kPerOctave);
      columns.push_back({"", hz(at - 0.5), hz(at), hz(at + 0.5)});
    }
    count = columns.size();
    return columns;
  }
};

}  // namespace tonotope
