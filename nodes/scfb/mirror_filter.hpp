#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <tonotope/kit/block.hpp>

namespace tonotope {

/// Takes the negative frequencies out of one complex column. A band that reaches half the rate
/// goes on into them, where each tone has a mirror image that would beat with it.
///
/// This is an elliptic half-band filter, made of two chains of all-passes and shifted up by a
/// quarter of the rate. Up to 98.7% of half the rate, a tone keeps its size and its image loses
/// 54 dB.
class MirrorFilter {
 public:
  explicit MirrorFilter(std::size_t column) : column_(column) {}

  /// The group delay in frames, at a frequency in radians a frame.
  static double delay_at(double angle) {
    double both_chains = 1;  // the second starts a frame late
    for (const Lanes& section : kSections) {
      for (const double a : {section[0], section[2]})
        both_chains += 2 * (1 - a * a) / std::norm(1.0 - a * std::polar(1.0, 2 * angle));
    }
    return both_chains / 2;
  }

  void process(OutFrames bands) {
    // Local copies stay in registers.
    State older = older_, newer = newer_;
    float last_re = last_re_, last_im = last_im_;
    for (std::size_t n = 0; n < bands.frames(); ++n) {
      float* value = &bands.frame(n)[2 * column_];
      State now{Lanes{value[0], value[1], last_re, last_im}};
      last_re = value[0];
      last_im = value[1];
      for (std::size_t s = 0; s < kSections.size(); ++s)
        now[s + 1] = kSections[s] * (now[s] + older[s + 1]) - older[s];
      older = newer;
      newer = now;
      const Lanes& ends = now.back();  // the first chain, plus i times the second
      value[0] = (ends[0] - ends[3]) / 2;
      value[1] = (ends[1] + ends[2]) / 2;
    }
    older_ = older;
    newer_ = newer;
    last_re_ = last_re;
    last_im_ = last_im;
  }

 private:
  /// The real and imaginary part in the first chain, and then in the second.
  using Lanes = float __attribute__((vector_size(4 * sizeof(float))));
  /// Each is the a of (a - z^-2) / (1 - a z^-2).
  static constexpr std::array<Lanes, 3> kSections{
      Lanes{0.11665227F, 0.11665227F, 0.37455654F, 0.37455654F},
      Lanes{0.62348940F, 0.62348940F, 0.79764273F, 0.79764273F},
      Lanes{0.90423904F, 0.90423904F, 0.97187362F, 0.97187362F},
  };
  /// One frame's input, and what each section made of it.
  using State = std::array<Lanes, kSections.size() + 1>;

  std::size_t column_;
  State older_{}, newer_{};
  float last_re_ = 0, last_im_ = 0;
};

}  // namespace tonotope
