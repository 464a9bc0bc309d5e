#include <algorithm>
#include <set>
#include <tonotope/core/expand.hpp>
#include <tonotope/core/limits.hpp>

#include "exposing.hpp"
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
  std::vector<Linker::Insertion> stages = {};  // its nodes that follow a wire
};

/// One node of a graph file, and where it stands.
struct Site {
  const GraphFile::Node& node;
  Instance& graph;
  std::string name;     // its path, without the graph's prefix
  Scope::Entry& entry;  // what its name stands for as a wire
  const Scope* wiring;  // where the names of its inputs are looked up

  std::string path() const { return graph.prefix + name; }
  bool is_users() const { return !is_shipped(node.name.place); }
  std::string user_path() const { return is_users() ? path() : graph.user_path; }
  Place user_place() const { return is_users() ? node.name.place : graph.user_place; }
  std::string blamed_path() const { return user_path().empty() ? path() : user_path(); }
  /// The node's name, at the nearest line that the user wrote.
  Value blamed_name() const {
    return Value::of(node.name.scalar, user_place().source ? user_place() : node.name.place);
  }
};

/// Opens a graph's subgraphs, and adds their nodes to a flat graph.
class Expander {
 public:
  Expander(const Library& library, FlatGraph& flat, Errors* errors)
      : library_(library),
        flat_(flat),
        errors_(errors),
        trace_(flat),
        resolver_(library, trace_, errors),
        linker_(errors) {}

  void expand_whole(Instance& whole, const Settings& settings, Instance& outside,
                    const std::vector<GraphFile::Node>& probes) {
    expand_graph(whole, trace_.follow(settings));
    flat_.accepts = whole.parameters.accepts;
    const std::size_t first_probe = flat_.nodes.size();
    for (const auto& probe : probes) expand_node(site_of(outside, probe));
    linker_.link(flat_, whole.scope, first_probe, trace_);
    if (flat_.is_whole) trace_.refuse_unused(library_, errors_);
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
    instance.scope->aliases = file.aliases;
    for (const auto& output : file.outputs) linker_.add_name(instance.scope, output.wire);
    resolver_.open(instance.parameters, file, given, instance.prefix);
    open_files_.push_back(&file);
    const std::size_t first_node = flat_.nodes.size();
    std::map<const std::string*, std::vector<Linker::Nodes>> nodes_by_file;
    for (const auto& node : file.nodes) {
      const std::size_t first = flat_.nodes.size();
      expand_node(site_of(instance, node));
      nodes_by_file[node.name.place.source.get()].push_back({first, flat_.nodes.size()});
    }
    expand_afters(instance);
    for (Linker::Insertion& stage : instance.stages) {
      stage.readers = {first_node, flat_.nodes.size()};
      if (file.base) stage.added = nodes_by_file[stage.inserted.place.source.get()];
      linker_.add_insertion(stage);
    }
    open_files_.pop_back();
    // A node that is faulty may be the one that has a parameter.
    if (flat_.is_whole) resolver_.close(instance.parameters, given, instance.prefix);
  }

  void note_files(const GraphFile& file) {
    std::vector<std::string> names = file.base_files;
    if (file.place.source) names.insert(names.begin(), *file.place.source);
    for (const std::string& name : names) {
      if (noted_files_.insert(name).second) flat_.files.push_back(name);
    }
  }

  static Site site_of(Instance& instance, const GraphFile::Node& node) {
    const std::string& name = node.name.scalar;
    return {node, instance, name, instance.scope->entries[name], instance.scope};
  }

  /// The entries of `after` become the nodes "after.WIRE". They name wires as `-o` does.
  void expand_afters(Instance& instance) {
    const std::vector<GraphFile::Node>& afters = instance.file->afters;
    if (afters.empty()) return;
    const auto inserted = std::make_shared<Scope>(), wiring = std::make_shared<Scope>();
    wiring->probed = instance.scope;
    instance.scope->entries["after"] = inserted;
    instance.scope->after_scopes.push_back(wiring);
    flat_.subgraphs[instance.prefix + "after"] = "inserted stages";
    const std::vector<std::string> names = after_names(*instance.file);
    for (std::size_t i = 0; i < afters.size(); ++i) {
      expand_node(
          {afters[i], instance, "after." + names[i], inserted->entries[names[i]], wiring.get()});
    }
  }

