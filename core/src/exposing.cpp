#include "exposing.hpp"

#include <algorithm>

namespace tonotope {
namespace {

using Reaches = std::vector<FlatGraph::Parameter::Reach>;

template <class Parameters>
auto find_parameter(Parameters& parameters, const std::string& name) {
  return std::ranges::find(parameters, name, &FlatGraph::Parameter::name);
}

/// The names of the parameters that a value refers to, as in "$a or $b".
std::vector<std::string> referred_names(const Value& written) {
  std::vector<std::string> names;
  if (!written.scalar.starts_with('$')) return names;
  for (const std::string& word : split_words(written.scalar)) {
    if (word.starts_with('$')) names.push_back(word.substr(1));
  }
  return names;
}

void add_reaches(const Value& written, Reaches reaches, GraphParameters& graph) {
  for (const std::string& name : referred_names(written)) {
    const auto parameter = find_parameter(graph.listed, name);
    if (parameter != graph.listed.end())
      parameter->reaches.insert(parameter->reaches.end(), reaches.begin(), reaches.end());
  }
  if (written.items.empty()) return;
  for (auto& reach : reaches) reach.declared = nullptr;
  for (const Value& item : written.items) add_reaches(item, reaches, graph);
}

void merge_parameter(const FlatGraph::Parameter& inner, const GraphFile::Node& node,
                     GraphParameters& graph) {
  const auto same = find_parameter(graph.listed, inner.name);
  if (same == graph.listed.end()) return graph.listed.push_back(inner);
  const auto is_inner_default = [&](const Value& value) {
    return value && value.rank < -graph.depth;
  };
  const Value &first = same->value, &second = inner.value;
  if (is_inner_default(first) && is_inner_default(second) && first.yaml() != second.yaml()) {
    fail(node.name.place, "'", inner.name, "' is exposed with two defaults, ", first.yaml(),
         " and ", second.yaml(), "; declare it under 'params' to choose one");
  }
  if (same->about.empty()) same->about = inner.about;
  if (same->choices.empty()) same->choices = inner.choices;
  same->reaches.insert(same->reaches.end(), inner.reaches.begin(), inner.reaches.end());
}

/// A parameter that chooses a subgraph is not for that subgraph, which would then include itself.
bool passes_between(const GraphFile::Node& node, const std::string& name) {
  return node.exposes(name) && std::ranges::count(referred_names(node.graph), name) == 0;
}

}  // namespace

std::map<std::string, Value> offered_to(const GraphFile::Node& node, const GraphParameters& graph) {
  std::map<std::string, Value> offered;
  if (!node.expose) return offered;
  for (const auto& [name, value] : graph.offered) {
    if (passes_between(node, name)) offered.emplace(name, value);
  }
  return offered;
}

ParameterList parameters_of(const NodeType& type, const GraphFile::Node& node,
                            const std::string& path, const std::map<std::string, Value>& offered,
                            int depth) {
  ParameterList parameters;
  for (const NodeType::Parameter& declared : type.parameters) {
    const Value& written = node.settings[declared.name];
    const bool is_fixed = !written || (written.is_scalar() && !written.scalar.starts_with('$'));
    if (!node.expose && is_fixed) continue;  // no parameter of the graph reaches it
    const auto given = offered.find(declared.name);
    Value value = given != offered.end() ? given->second : Value{};
    if (!value) {
      value = default_of(declared);
      value.rank = -(depth + 1);
    }
    parameters.push_back({declared.name, value, "", {}, {{path, declared.name, &declared}}});
  }
  return parameters;
}

void lift(const ParameterList& inner, const GraphFile::Node& node, const std::string& path,
          GraphParameters& graph) {
  for (const Value& name : node.exposed.items) {
    if (find_parameter(inner, name.word()) == inner.end()) {
      fail(name.place, "'", node.name.scalar, "' has no parameter '", name.scalar, "' to expose",
           suggest(name.scalar, names_of(inner)));
    }
  }
  for (const FlatGraph::Parameter& parameter : inner) {
    if (passes_between(node, parameter.name)) merge_parameter(parameter, node, graph);
    if (const Value& written = node.settings[parameter.name])
      add_reaches(written, parameter.reaches, graph);
  }
  for (const auto& [key, written] : {std::pair{"type", &node.type},
                                     {"graph", &node.graph},
                                     {"in", &node.in},
                                     {"when", &node.when},
                                     {"only_if", &node.only_if},
                                     {"align", &node.align}}) {
    if (*written) add_reaches(*written, {{path, key}}, graph);
  }
}

}  // namespace tonotope
