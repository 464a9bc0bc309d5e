#include "setting_trace.hpp"

#include <tonotope/core/accepted_keys.hpp>

namespace tonotope {

template <class Visit>
void SettingTrace::for_settings_in(const Value& value, const Visit& visit) {
  if (value.origin > 0) visit(graph_.settings[value.origin - 1]);
  for (const Value& item : value.items) for_settings_in(item, visit);
}

Value SettingTrace::follow(const std::string& path, const Place& place, Value value,
                           Setting::Source source) {
  value.origin = graph_.settings.size() + 1;
  graph_.settings.push_back({path, value, place, source});
  return value;
}

std::vector<Settings::Entry> SettingTrace::follow(const Settings& settings) {
  std::vector<Settings::Entry> entries = settings.entries();
  for (auto& [path, place, value] : entries) {
    const bool is_in_file = place.line > 0;
    value = follow(path, place, value,
                   is_in_file ? Setting::Source::kParameterFile : Setting::Source::kArgument);
  }
  return entries;
}

void SettingTrace::passed_on(const Value& value) {
  for_settings_in(value, [](Setting& setting) { setting.is_passed_on = true; });
}

void SettingTrace::switched_off_by(const Value& value) {
  for_settings_in(value, [](Setting& setting) { setting.switches_off = true; });
}

void SettingTrace::spare(const Value& value) {
  for_settings_in(value, [](Setting& setting) { setting.is_spare = true; });
}

void SettingTrace::used_by(const Value& value, std::size_t node,
                           std::optional<std::size_t> parameter) {
  for_settings_in(value, [&](Setting& setting) {
    setting.uses.push_back({node, parameter});
    if (settings_of_node_.size() <= node) settings_of_node_.resize(node + 1);
    settings_of_node_[node].push_back(setting.value.origin - 1);
  });
}

void SettingTrace::drop_nodes(std::size_t first, const std::string& path) {
  for (; settings_of_node_.size() > first; settings_of_node_.pop_back()) {
    for (const std::size_t index : settings_of_node_.back()) {
      Setting& setting = graph_.settings[index];
      std::erase_if(setting.uses, [&](const Setting::Use& use) { return use.node >= first; });
      setting.unreached = path;
    }
  }
}

const SettingTrace::Setting* SettingTrace::switched_on_by(std::optional<std::size_t> node) const {
  for (const Setting& setting : graph_.settings) {
    for (const Setting::Use& use : setting.uses) {
      if (use.node == node && !use.parameter) return &setting;
    }
  }
  return nullptr;
}

void SettingTrace::refuse_unused(const Library& library, Errors* errors) {
  for (Setting& setting : graph_.settings) {
    const bool may_act = !setting.uses.empty() || setting.switches_off || setting.is_passed_on ||
                         !setting.unreached.empty();
    if (may_act || setting.is_spare || setting.source == Setting::Source::kGraphFile) continue;
    const std::string key = setting.path.substr(setting.path.rfind('.') + 1);
    setting.is_spare = attempt(errors, "", [&] {
      const AcceptedKeys accepted(library, graph_.accepts);
      if (!accepted.contains(key)) {
        fail(setting.place, "'", setting.path,
             "' reaches no node: the graph declares it, but has no '$", key, "'");
      }
      accepted.check({key, setting.place, setting.value});
    });
  }
}

}  // namespace tonotope