  void expand_node(const Site& site) {
    ++node_count_;
    if (node_count_ > limits::kNodes)
      fail(site.node.name.place, "more than the limit of ", limits::kNodes, " nodes");
    const Linker::Mark mark = linker_.mark();
    const std::size_t first_wire = flat_.wires.size();
    bool is_on = false;
    flat_.is_whole &=
        (site.node.type || site.node.graph) && attempt(errors_, site.blamed_path(), [&] {
          is_on = site.node.graph ? add_subgraph(site) : add_node(site);
        });
    if (is_on) return;
    trace_.drop_nodes(mark.nodes, site.path());
    flat_.nodes.resize(mark.nodes);
    flat_.wires.resize(first_wire);
    linker_.roll_back(mark);
  }

  Value evaluate(const Site& site, const Value& written) {
    return resolver_.evaluate(site.graph.parameters, written);
  }

  /// The wire that a node follows, if any. Where it has a parameter `after`, that key sets it.
  static Value followed_wire(const Site& site, const std::vector<std::string>& parameters) {
    const bool is_parameter =
        site.node.settings["after"] && std::ranges::count(parameters, "after") > 0;
    return is_parameter && site.wiring == site.graph.scope ? Value{} : site.node.after;
  }

  SettingList settings_of(const Site& site, const Value& followed) {
    const bool is_wiring = followed && site.wiring == site.graph.scope;
    return resolver_.settings_of(site.graph.parameters, site.node, site.name,
                                 is_wiring ? "after" : "");
  }

  Value inputs_of(const Site& site, const Value& followed,
                  const std::vector<NodeType::Port>& ports) {
    const Value in = evaluate(site, site.node.in);
    return followed && !site.node.names_first_input ? with_first_input(followed, in, ports) : in;
  }

  /// Notes a node that is in the flat graph from `first` on, or is switched off.
  bool finish_node(const Site& site, const Value& followed, std::size_t first, bool is_on) {
    if (is_on) trace_shape(site, first);
    if (followed) {
      site.graph.stages.push_back({.scope = site.graph.scope,
                                   .wire = followed,
                                   .inserted = Value::of(site.name, site.node.name.place),
                                   .own = {first, is_on ? flat_.nodes.size() : first}});
    }
    return is_on;
  }

  /// Returns whether the node is switched on, as `add_subgraph` does.
  bool add_node(const Site& site) {
    const GraphFile::Node& node = site.node;
    GraphParameters& outer = site.graph.parameters;
    const NodeType& type = library_.nodes().find(evaluate(site, node.type));
    const Value followed = followed_wire(site, names_of(type.parameters));
    SettingList given = settings_of(site, followed);
    const std::map<std::string, Value> offered = offered_to(node, outer);
    for (const auto& [name, value] : offered) {
      if (value && std::ranges::count(type.parameters, name, &NodeType::Parameter::name) > 0)
        given.push_back({name, value.place, value});
    }
    lift(parameters_of(type, node, site.path(), offered, outer.depth), node, site.path(), outer);
    const std::size_t known_errors = errors_ != nullptr ? errors_->size() : 0;
    FlatGraph::Node flat{
        .path = site.path(),
        .place = node.name.place,
        .type = &type,
        .arguments = resolver_.arguments_for(type, site.blamed_name(), site.blamed_path(), given),
        .first_output = flat_.wires.size(),
        .user_path = site.user_path(),
        .user_place = site.user_place(),
        .is_faulty = errors_ != nullptr && errors_->size() > known_errors};
    PortWires wires = wires_by_port(node.name, inputs_of(site, followed, type.inputs), type.inputs);
    const std::size_t index = flat_.nodes.size();
    for (std::size_t i = 0; i < flat.arguments.size(); ++i)
      trace_.used_by(flat.arguments[i].value, index, i);
    if (bypass(site, wires.wires)) return finish_node(site, followed, index, false);

    const Value align = evaluate(site, node.align);
    flat.align = align ? align.flag() : type.has_flag(TT_NODE_ALIGNS);
    for (const auto& port : type.outputs) {
      const bool is_first = &port == type.outputs.data();
      flat_.wires.push_back({flat.path + (is_first ? "" : "." + port.name), index});
    }
    site.entry = Scope::Wires{flat.first_output, &type};
    flat_.nodes.push_back(std::move(flat));
    linker_.add_node(site.wiring, std::move(wires));
    return finish_node(site, followed, index, true);
  }

