#pragma once

#include <memory>
#include <string>
#include <tonotope/core/registry.hpp>
#include <tonotope/core/value.hpp>
#include <vector>

namespace tonotope {

/// The checked value of one parameter of one node.
struct Argument {
  Value value;         ///< as written, or the default; none if it was left out
  bool given = false;  ///< by a graph or a setting, so not the node's default
  std::vector<double> numbers = {};
  std::filesystem::path file = {};  ///< the file that the value names, if any
  std::vector<std::vector<double>> entry_numbers =
      {};                                        ///< for each entry of a map; none for a text
  std::shared_ptr<const std::string> text = {};  ///< of a table that the node parses
};

/// Checks a value against its declaration, and fails where the value was written.
Argument check_argument(const NodeType::Parameter& parameter, Value value);

/// None if it has no default.
Value default_of(const NodeType::Parameter& parameter);

/// What a parameter takes, such as "a number from 0 to 1".
std::string describe_values(const NodeType::Parameter& parameter);

}  // namespace tonotope
