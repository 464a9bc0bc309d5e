#include <algorithm>
#include <tonotope/core/graph_file.hpp>
#include <tonotope/core/limits.hpp>

#include "base.hpp"

namespace tonotope {
namespace {

const std::vector<std::string> kGraphKeys{"version", "about", "role",    "base",    "params",
                                          "inputs",  "nodes", "after",   "outputs", "accepts",
                                          "aliases", "ears",  "figures", "closed"};

/// A dot would be read as a path, '=' would end the key of a setting, and '$' marks a parameter.
const Value& checked_name(const Value& name) {
  if (name.scalar.empty() || name.scalar.find_first_of(".=$ \t\n") != std::string::npos) {
    name.expected("a name without dots, spaces, '=' or '$'");
  }
  return name;
}

std::string about_of(const Value& map) { return map["about"] ? map["about"].word() : ""; }

GraphFile::Parameter parse_parameter(const Value& name, const Value& body) {
  checked_name(name);
  if (!body.is_map()) return {name, body, ""};
  body.allow_keys({"default", "choices", "about"});
  Value fallback = body["default"];
  fallback.label = name.scalar;
  for (Value& item : fallback.items) item.label = name.scalar;
  std::vector<std::string> choices;
  if (const Value& listed = body["choices"]) {
    for (const Value& choice : listed.as_list()) choices.push_back(choice.word());
  }
  return {name, fallback, about_of(body), choices};
}

const std::string& checked_kind(const Value& kind) {
  if (kind.word().find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") !=
      std::string::npos) {
    kind.expected("a kind in lower case, such as audio");
  }
  return kind.scalar;
}

GraphFile::Input parse_input(const Value& name, const Value& body) {
  checked_name(name);
  if (body.is_scalar()) return {name, checked_kind(body)};
  if (!body.is_map()) body.expected("the kind of the input, such as audio");
  body.allow_keys({"kind", "channels", "optional", "about"});
  GraphFile::Input input{name, checked_kind(body.require("kind"))};
  if (const Value& channels = body["channels"]) {
    input.channels = static_cast<std::size_t>(channels.integer());
    if (input.channels < 1 || input.channels > limits::kWidth) {
      channels.expected(text("a count from 1 to ", limits::kWidth));
    }
  }
  input.optional = body["optional"] && body["optional"].flag();
  return input;
}

/// Parses each entry of a section. Of one that is faulty, only the name is kept.
template <class Parse>
auto parse_section(const Value& section, Errors* errors, Parse parse) {
  using Entry = decltype(parse(section, section));
  constexpr bool kAreNodes = std::is_same_v<Entry, GraphFile::Node>;
  std::vector<Entry> parsed;
  for (std::size_t i = 0; section && i < section.expect_map().keys.size(); ++i) {
    const Value& name = section.keys[i];
    const bool is_sound = attempt(errors, kAreNodes ? name.scalar : "",
                                  [&] { parsed.push_back(parse(name, section.items[i])); });
    if (!is_sound) parsed.emplace_back().name = name;
  }
  return parsed;
}

void parse_expose(const Value& value, GraphFile::Node& node) {
  if (value.is_map()) {
    value.allow_keys({"except"});
    node.not_exposed = value.require("except");
  } else if (value.is_list()) {
    node.exposed = value;
  }
  node.expose = !value.is_scalar() || value.flag();
}

GraphFile::Node parse_node_keys(const Value& name, const Value& body) {
  GraphFile::Node node;
  node.name = name;
  std::vector<std::string> keys;
  for (std::size_t i = 0; i < body.expect_map().keys.size(); ++i) {
    const std::string& key = keys.emplace_back(body.keys[i].scalar);
    const Value& value = body.items[i];
    if (!value) value.expected("a value", parse_number(key) ? "; write decimals with a point" : "");
    if (key == "type") {
      node.type = value;
    } else if (key == "graph") {
      node.graph = value;
    } else if (key == "in") {
      node.in = value;
    } else if (key == "when") {
      node.when = value;
    } else if (key == "only_if") {
      node.only_if = value;
    } else if (key == "align") {
      node.align = value;
    } else if (key == "expose") {
      parse_expose(value, node);
    } else if (key != "about") {
      node.settings.keys.push_back(body.keys[i]);
      node.settings.items.push_back(value);
    }
  }
  if (static_cast<bool>(node.type) == static_cast<bool>(node.graph)) {
    fail(name.place, "node '", name.scalar, "' needs either 'type' or 'graph', but has ",
         node.type      ? "both"
         : keys.empty() ? "neither"
                        : "only: " + join(keys));
  }
  node.after = body["after"];
  if (node.align && node.graph) fail(node.align.place, "only a 'type' node can align its inputs");
  return node;
}

GraphFile::Node parse_after(const Value& wire, const Value& body) {
  GraphFile::Node node = parse_node_keys(wire, body);
  node.after = wire;
  return node;
}

GraphFile::Output parse_output(const Value& name, const Value& wire) {
  if (!wire.is_scalar()) wire.expected("a name or a text");
  return {checked_name(name), wire};
}

void refuse_other_documents(const Value& document) {
  const auto has = [&](const char* key) { return static_cast<bool>(document[key]); };
  if (has("expect") || has("stimulus"))
    fail(document.place, "this is a graph test, not a graph; run it with 'tonotope test'");
  // An unknown key with a map below it is more likely a misspelt section.
  const auto is_setting = [&](const Value& key) {
    return std::ranges::count(kGraphKeys, key.scalar) == 0 && !document[key.scalar].is_map();
  };
  const bool has_parts = has("base") || has("params") || has("nodes") || has("outputs");
  if (!has_parts && !has("inputs") && std::ranges::any_of(document.keys, is_setting)) {
    fail(document.place,
         "this is a file of parameters, such as a listener's map, and not a graph; ",
         "give it to a graph with -p");
  }
}

}  // namespace

GraphFile::Node parse_node(const Value& name, const Value& body) {
  return parse_node_keys(checked_name(name), body);
}

void check_version(const Value& version) {
  if (version.integer() != kFormatVersion) {
    version.expected(text(kFormatVersion), "; this release reads no other format");
  }
}

bool GraphFile::Node::exposes(const std::string& parameter) const {
  const auto lists_it = [&](const Value& names) {
    return names.scalar == parameter ||
           std::ranges::count(names.items, parameter, &Value::scalar) > 0;
  };
  return expose && !settings[parameter] && (!exposed || lists_it(exposed)) &&
         !lists_it(not_exposed);
}

GraphFile parse_graph(const Value& document, Errors* errors) {
  if (!document.is_map()) document.expected("a graph, with 'version', 'nodes' and 'outputs'");
  // The version comes first, since another format may have other keys.
  if (document["version"]) check_version(document["version"]);
  refuse_other_documents(document);
  document.allow_keys(kGraphKeys);
  document.require("version");
  GraphFile graph{.place = document.place,
                  .about = about_of(document),
                  .parameters = parse_section(document["params"], errors, parse_parameter),
                  .inputs = parse_section(document["inputs"], errors, parse_input),
                  .nodes = parse_section(document["nodes"], errors, parse_node),
                  .outputs = parse_section(document["outputs"], errors, parse_output),
                  .afters = parse_section(document["after"], errors, parse_after),
                  .base = document["base"],
                  .accepts = document["accepts"],
                  .aliases = document["aliases"]};
  for (const char* key : {"role", "ears", "figures", "closed"}) {
    if (document[key]) graph.declared.set(Value::of(key), document[key]);
  }
  // A file with no nodes of its own may leave the outputs to the graphs that start from it.
  const bool needs_outputs = !document["base"] && (document["nodes"] || !document["params"]);
  if (needs_outputs && document.require("outputs").expect_map().keys.empty())
    document["outputs"].expected("at least one output");
  if (graph.base && graph.base.word().starts_with('$'))
    graph.base.expected("the name of a graph", "; to let a setting choose one, use it as a node");
  refuse_name_clashes(graph);
  return graph;
}

Value substitute(const Value& value, const std::function<Value(const Value& name)>& look_up) {
  if (!value.scalar.starts_with('$') || value.scalar.starts_with("$$")) {
    Value result{value.type,  value.scalar, {},          value.keys,
                 value.place, value.rank,   value.label, value.origin};
    if (result.scalar.starts_with('$')) result.scalar.erase(0, 1);
    for (const Value& item : value.items) result.items.push_back(substitute(item, look_up));
    return result;
  }
  const std::vector<std::string> words = split_words(value.scalar);
  if (words.size() == 3 && words[1] == "is") {
    Value answer = look_up(Value::of(words[0].substr(1), value.place));
    if (answer) answer.scalar = answer.word() == words[2] ? "true" : "false";
    return answer;
  }
  Value chosen{.place = value.place, .label = value.label};
  for (std::size_t i = 0; i < words.size(); i += 2) {
    if (!words[i].starts_with('$') || words.size() % 2 == 0 || (i > 0 && words[i - 1] != "or")) {
      value.expected("'$name', '$name or $other' or '$name is word'",
                     "; a graph has no arithmetic");
    }
    Value candidate = look_up(Value::of(words[i].substr(1), value.place));
    if (candidate && !chosen) chosen = std::move(candidate);
  }
  return chosen;
}

}  // namespace tonotope
