#pragma once

#include <string>
#include <tonotope/core/signal.hpp>
#include <vector>

namespace tonotope {

/// What one check expected and found.
struct Finding {
  Place place;
  bool holds = false;
  std::string text;
};

/// Makes every check of one entry under `expect`, on the signal of its wire.
std::vector<Finding> evaluate_expectation(const Value& expectation, const Signal& signal);

}  // namespace tonotope
