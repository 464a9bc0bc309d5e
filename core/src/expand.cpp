#include <algorithm>
#include <set>
#include <tonotope/core/expand.hpp>
#include <tonotope/core/limits.hpp>

#include "linker.hpp"
#include "parameters.hpp"

namespace tonotope {
namespace {

/// One use of a graph file: the whole graph, or a subgraph in it.
struct Instance {
  const GraphFile* file;
  Scope* scope;
  std::string prefix = {};  // what the paths of its nodes start with
  GraphParameters parameters = {};
  std::string user_path = {};  // of the innermost node around it that the user wrote
  Place user_place = {};
};

/// One node of a graph file, and where it stands.
struct Site {
  const GraphFile::Node& node;
  Instance& graph;
  std::string name;     // its path, without the graph's prefix
  Scope::Entry& entry;  // what its name stands for as a wire
  const Scope* wiring;  // where the names of its inputs are looked up
  bool follows_wire;    // it is an entry of `after`

  std::string path() const { return graph.prefix + name; }
  bool is_users() const { return !is_shipped(node.name.place); }
  std::string user_path() const { return is_users() ? path() : graph.user_path; }
  Place user_place() const { return is_users() ? node.name.place : graph.user_place; }
  /// The node's name, at the nearest line that the user wrote.
  Value blamed_name() const {
    return Value::of(node.name.scalar, user_place().source ? user_place() : node.name.place);
  }
};

using NodesByFile = std::map<const std::string*, std::vector<Linker::Nodes>>;

/// Opens a graph's subgraphs, and adds their nodes to a flat graph.
class Expander {
 public:
  Expander(const Library& library, FlatGraph& flat)
      : library_(library), flat_(flat), trace_(flat), resolver_(library, trace_) {}

  void expand_whole(Instance& whole, const Settings& settings, Instance& outside,
                    const std::vector<GraphFile::Node>& probes) {
    expand_graph(whole, trace_.follow(settings));
    const std::size_t first_probe = flat_.nodes.size();
    for (const auto& probe : probes) expand_plain_node(outside, probe);
    linker_.link(flat_, whole.scope, first_probe, trace_);
    trace_.refuse_unused(library_);
  }

 private:
  void expand_graph(Instance& instance, const SettingList& given) {
    const GraphFile& file = *instance.file;
    if (file.outputs.empty())
      fail(file.place, "this has no 'outputs', so it can serve only as the 'base' of a graph");
    note_files(file);
    // A mistake that shows inside a shipped base is blamed on the line that names the base.
    if (file.base && !is_shipped(file.base.place)) instance.user_place = file.base.place;
    instance.scope->outputs = file.outputs;
    for (const auto& output : file.outputs) linker_.add_name(instance.scope, output.wire);
    resolver_.open(instance.parameters, file, given, instance.prefix);
    open_files_.push_back(&file);
    const std::size_t first_node = flat_.nodes.size();
    NodesByFile added;
    for (const auto& node : file.nodes) {
      const std::size_t first = flat_.nodes.size();
      expand_plain_node(instance, node);
      if (file.base && !file.afters.empty())
        added[node.name.place.source.get()].push_back({first, flat_.nodes.size()});
    }
    expand_afters(instance, first_node, added);
    open_files_.pop_back();
    resolver_.close(instance.parameters, given, instance.prefix);
  }

  void note_files(const GraphFile& file) {
    std::vector<std::string> names = file.base_files;
    if (file.place.source) names.insert(names.begin(), *file.place.source);
    for (const std::string& name : names) {
      if (noted_files_.insert(name).second) flat_.files.push_back(name);
    }
  }

  void expand_plain_node(Instance& instance, const GraphFile::Node& node) {
    const std::string& name = node.name.scalar;
    expand_node({node, instance, name, instance.scope->entries[name], instance.scope, false});
  }

  /// The entries of `after` become the nodes "after.WIRE". They name wires as `-o` does.
  void expand_afters(Instance& instance, std::size_t first_node, NodesByFile& added) {
    const std::vector<GraphFile::Node>& afters = instance.file->afters;
    if (afters.empty()) return;
    const auto inserted = std::make_shared<Scope>(), wiring = std::make_shared<Scope>();
    wiring->probed = instance.scope;
    instance.scope->entries["after"] = inserted;
    instance.scope->after_scopes.push_back(wiring);
    flat_.subgraphs[instance.prefix + "after"] = "inserted stages";
    const std::vector<std::string> names = after_names(*instance.file);
    std::vector<Linker::Nodes> ranges;
    for (std::size_t i = 0; i < afters.size(); ++i) {
      const std::size_t first = flat_.nodes.size();
      expand_node({afters[i], instance, "after." + names[i], inserted->entries[names[i]],
                   wiring.get(), true});
      ranges.push_back({first, flat_.nodes.size()});
    }
    for (std::size_t i = 0; i < afters.size(); ++i) {
      const Value& wire = afters[i].name;
      linker_.add_insertion({instance.scope,
                             wire,
                             Value::of("after." + names[i], wire.place),
                             ranges[i],
                             {first_node, flat_.nodes.size()},
                             added[wire.place.source.get()]});
    }
  }

