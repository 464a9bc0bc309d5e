#pragma once

#include <map>
#include <string>
#include <tonotope/core/value.hpp>

namespace tonotope {

/// A MAP file of the CCi-MOBILE research platform. It is a MATLAB script, of which only the
/// assignments of numbers, texts and tables to MAP.Left and MAP.Right are read. Nothing is
/// executed.
class CciMap {
 public:
  CciMap(const std::string& script, const std::string& name);

  /// `side` is "left" or "right".
  bool has(const std::string& side) const { return sides_.contains(side); }
  /// One side as a parameter file; with "", the left if there is one. Logs what it cannot honour.
  Value settings(std::string side) const;

 private:
  void assign(const std::string& target, Value value);

  std::string name_;
  std::map<std::string, Value> sides_;  // each a map of fields, by their names in lower case
  std::vector<std::string> unread_;     // lines that are no such assignment
};

}  // namespace tonotope
