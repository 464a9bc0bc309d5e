#pragma once

#include <optional>
#include <tonotope/core/expand.hpp>

namespace tonotope {

/// Follows each value that the user gave while a graph is expanded, into `FlatGraph::settings`.
class SettingTrace {
 public:
  using Setting = FlatGraph::Setting;

  explicit SettingTrace(FlatGraph& graph) : graph_(graph) {}

  /// Starts to follow a value. Its copies are recognised by their `origin`.
  Value follow(const std::string& path, const Place& place, Value value, Setting::Source source);
  /// Starts to follow each of the settings that a whole graph is given.
  std::vector<Settings::Entry> follow(const Settings& settings);

  void passed_on(const Value& value);
  void switched_off_by(const Value& value);
  void spare(const Value& value);
  void used_by(const Value& value, std::size_t node, std::optional<std::size_t> parameter = {});
  /// The nodes from `first` on are about to be dropped, because `path` is switched off.
  void drop_nodes(std::size_t first, const std::string& path);

  /// The setting that made a node part of the graph, or null.
  const Setting* switched_on_by(std::optional<std::size_t> node) const;

  /// Refuses a setting for a parameter that the graph declares but never uses.
  void refuse_unused(const Library& library, Errors* errors);

 private:
  /// Calls `visit` with the setting of a value, and with those of the items in it.
  template <class Visit>
  void for_settings_in(const Value& value, const Visit& visit);

  FlatGraph& graph_;
  std::vector<std::vector<std::size_t>> settings_of_node_;
};

}  // namespace tonotope