  void expand_node(const Site& site) {
    ++node_count_;
    if (node_count_ > limits::kNodes)
      fail(site.node.name.place, "more than the limit of ", limits::kNodes, " nodes");
    const SettingList given = resolver_.settings_of(site.graph.parameters, site.node, site.name);
    if (site.node.graph) {
      add_subgraph(site, given);
    } else {
      add_node(site, given);
    }
  }

  Value evaluate(const Site& site, const Value& written) {
    return resolver_.evaluate(site.graph.parameters, written);
  }

  Value inputs_of(const Site& site, const std::vector<NodeType::Port>& ports) {
    const Value in = evaluate(site, site.node.in);
    return site.follows_wire ? with_first_input(site.node.name, in, ports) : in;
  }

  void add_node(const Site& site, const SettingList& given) {
    const GraphFile::Node& node = site.node;
    const NodeType& type = library_.nodes().find(evaluate(site, node.type));
    FlatGraph::Node flat{.path = site.path(),
                         .place = node.name.place,
                         .type = &type,
                         .arguments = resolver_.arguments_for(type, site.blamed_name(), given),
                         .first_output = flat_.wires.size(),
                         .user_path = site.user_path(),
                         .user_place = site.user_place()};
    PortWires wires = wires_by_port(node.name, inputs_of(site, type.inputs), type.inputs);
    const std::size_t index = flat_.nodes.size();
    for (std::size_t i = 0; i < flat.arguments.size(); ++i)
      trace_.used_by(flat.arguments[i].value, index, i);
    if (bypass(site, wires.wires)) return trace_.drop_nodes(index, flat.path);

    const Value align = evaluate(site, node.align);
    flat.align = align ? align.flag() : type.has_flag(TT_NODE_ALIGNS);
    for (const auto& port : type.outputs) {
      const bool is_first = &port == type.outputs.data();
      flat_.wires.push_back({flat.path + (is_first ? "" : "." + port.name), index});
    }
    site.entry = Scope::Wires{flat.first_output, &type};
    flat_.nodes.push_back(std::move(flat));
    linker_.add_node(site.wiring, std::move(wires));
    trace_shape(site, index);
  }

  void add_subgraph(const Site& site, const SettingList& given) {
    const GraphFile::Node& node = site.node;
    const Value name = evaluate(site, node.graph);
    const bool names_none = !name || parse_flag(name.scalar) == false;
    if (names_none && bypass_unnamed(site, given)) return;
    const std::shared_ptr<const GraphFile> file = library_.graph(name);
    if (std::ranges::count(open_files_, file.get()) > 0)
      fail(name.place, "the graph '", name.scalar, "' includes itself");
    GraphParameters& outer = site.graph.parameters;
    if (outer.depth >= limits::kSubgraphDepth)
      fail(name.place, "subgraphs nest deeper than the limit of ", limits::kSubgraphDepth);

    const std::vector<Value> wires = subgraph_wires(site, name, *file);
    const auto scope = std::make_shared<Scope>();
    for (std::size_t i = 0; i < file->inputs.size(); ++i) {
      scope->entries[file->inputs[i].name.scalar] = Scope::Alias{site.wiring, wires[i]};
      if (wires[i]) linker_.add_name(site.wiring, wires[i]);
    }
    Instance child{file.get(),        scope.get(),      site.path() + ".",
                   {outer.depth + 1}, site.user_path(), site.user_place()};
    if (node.expose) child.parameters.offered = outer.offered;
    for (const Value& key : node.settings.keys) child.parameters.offered.erase(key.scalar);

    // A subgraph that is switched off is expanded all the same, so that its parameters stay known.
    const Linker::Mark mark = linker_.mark();
    const std::size_t first_wire = flat_.wires.size();
    expand_graph(child, given);
    if (node.expose) ParameterResolver::lift(child.parameters, node, outer);
    if (bypass(site, wires)) {
      trace_.drop_nodes(mark.nodes, site.path());
      flat_.nodes.resize(mark.nodes);
      flat_.wires.resize(first_wire);
      linker_.roll_back(mark);
      return;
    }
    trace_shape(site, mark.nodes);
    site.entry = scope;
    flat_.subgraphs[site.path()] = name.scalar;
  }

