#include <algorithm>
#include <map>
#include <set>
#include <tonotope/core/remarks.hpp>

namespace tonotope {
namespace {

using Setting = FlatGraph::Setting;

/// Finds out, for each setting, why it changes nothing in one plan.
class SettingAudit {
 public:
  SettingAudit(const FlatGraph& graph, const Plan& plan, const std::vector<std::size_t>& also_used)
      : graph_(graph), steps_(graph.nodes.size()), also_used_(also_used) {
    for (const Plan::Step& step : plan.steps) steps_[step.node] = &step;
    for (std::size_t i = 0; i < graph.settings.size(); ++i) {
      const Setting& setting = graph.settings[i];
      if (setting.source != Setting::Source::kGraphFile) last_of_path_[setting.path] = i;
      if (acts(setting)) acting_.emplace(setting.value.label, setting.value.yaml());
    }
  }

  /// The reason, or "" if the setting acts or is meant not to.
  std::string why_idle(std::size_t index) const {
    const Setting& setting = graph_.settings[index];
    if (acts(setting)) return "";
    if (setting.source == Setting::Source::kGraphFile) return why_idle_in_graph(setting);
    if (const std::size_t last = last_of_path_.at(setting.path); last != index) {
      // Overriding a value of a parameter file is normal, so it gets no remark.
      if (setting.source == Setting::Source::kParameterFile) return "";
      return text(graph_.settings[last].place.str(), " takes its place");
    }
    if (std::string reason = why_ignored(setting); !reason.empty()) return reason;
    if (!setting.uses.empty()) return "only nodes that this run does not need use it";
    if (!setting.unreached.empty()) return text("'", setting.unreached, "' is switched off");
    if (setting.is_passed_on && !setting.is_spare) return "another setting takes its place";
    return kReachesNoNode;
  }

 private:
  static constexpr const char* kReachesNoNode = "it reaches no node of this graph";

  bool is_ignored(const Setting::Use& use) const {
    const Plan::Step* step = steps_[use.node];
    return step != nullptr && use.parameter &&
           std::ranges::count(step->ignored, *use.parameter) > 0;
  }

  bool acts(const Setting& setting) const {
    return setting.switches_off || std::ranges::any_of(setting.uses, [&](const Setting::Use& use) {
             if (steps_[use.node] == nullptr) return std::ranges::count(also_used_, use.node) > 0;
             return !is_ignored(use);
           });
  }

  std::string why_ignored(const Setting& setting) const {
    for (const Setting::Use& use : setting.uses) {
      if (!is_ignored(use)) continue;
      const FlatGraph::Node& node = graph_.nodes[use.node];
      return text("'", node.path, "' (", node.type->name,
                  ") has no use for it with these settings and inputs");
    }
    return "";
  }

  /// A value in a graph file may serve other runs than this one, so it gets a remark only if no run
  /// could use it.
  std::string why_idle_in_graph(const Setting& setting) const {
    if (setting.uses.empty()) {
      const bool may_act = setting.is_passed_on || !setting.unreached.empty();
      return may_act && !setting.is_spare ? "" : kReachesNoNode;
    }
    // A resolved graph spells out every default, and repeats a map's values at each node.
    const auto is_wasted = [&](const Setting::Use& use) {
      if (!is_ignored(use)) return false;
      const NodeType::Parameter& declared = graph_.nodes[use.node].type->parameters[*use.parameter];
      return setting.value.yaml() != check_argument(declared, {}).value.yaml();
    };
    const bool acts_elsewhere = acting_.contains({setting.value.label, setting.value.yaml()});
    return !acts_elsewhere && std::ranges::all_of(setting.uses, is_wasted) ? why_ignored(setting)
                                                                           : "";
  }

  const FlatGraph& graph_;
  std::vector<const Plan::Step*> steps_;  // for each node; null if it is not run
  const std::vector<std::size_t>& also_used_;
  std::map<std::string, std::size_t> last_of_path_;
  std::set<std::pair<std::string, std::string>> acting_;  // names and values
};

/// A parameter file gets one note for all its keys, since it may serve many graphs.
void add_idle_settings(const FlatGraph& graph, const SettingAudit& audit,
                       std::vector<Remark>& remarks) {
  std::map<std::pair<std::string, std::string>, std::vector<const Setting*>> by_file_and_reason;
  for (std::size_t i = 0; i < graph.settings.size(); ++i) {
    const Setting& setting = graph.settings[i];
    const std::string reason = audit.why_idle(i);
    if (reason.empty()) continue;
    if (setting.source == Setting::Source::kParameterFile) {
      by_file_and_reason[{*setting.place.source, reason}].push_back(&setting);
      continue;
    }
    const std::string node =
        setting.uses.empty() ? "" : graph.nodes[setting.uses.front().node].blamed_path();
    remarks.push_back(Remark::at(Severity::kWarning, setting.place,
                                 text("'", setting.path, "' has no effect: ", reason), node));
  }
  for (const auto& [file_and_reason, settings] : by_file_and_reason) {
    const auto& [file, reason] = file_and_reason;
    std::vector<std::string> keys;
    for (const Setting* setting : settings) keys.push_back(setting->path);
    remarks.push_back({Severity::kNote,
                       text(file, ": ", keys.size() > 1 ? "each of '" : "'", join(keys, "', '"),
                            "' has no effect: ", reason),
                       settings.front()->place});
  }
}

/// Catches a stage that was added to a graph, but not wired into the next one.
void add_loose_nodes(const FlatGraph& graph, const Plan& plan, std::vector<Remark>& remarks) {
  std::vector<FlatGraph::WireId> ends = plan.requested;
  for (const FlatGraph::Output& output : graph.outputs) ends.push_back(output.wire);
  const std::vector<bool> feeds = graph.nodes_behind(ends);
  std::set<std::string> settled;
  for (std::size_t n = 0; n < feeds.size(); ++n) {
    if (feeds[n]) settled.insert(graph.nodes[n].user_path);
  }
  for (const FlatGraph::Node& node : graph.nodes) {
    // Names with a slash are those of resolved graphs and of the runner's own probes.
    const bool is_users = !node.user_path.empty() && node.user_path.find('/') == std::string::npos;
    const bool is_outermost = node.user_path.find('.') == std::string::npos;
    if (!is_users || !is_outermost || !settled.insert(node.user_path).second) continue;
    remarks.push_back(Remark::at(
        Severity::kNote, node.user_place,
        text("'", node.user_path, "' feeds no output, so it has no effect"), node.user_path));
  }
}

}  // namespace

std::vector<Remark> remarks_on(const FlatGraph& graph, const Plan& plan,
                               const std::vector<std::size_t>& also_used) {
  std::vector<Remark> remarks = graph.remarks;
  for (const Plan::Step& step : plan.steps)
    remarks.insert(remarks.end(), step.warnings.begin(), step.warnings.end());
  if (graph.is_whole) {
    add_idle_settings(graph, SettingAudit(graph, plan, also_used), remarks);
    add_loose_nodes(graph, plan, remarks);
  }
  std::set<std::string> said;
  std::erase_if(remarks, [&](const Remark& remark) { return !said.insert(remark.message).second; });
  return remarks;
}

void log_remarks(const FlatGraph& graph, const Plan& plan,
                 const std::vector<std::size_t>& also_used) {
  log_each(remarks_on(graph, plan, also_used));
}

void log_remarks(const FlatGraph& graph) { log_remarks(graph, Plan{}, graph.all_nodes()); }

}  // namespace tonotope
