#pragma once

#include <string>
#include <tonotope/core/expand.hpp>
#include <vector>

namespace tonotope {

/// The parameters of the graph that another names under `accepts`. One parameter file can then
/// serve many graphs, although each uses only some of its keys.
class AcceptedKeys {
 public:
  /// With no name, there are no keys.
  AcceptedKeys(const Library& library, const Value& name);

  const std::vector<std::string>& names() const { return keys_; }
  bool contains(const std::string& key) const;
  /// Refuses a value that would be refused by a graph that does use the key.
  void check(const Settings::Entry& entry) const;

 private:
  const Library& library_;
  std::shared_ptr<const GraphFile> graph_;
  std::vector<std::string> keys_;
};

}  // namespace tonotope
