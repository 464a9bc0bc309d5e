#pragma once

#include <tonotope/kit.hpp>

namespace tonotope {

/// Speech peaks this far above its level, and a tone saturates this far below the speech that does.
inline constexpr double kSpeechCrestDb = 11;
inline constexpr double kToneBelowSpeechDb = 6;

inline void declare_c_db_spl(Declaration& node) {
  node.number("c_db_spl", 65)
      .range(0, 140)
      .unit("dB SPL")
      .about("The level of speech that just reaches the C levels.");
}

}  // namespace tonotope
