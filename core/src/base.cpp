// Merging a graph with the base that it starts from.
#include "base.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace tonotope {
namespace {

template <class Entries>
auto find_named(Entries& entries, const std::string& name) {
  return std::ranges::find(entries, name, [](const auto& entry) { return entry.name.scalar; });
}

bool has_node(const GraphFile& graph, const std::string& name) {
  return find_named(graph.nodes, name) != graph.nodes.end();
}

/// An entry replaces the base's of the same name, in its place. The others are added at the end.
template <class Entry>
std::vector<Entry> merged(std::vector<Entry> base, const std::vector<Entry>& entries) {
  std::map<std::string, std::size_t> index;
  for (std::size_t i = 0; i < base.size(); ++i) index[base[i].name.scalar] = i;
  for (const Entry& entry : entries) {
    if (const auto same = index.find(entry.name.scalar); same != index.end()) {
      base[same->second] = entry;
    } else {
      base.push_back(entry);
    }
  }
  return base;
}

Value merged(Value base, const Value& map) {
  for (std::size_t i = 0; i < map.keys.size(); ++i) base.set(map.keys[i], map.items[i]);
  return base;
}

/// Replaces the aliases among some names of wires. Returns whether there was one.
bool unalias(Value& wires, const Value& aliases) {
  bool has_alias = false;
  for (Value& item : wires.items) has_alias |= unalias(item, aliases);
  std::vector<std::string> words = split_words(wires.scalar);
  for (std::string& word : words) {
    const Value path = unaliased(Value::of(word), aliases);
    if (path) word = path.scalar;
    has_alias |= static_cast<bool>(path);
  }
  wires.scalar = join(words, " ");
  return has_alias;
}

bool unalias(GraphFile& graph, const Value& aliases) {
  bool has_alias = false;
  for (auto* nodes : {&graph.nodes, &graph.afters}) {
    for (GraphFile::Node& node : *nodes) {
      has_alias |= unalias(node.in, aliases);
      has_alias |= unalias(node.after, aliases);
    }
  }
  for (GraphFile::Output& output : graph.outputs) has_alias |= unalias(output.wire, aliases);
  return has_alias;
}

/// A graph that uses its base's aliases does not know the names that they stand for. So a node of
/// its own that bears such a name is a new one, and the base's node must make way.
void rename_nodes_in_the_way(GraphFile& base, GraphFile graph) {
  if (!unalias(graph, base.aliases)) return;
  Value renames;
  for (GraphFile::Node& node : base.nodes) {
    const bool is_aliased =
        std::ranges::count(base.aliases.items, node.name.scalar, &Value::scalar) > 0;
    if (!is_aliased || !has_node(graph, node.name.scalar)) continue;
    const Value old_name =
        std::exchange(node.name, Value::of("base-" + node.name.scalar, node.name.place));
    renames.set(old_name, node.name);
  }
  unalias(base, renames);
  unalias(base.aliases, renames);
}

/// A node that bears an alias replaces the nodes that the alias and its parts stand for. Their
/// names then stand for its wires.
void give_aliases_to_nodes(GraphFile& base, const GraphFile& graph) {
  const Value aliases = std::exchange(base.aliases, {});
  for (std::size_t i = 0; i < aliases.keys.size(); ++i) {
    const Value &alias = aliases.keys[i], &path = aliases.items[i];
    const std::string head = alias.scalar.substr(0, alias.scalar.find('.'));
    const auto replaced = find_named(base.nodes, path.scalar);
    if (!has_node(graph, head)) {
      base.aliases.set(alias, path);
    } else if (replaced != base.nodes.end()) {
      base.aliases.set(path, alias);
      if (has_node(base, head)) {
        base.nodes.erase(replaced);
      } else {
        replaced->name.scalar = head;  // the new node gets its place in the order
      }
    }
  }
}

/// Without a node to use it, a parameter that a closed base lacks can only be misspelt.
void refuse_new_parameters(const GraphFile& base, const GraphFile& graph) {
  const Value& closed = base.declared["closed"];
  if (!closed || !closed.flag() || !graph.nodes.empty() || !graph.afters.empty()) return;
  const std::vector<std::string> known = names_of(base.parameters);
  for (const GraphFile::Parameter& parameter : graph.parameters) {
    const std::string& name = parameter.name.scalar;
    const auto takes_it = [&](const auto& other) { return other.fallback.scalar == "$" + name; };
    if (std::ranges::count(known, name) == 0 && std::ranges::none_of(graph.parameters, takes_it))
      fail(parameter.name.place, "unknown parameter '", name, "'", suggest(name, known));
  }
}

}  // namespace

Value unaliased(const Value& path, const Value& aliases) {
  for (std::size_t end = path.scalar.size(); end != std::string::npos && end > 0;
       end = path.scalar.rfind('.', end - 1)) {
    if (const Value& meant = aliases[path.scalar.substr(0, end)])
      return Value::of(meant.word() + path.scalar.substr(end), path.place);
  }
  return {};
}

void refuse_name_clashes(const GraphFile& graph) {
  std::set<std::string> inputs;
  for (const auto& input : graph.inputs) inputs.insert(input.name.scalar);
  for (const auto& node : graph.nodes) {
    if (inputs.contains(node.name.scalar))
      fail(node.name.place, "'", node.name.scalar, "' names both an input and a node");
    if (node.name.scalar == "after" && !graph.afters.empty())
      fail(node.name.place, "in a graph with the key 'after', no node can have that name");
  }
}

GraphFile merge_with_base(const GraphFile& original, GraphFile graph) {
  refuse_new_parameters(original, graph);
  GraphFile base = original;
  rename_nodes_in_the_way(base, graph);
  give_aliases_to_nodes(base, graph);
  for (GraphFile::Parameter& parameter : graph.parameters) {
    const auto inherited = find_named(base.parameters, parameter.name.scalar);
    if (parameter.about.empty() && inherited != base.parameters.end())
      parameter.about = inherited->about;
  }
  // What replaces a stage that follows a wire follows that wire too.
  for (const GraphFile::Node& stage : base.nodes) {
    const auto node = stage.after ? find_named(graph.nodes, stage.name.scalar) : graph.nodes.end();
    if (node == graph.nodes.end() || node->after) continue;
    node->after = stage.after;
    node->names_first_input = static_cast<bool>(node->in);
  }
  if (graph.about.empty()) graph.about = base.about;
  if (!graph.accepts) graph.accepts = base.accepts;
  graph.aliases = merged(base.aliases, graph.aliases);
  graph.declared = merged(base.declared, graph.declared);
  graph.parameters = merged(base.parameters, graph.parameters);
  // A default may name a parameter that only the new graph has, so such defaults come last.
  std::stable_partition(graph.parameters.begin(), graph.parameters.end(),
                        [](const GraphFile::Parameter& parameter) {
                          return !parameter.fallback.scalar.starts_with('$');
                        });
  graph.inputs = merged(base.inputs, graph.inputs);
  graph.nodes = merged(base.nodes, graph.nodes);
  graph.outputs = merged(base.outputs, graph.outputs);
  graph.afters.insert(graph.afters.begin(), base.afters.begin(), base.afters.end());
  graph.base_files = base.base_files;
  graph.base_files.push_back(base.place.source ? *base.place.source : "");
  refuse_name_clashes(graph);
  return graph;
}

}  // namespace tonotope