  bool add_subgraph(const Site& site) {
    const GraphFile::Node& node = site.node;
    const std::size_t first = flat_.nodes.size();
    const Value name = evaluate(site, node.graph);
    const bool names_none = !name || parse_flag(name.scalar) == false;
    if (names_none && bypass_unnamed(site)) return finish_node(site, node.after, first, false);
    const std::shared_ptr<const GraphFile> file = library_.graph(name);
    if (std::ranges::count(open_files_, file.get()) > 0)
      fail(name.place, "the graph '", name.scalar, "' includes itself");
    GraphParameters& outer = site.graph.parameters;
    if (outer.depth >= limits::kSubgraphDepth)
      fail(name.place, "subgraphs nest deeper than the limit of ", limits::kSubgraphDepth);

    const Value followed = followed_wire(site, names_of(file->parameters));
    const std::vector<Value> wires = subgraph_wires(site, followed, name, *file);
    const auto scope = std::make_shared<Scope>();
    for (std::size_t i = 0; i < file->inputs.size(); ++i) {
      scope->entries[file->inputs[i].name.scalar] = Scope::Alias{site.wiring, wires[i]};
      linker_.add_name(site.wiring, wires[i], site.blamed_path());
    }
    const auto chooser = std::ranges::find(outer.listed, name.label, &FlatGraph::Parameter::name);
    if (chooser != outer.listed.end() && !is_shipped(name.place)) {
      scope->choice = name;
      scope->choice_about = chooser->about;
    }
    Instance child{file.get(),        scope.get(),
                   site.path() + ".", {outer.depth + 1, offered_to(node, outer)},
                   site.user_path(),  site.user_place()};

    // A subgraph that is switched off is expanded all the same, so that its parameters stay known.
    expand_graph(child, settings_of(site, followed));
    lift(child.parameters.listed, node, site.path(), outer);
    if (node.expose && !node.exposed && !outer.accepts) outer.accepts = child.parameters.accepts;
    if (bypass(site, wires)) return finish_node(site, followed, first, false);
    site.entry = scope;
    flat_.subgraphs[site.path()] = name.scalar;
    return finish_node(site, followed, first, true);
  }

  /// The same as `bypass`, for a subgraph that is optional and has not been named.
  bool bypass_unnamed(const Site& site) {
    const Value in = inputs_of(site, site.node.after, {{.name = "in", .kinds = {}, .about = ""}});
    if (!bypass(site, in.is_map() ? in.items : in.as_list())) return false;
    settings_of(site, site.node.after);  // so that they count as seen
    const auto given = site.graph.parameters.for_nodes.find(site.name);
    if (given != site.graph.parameters.for_nodes.end() && !given->second.empty())
      fail(given->second.back().place, "'", site.path(),
           "' has no settings until a graph is named for it");
    GraphFile::Node unnamed = site.node;
    unnamed.exposed = {};
    lift({}, unnamed, site.path(), site.graph.parameters);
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

  std::vector<Value> subgraph_wires(const Site& site, const Value& followed, const Value& name,
                                    const GraphFile& file) {
    const std::vector<NodeType::Port> ports = ports_of(file);
    Value in = with_offers_taken(inputs_of(site, followed, ports), ports);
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
  Errors* errors_;
  SettingTrace trace_;
  ParameterResolver resolver_;
  Linker linker_;
  std::vector<const GraphFile*> open_files_;  // the graphs that are being expanded, outermost first
  std::set<std::string> noted_files_;
  std::size_t node_count_ = 0;
};

}  // namespace

FlatGraph expand(const Library& library, const GraphFile& graph, const Settings& settings,
                 const std::vector<GraphFile::Node>& probes, Errors* errors) {
  if ((graph.base && graph.base_files.empty()) || graph.aliases.is_scalar())
    return expand(library, library.with_base(graph), settings, probes, errors);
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
  Expander(library, flat, errors).expand_whole(whole, settings, outside, probes);

  flat.parameters = std::move(whole.parameters.listed);
  for (const GraphFile::Output& output : graph.outputs) {
    Errors collected_already;
    attempt(&collected_already, "", [&] {
      if (const auto link = scope->after_replacements(scope->inside(output.wire)))
        flat.outputs.push_back({output.name.scalar, link->wire});
    });
  }
  if (flat.outputs.empty() && flat.is_whole)
    fail(graph.place, "every output of the graph is switched off");
  return flat;
}

}  // namespace tonotope