  /// The same as `bypass`, for a subgraph that is optional and has not been named.
  bool bypass_unnamed(const Site& site, const SettingList& given) {
    const Value in = inputs_of(site, {{.name = "in", .kinds = {}, .about = ""}});
    if (!bypass(site, in.is_map() ? in.items : in.as_list())) return false;
    if (given.size() > site.node.settings.keys.size())
      fail(given.back().place, "'", site.path(), "' has no settings until a graph is named for it");
    return true;
  }

  /// `audio?: wire` offers a wire to a subgraph that may have no such input.
  static Value with_offers_taken(const Value& in, const std::vector<NodeType::Port>& ports) {
    if (!in.is_map()) return in;
    Value taken = in;
    taken.keys.clear();
    taken.items.clear();
    for (std::size_t i = 0; i < in.keys.size(); ++i) {
      Value key = in.keys[i];
      const bool is_offer = key.scalar.ends_with('?');
      if (is_offer) key.scalar.pop_back();
      if (!is_offer || std::ranges::count(ports, key.scalar, &NodeType::Port::name) > 0)
        taken.set(key, in.items[i]);
    }
    return taken;
  }

  std::vector<Value> subgraph_wires(const Site& site, const Value& name, const GraphFile& file) {
    const std::vector<NodeType::Port> ports = ports_of(file);
    Value in = with_offers_taken(inputs_of(site, ports), ports);
    // If an input is left without a wire, an unknown key is most likely its misspelling.
    const auto is_served = [&](const NodeType::Port& port) {
      return port.optional || in[port.name];
    };
    if (in.is_map() && std::ranges::all_of(ports, is_served))
      in = linker_.without_strays(in, file, name.scalar, site.wiring);
    return wires_by_port(site.node.name, in, ports).wires;
  }

  /// Returns whether the node is switched off. With `when` its name then stands for its first
  /// input; with `only_if` it stands for no wire.
  bool bypass(const Site& site, const std::vector<Value>& wires) {
    const bool leaves_no_wire =
        resolver_.is_off(site.graph.parameters, site.node, site.node.only_if);
    if (!resolver_.is_off(site.graph.parameters, site.node, site.node.when) && !leaves_no_wire)
      return false;
    site.entry =
        Scope::Alias{site.wiring, leaves_no_wire || wires.empty() ? Value{} : wires.front()};
    return true;
  }

  /// Notes that the keys which shape a node were used by it, or by all the nodes of its subgraph.
  void trace_shape(const Site& site, std::size_t first) {
    const GraphFile::Node& node = site.node;
    for (const Value* key :
         {&node.type, &node.graph, &node.in, &node.when, &node.only_if, &node.align}) {
      if (!*key) continue;
      const Value value = evaluate(site, *key);
      for (std::size_t n = first; n < flat_.nodes.size(); ++n) trace_.used_by(value, n);
      // A subgraph that only passes wires through has no node to credit with the keys.
      if (first == flat_.nodes.size()) trace_.switched_off_by(value);
    }
  }

  const Library& library_;
  FlatGraph& flat_;
  SettingTrace trace_;
  ParameterResolver resolver_;
  Linker linker_;
  std::vector<const GraphFile*> open_files_;  // the graphs that are being expanded, outermost first
  std::set<std::string> noted_files_;
  std::size_t node_count_ = 0;
};

}  // namespace

FlatGraph::WireId FlatGraph::find_wire(const Value& name) const {
  const auto link = names->probed->after_replacements(names->outside(name));
  if (!link) fail(name.place, "nothing is wired to '", name.scalar, "'");
  return link->wire;
}

FlatGraph expand(const Library& library, const GraphFile& graph, const Settings& settings,
                 const std::vector<GraphFile::Node>& probes) {
  if (graph.base && graph.base_files.empty())
    return expand(library, library.with_base(graph), settings, probes);
  FlatGraph flat;
  flat.place = graph.place;
  flat.about = graph.about;
  const auto scope = std::make_shared<Scope>();
  for (const auto& input : graph.inputs) {
    scope->entries[input.name.scalar] = Scope::Alias{scope.get(), {}};
    if (input.optional) continue;  // only another graph can wire it
    flat.inputs.push_back(input);
    scope->entries[input.name.scalar] = Scope::Wires{flat.wires.size(), nullptr};
    flat.wires.push_back({input.name.scalar, std::nullopt});
  }
  const auto around = std::make_shared<Scope>();
  around->probed = scope.get();
  around->owned = scope;
  flat.names = around;

  Instance whole{&graph, scope.get()}, outside{&graph, around.get()};
  Expander(library, flat).expand_whole(whole, settings, outside, probes);

  flat.parameters = std::move(whole.parameters.listed);
  for (const auto& [name, wire] : graph.outputs) {
    if (const auto link = scope->after_replacements(scope->inside(wire)))
      flat.outputs.push_back({name.scalar, link->wire});
  }
  if (flat.outputs.empty()) fail(graph.place, "every output of the graph is switched off");
  return flat;
}

}  // namespace tonotope
