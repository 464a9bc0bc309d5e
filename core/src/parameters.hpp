#pragma once

#include <map>
#include <string>
#include <tonotope/core/accepted_keys.hpp>
#include <vector>

#include "setting_trace.hpp"

namespace tonotope {

using SettingList = std::vector<Settings::Entry>;

/// The parameters of one use of a graph file: the whole graph, or a subgraph in it.
struct GraphParameters {
  int depth = 0;  ///< 0 for the whole graph
  /// The values given from outside: by settings, by the keys of the node that uses this graph, or
  /// by a parent that exposes it.
  std::map<std::string, Value> offered = {};
  std::map<std::string, Value> own = {};              ///< those that `$name` can stand for
  std::map<std::string, SettingList> for_nodes = {};  ///< settings by path, for each node
  std::vector<FlatGraph::Parameter> listed = {};      ///< its own, and those lifted by `expose`
  const GraphFile* file = nullptr;                    ///< set by `open`
  Value accepts = {};  ///< the file's, or that of a subgraph that it exposes
};

/// Decides the value of every parameter, and fills in each `$name`.
class ParameterResolver {
 public:
  ParameterResolver(const Library& library, SettingTrace& trace, Errors* errors)
      : library_(library), trace_(trace), errors_(errors) {}

  /// Hands out the given settings, and gives the graph's own parameters their values.
  /// `prefix` is the path of the graph, for messages.
  void open(GraphParameters& graph, const GraphFile& file, const SettingList& given,
            const std::string& prefix);
  /// Refuses a setting that matches no parameter or node. Call it after the graph is expanded.
  void close(const GraphParameters& graph, const SettingList& given, const std::string& prefix);

  Value evaluate(const GraphParameters& graph, Value written);
  /// Whether a `when` or `only_if` leaves its node out.
  bool is_off(const GraphParameters& graph, const GraphFile::Node& node, const Value& condition);
  /// A node's own keys but one that is `left_out`, and then the settings that reach it by its name.
  SettingList settings_of(const GraphParameters& graph, const GraphFile::Node& node,
                          const std::string& name, const std::string& left_out);
  /// The checked value of each parameter of a node's type. `path` is the node's, for errors.
  std::vector<Argument> arguments_for(const NodeType& type, const Value& node,
                                      const std::string& path, const SettingList& given);

 private:
  Value evaluate_setting(const GraphParameters& graph, const Value& name, const Value& written);
  void add_argument(const NodeType& type, const Settings::Entry& entry,
                    std::map<std::string, Value>& values);
  void keep_stronger(Value& kept, const Value& value);
  void count_against_limit(const Value& value);

  const Library& library_;
  SettingTrace& trace_;
  Errors* errors_;
  std::map<std::string, AcceptedKeys> accepted_;  // read only if a setting needs them
  std::size_t value_count_ = 0;
};

/// Names each `after` node after its wire, with dashes for dots. A repeated name gets a number.
std::vector<std::string> after_names(const GraphFile& file);

}  // namespace tonotope
