#include <algorithm>
#include <set>
#include <tonotope/core/file_trace.hpp>
#include <tonotope/core/registry.hpp>
#include <tonotope/core/type_hint.hpp>
#include <tonotope/stream.hpp>

#include "platform/shared_library.hpp"

namespace tonotope {
namespace {

namespace fs = std::filesystem;

std::vector<NodeType::Port> ports_from_c(const tt_port* ports, std::size_t count) {
  std::vector<NodeType::Port> list;
  for (const tt_port* port = ports; port != ports + count; ++port) {
    list.push_back({from_c(port->name), split_words(from_c(port->kinds)), from_c(port->about),
                    (port->flags & TT_PORT_OPTIONAL) != 0, (port->flags & TT_PORT_MANY) != 0,
                    (port->flags & TT_PORT_AT_OUTPUT) != 0, (port->flags & TT_PORT_NAMED) != 0});
  }
  return list;
}

NodeType type_of(const tt_node_type& c, const fs::path& library) {
  NodeType type{from_c(c.name),
                from_c(c.about),
                library,
                ports_from_c(c.inputs, c.input_count),
                ports_from_c(c.outputs, c.output_count),
                {},
                &c};
  for (const tt_parameter* p = c.parameters; p != c.parameters + c.parameter_count; ++p) {
    const bool is_seed = p->type == TT_SEED;
    type.parameters.push_back({from_c(p->name), is_seed ? TT_INTEGER : p->type, from_c(p->unit),
                               from_c(p->about), split_words(from_c(p->words)), from_c(p->fallback),
                               p->required != 0, p->least, p->most, is_seed});
  }
  return type;
}

/// A plugin of version 1 ends before its `size`, so the version is looked at first.
const void* extension_of(const tt_plugin& plugin, const tt_node_type& type, const char* name) {
  constexpr std::uint32_t kFirstWithExtensions = 2;
  const bool has_extensions = plugin.interface_version >= kFirstWithExtensions &&
                              plugin.size >= sizeof(tt_plugin) && plugin.extension != nullptr;
  return has_extensions ? plugin.extension(&type, name) : nullptr;
}

std::vector<NodeType::FactUse> facts_of(const tt_plugin& plugin, const tt_node_type& type) {
  const auto* declared =
      static_cast<const tt_node_facts*>(extension_of(plugin, type, TT_NODE_FACTS));
  std::vector<NodeType::FactUse> uses;
  for (std::size_t i = 0; declared != nullptr && i < declared->count; ++i) {
    const tt_fact_use& use = declared->uses[i];
    uses.push_back({from_c(use.name), from_c(use.about), use.role, use.port});
  }
  return uses;
}

/// What is wrong with a declaration, or "".
std::string flaw_of(const NodeType& type) {
  if (type.name.empty()) return "has no name";
  if (type.outputs.empty()) return "has no output";
  if (type.c->create == nullptr || type.c->process == nullptr || type.c->destroy == nullptr) {
    return "lacks create, process or destroy";
  }
  std::set<std::string> taken{"",        "type",  "graph",  "in",   "when",
                              "only_if", "align", "expose", "about"};
  for (const auto& parameter : type.parameters) {
    if (!taken.insert(parameter.name).second)
      return "cannot name a parameter '" + parameter.name + "'";
    if (parameter.type < TT_NUMBER || parameter.type > TT_TABLE_TEXT) {
      return "has a parameter of unknown type, '" + parameter.name + "'";
    }
  }
  for (const auto& port : type.inputs) {
    if (port.named && (!port.many || type.inputs.size() > 1))
      return "has named inputs beside others";
  }
  for (const auto& fact : type.facts) {
    if (fact.port >= (fact.role == TT_FACT_SETS ? type.outputs : type.inputs).size())
      return "declares the fact '" + fact.name + "' for a port that it does not have";
  }
  return "";
}

}  // namespace

Registry::Registry(const std::vector<fs::path>& folders) {
  std::set<fs::path> seen;
  for (const fs::path& folder : folders) {
    std::error_code error;
    if (!seen.insert(fs::weakly_canonical(folder, error)).second) continue;
    std::set<fs::path> libraries;  // sorted, so that every machine loads in the same order
    for (const auto& entry : fs::directory_iterator(folder, error)) {
      if (entry.path().extension() == platform::kLibraryEnding)
        libraries.insert(fs::absolute(entry.path()));
    }
    if (error) problems_.push_back({folder, "cannot read this folder: " + error.message()});
    for (const fs::path& library : libraries) load(library);
  }
  cross_reference_facts();
}

void Registry::load(const fs::path& library) {
  const auto problem = [&](const auto&... why) { problems_.push_back({library, text(why...)}); };
  FileTrace::note(library);
  if (platform::is_truncated_library(library))
    return problem("the file is cut short; build or copy it again");
  platform::SharedLibrary loaded(library);
  if (!loaded) {
    const std::string& reason = loaded.error();
    const std::string prefix = library.string() + ": ";
    return problem(reason.substr(reason.starts_with(prefix) ? prefix.size() : 0));
  }
  const auto entry = loaded.function<decltype(tonotope_plugin)>("tonotope_plugin");
  if (entry == nullptr) return problem("it exports no 'tonotope_plugin', so it holds no nodes");
  const tt_plugin* plugin = entry();
  if (plugin == nullptr) return problem("its 'tonotope_plugin' returned nothing");
  for (Problem& found : add_types(*plugin, library)) problems_.push_back(std::move(found));
}

void Registry::add(const tt_plugin& plugin, const fs::path& origin) {
  const std::vector<Problem> found = add_types(plugin, origin);
  cross_reference_facts();
  if (!found.empty()) fail(origin, found.front().reason);
}

std::vector<Registry::Problem> Registry::add_types(const tt_plugin& plugin,
                                                   const fs::path& origin) {
  if (plugin.interface_version < 1 || plugin.interface_version > TT_INTERFACE_VERSION) {
    return {{origin, text("it was built for plugin interface version ", plugin.interface_version,
                          ", but this program loads versions 1 to ", int{TT_INTERFACE_VERSION},
                          "; rebuild it")}};
  }
  if (plugin.error != nullptr) return {{origin, plugin.error}};
  std::vector<Problem> found;
  for (std::size_t i = 0; i < plugin.type_count; ++i) {
    NodeType type = type_of(plugin.types[i], origin);
    type.facts = facts_of(plugin, plugin.types[i]);
    if (const std::string flaw = flaw_of(type); !flaw.empty()) {
      found.push_back({origin, text("its node '", type.name, "' ", flaw)});
    } else if (const auto [first, is_new] = types_.emplace(type.name, type); !is_new) {
      found.push_back({origin, text("its node '", type.name, "' is hidden by that of ",
                                    first->second.library.string())});
    }
  }
  return found;
}

void Registry::cross_reference_facts() {
  std::map<std::string, std::set<std::string>> setters, users;
  for (const auto& [name, type] : types_) {
    for (const auto& fact : type.facts)
      (fact.role == TT_FACT_SETS ? setters : users)[fact.name].insert(name);
  }
  for (auto& [name, type] : types_) {
    for (auto& fact : type.facts) {
      fact.set_by.assign(setters[fact.name].begin(), setters[fact.name].end());
      fact.used_by.assign(users[fact.name].begin(), users[fact.name].end());
    }
  }
}

const NodeType& Registry::find(const Value& name) const {
  const auto found = types_.find(name.word());
  if (found != types_.end()) return found->second;
  const std::string hint = suggest(name.scalar, names_of(types_));
  fail(name.place, "unknown node type '", name.scalar, "'",
       hint.empty() ? "; 'tonotope list' shows them all" : hint,
       problems_.empty() ? "" : " (it may be in a library that did not load)", unknown_type_hint());
}

}  // namespace tonotope
