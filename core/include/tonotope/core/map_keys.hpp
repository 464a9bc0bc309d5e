/// Only for programs that were written against release 0.2. Tonotope itself uses AcceptedKeys.
#pragma once

#include <algorithm>
#include <tonotope/core/accepted_keys.hpp>

namespace tonotope {

struct MapKeys : AcceptedKeys {
  explicit MapKeys(const Library& library) : AcceptedKeys(library, Value::of("parts/map")) {}

  static bool are_taken_by(const std::vector<std::string>& parameters) {
    return std::ranges::count(parameters, "t_levels") > 0;
  }
};

}  // namespace tonotope
