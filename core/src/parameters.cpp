#include "parameters.hpp"

#include <algorithm>
#include <tonotope/core/limits.hpp>

namespace tonotope {

namespace {

/// A misspelt word in `$name is word` would make it false for every setting.
void check_compared_words(const GraphFile& file, const Value& value) {
  for (const Value& item : value.items) check_compared_words(file, item);
  if (!value.scalar.starts_with('$')) return;
  const std::vector<std::string> words = split_words(value.scalar);
  if (words.size() != 3 || words[1] != "is") return;
  for (const auto& [name, fallback, about, choices] : file.parameters) {
    if (name.scalar != words[0].substr(1) || choices.empty()) continue;
    // A graph may offer fewer choices than its base compares with.
    const auto& source = value.place.source;
    const bool is_inherited = source && std::ranges::count(file.base_files, *source) > 0;
    if (is_inherited && source != name.place.source) return;
    if (std::ranges::count(choices, words[2]) == 0)
      fail(value.place, "'", words[0], "' is never '", words[2], "'; its choices are ",
           join(choices));
  }
}

}  // namespace

std::vector<std::string> after_names(const GraphFile& file) {
  std::vector<std::string> names;
  std::map<std::string, int> uses;
  for (const GraphFile::Node& after : file.afters) {
    std::string name = after.name.scalar;
    std::ranges::replace(name, '.', '-');
    ++uses[name];
    const int use = uses[name];
    names.push_back(use == 1 ? name : text(name, "-", use));
  }
  return names;
}

void ParameterResolver::open(GraphParameters& graph, const GraphFile& file,
                             const SettingList& given, const std::string& prefix) {
  graph.file = &file;
  graph.accepts = file.accepts;
  for (const auto& node : file.nodes) graph.for_nodes.try_emplace(node.name.scalar);
  for (const std::string& name : after_names(file)) graph.for_nodes.try_emplace("after." + name);
  constexpr std::string_view kAfter = "after.";
  for (const Settings::Entry& entry : given) {
    const Value meant = unaliased(Value::of(entry.path), file.aliases);
    const bool is_own = graph.for_nodes.contains(entry.path.substr(0, entry.path.find('.')));
    const std::string& path =
        meant && !is_own && entry.path.find('.') != std::string::npos ? meant.scalar : entry.path;
    const bool is_after = !file.afters.empty() && path.starts_with(kAfter);
    const std::size_t dot = path.find('.', is_after ? kAfter.size() : 0);
    if (dot == std::string::npos) {
      keep_stronger(graph.offered[path], entry.value);
      continue;
    }
    const std::string node = path.substr(0, dot);
    attempt(errors_, "", [&] {
      if (!graph.for_nodes.contains(node))
        fail(entry.place, "unknown node '", prefix, node, "'",
             suggest(node, names_of(graph.for_nodes)));
      graph.for_nodes[node].push_back({path.substr(dot + 1), entry.place, entry.value});
    });
  }
  for (const GraphFile::Parameter& declared : file.parameters) {
    Value& value = graph.offered[declared.name.scalar];
    attempt(errors_, "", [&] {
      if (!value) value = evaluate_setting(graph, declared.name, declared.fallback);
      if (value && !declared.choices.empty() &&
          std::ranges::count(declared.choices, value.word()) == 0)
        value.expected(text("one of ", join(declared.choices)));
    });
    graph.own[declared.name.scalar] = value;
    graph.listed.push_back({declared.name.scalar, value, declared.about, declared.choices});
  }
}

void ParameterResolver::close(const GraphParameters& graph, const SettingList& given,
                              const std::string& prefix) {
  const std::vector<std::string> known = names_of(graph.listed);
  for (const Settings::Entry& entry : given) {
    const bool is_for_a_node =
        entry.path.find('.') != std::string::npos && !graph.offered.contains(entry.path);
    if (is_for_a_node || std::ranges::count(known, entry.path) > 0) continue;
    attempt(errors_, prefix.substr(0, prefix.size() - 1), [&] {
      const AcceptedKeys& accepted =
          accepted_.try_emplace(graph.accepts.scalar, library_, graph.accepts).first->second;
      if (!accepted.contains(entry.path))
        fail(entry.place, "unknown parameter '", prefix, entry.path, "'",
             suggest(entry.path, known));
      accepted.check(entry);
    });
    trace_.spare(entry.value);
  }
}

Value ParameterResolver::evaluate(const GraphParameters& graph, Value written) {
  written.rank = -graph.depth;
  count_against_limit(written);
  if (graph.file != nullptr) check_compared_words(*graph.file, written);
  return substitute(written, [&](const Value& name) {
    const auto found = graph.own.find(name.scalar);
    if (found == graph.own.end()) {
      fail(name.place, "unknown parameter '$", name.scalar, "'",
           suggest(name.scalar, names_of(graph.own)));
    }
    count_against_limit(found->second);
    trace_.passed_on(found->second);
    return found->second;
  });
}

/// A default or a node's key in the user's own file is traced like a setting, so that they are told
/// if it has no effect.
Value ParameterResolver::evaluate_setting(const GraphParameters& graph, const Value& name,
                                          const Value& written) {
  Value value = evaluate(graph, written);
  if (!value || written.scalar.starts_with('$') || is_shipped(name.place)) return value;
  return trace_.follow(name.scalar, name.place, std::move(value),
                       FlatGraph::Setting::Source::kGraphFile);
}

bool ParameterResolver::is_off(const GraphParameters& graph, const GraphFile::Node& node,
                               const Value& condition) {
  if (!condition) return false;
  const Value value = evaluate(graph, condition);
  // A word switches a node on only if the node takes it too. Otherwise it is a misspelt flag.
  const auto takes = [&](const Value& key) {
    return key.scalar.starts_with('$') &&
           std::ranges::count(split_words(condition.scalar), key.scalar) > 0;
  };
  const bool is_taken = takes(node.graph) || std::ranges::any_of(node.settings.items, takes);
  const bool is_word = is_taken && value.is_scalar() && !parse_flag(value.scalar);
  const auto number = parse_number(value.scalar);
  const bool is_on = value && (number ? *number != 0 : value.is_list() || is_word || value.flag());
  if (!is_on) trace_.switched_off_by(value);
  return !is_on;
}

SettingList ParameterResolver::settings_of(const GraphParameters& graph,
                                           const GraphFile::Node& node, const std::string& name,
                                           const std::string& left_out) {
  SettingList given;
  for (std::size_t i = 0; i < node.settings.keys.size(); ++i) {
    const Value& key = node.settings.keys[i];
    if (key.scalar == left_out) continue;
    given.push_back({key.scalar, key.place, evaluate_setting(graph, key, node.settings.items[i])});
  }
  if (const auto found = graph.for_nodes.find(name); found != graph.for_nodes.end())
    given.insert(given.end(), found->second.begin(), found->second.end());
  return given;
}

void ParameterResolver::add_argument(const NodeType& type, const Settings::Entry& entry,
                                     std::map<std::string, Value>& values) {
  const auto& [path, place, value] = entry;
  // "with.a" sets one entry of the map "with".
  const std::string name = path.substr(0, path.find('.'));
  const auto declared = std::ranges::find(type.parameters, name, &NodeType::Parameter::name);
  if (declared == type.parameters.end() || (name != path && declared->type != TT_MAP)) {
    trace_.passed_on(value);  // so that it is not refused again, for reaching no node
    std::vector<std::string> known = names_of(type.parameters);
    if (value.rank <= 0) known.insert(known.end(), {"in", "when", "align"});
    fail(place, "'", type.name, "' has no parameter '", path, "'", suggest(path, known));
  }
  Value& kept = values[name];
  if (name == path) return keep_stronger(kept, value);
  if (!kept) kept = {.type = Value::Type::kMap, .place = place, .rank = value.rank, .label = name};
  const Value key = Value::of(path.substr(name.size() + 1), place);
  Value part = kept.expect_map()[key.scalar];
  keep_stronger(part, value);
  kept.set(key, part);
}

std::vector<Argument> ParameterResolver::arguments_for(const NodeType& type, const Value& node,
                                                       const std::string& path,
                                                       const SettingList& given) {
  std::map<std::string, Value> values;
  for (const Settings::Entry& entry : given)
    attempt(errors_, path, [&] { add_argument(type, entry, values); });
  std::vector<Argument> arguments;
  for (const auto& parameter : type.parameters) {
    const Value& value = values[parameter.name];
    Argument& argument = arguments.emplace_back(Argument{value});
    attempt(errors_, path, [&] {
      if (parameter.required && !value)
        fail(node.place, "'", node.scalar, "' needs '", parameter.name,
             "': ", describe_values(parameter));
      argument = check_argument(parameter, value);
    });
  }
  return arguments;
}

/// Of two values for one parameter, the one with the higher rank wins.
void ParameterResolver::keep_stronger(Value& kept, const Value& value) {
  if (!value) return;
  const bool wins = !kept || value.rank > kept.rank;
  trace_.passed_on(wins ? kept : value);
  if (wins) kept = value;
}

void ParameterResolver::count_against_limit(const Value& value) {
  value_count_ += value.size();
  if (value_count_ > limits::kYamlValues)
    fail(value.place, "more than the limit of ", limits::kYamlValues, " values in the graph");
}

}  // namespace tonotope
