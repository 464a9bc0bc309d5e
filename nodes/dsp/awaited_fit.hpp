#pragma once

#include <tonotope/kit.hpp>

namespace tonotope::dsp {

/// What a strategy may know of a fit that follows it, for a map in one unit.
struct AwaitedFit {
  static constexpr Fact kFact{
      "awaited_fit",
      "For current levels and then for microamps: 1 if T was given, and 1 if C will be fitted."};

  bool has_t = false, fits_c = false;

  static AwaitedFit of(const Stream& stream, bool in_microamps) {
    const auto found = stream.facts.find(kFact);
    if (found == stream.facts.end()) return {};
    const std::size_t first = in_microamps ? 2 : 0;
    return {found->second.at(first) != 0, found->second.at(first + 1) != 0};
  }
};

}  // namespace tonotope::dsp
