#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <tonotope/core/value.hpp>
#include <vector>

namespace tonotope {

inline constexpr int kFormatVersion = 1;

/// A graph as it was written: checked for form, with nothing looked up yet.
struct GraphFile {
  struct Parameter {
    Value name;
    Value fallback;
    std::string about;
    std::vector<std::string> choices = {};  ///< the words that it takes, if it takes only some
  };
  struct Input {
    Value name;
    std::string kind;
    std::size_t channels = 0;  ///< 0: as many as the wire has, or one from a sound file
    bool optional = false;
  };
  struct Node {
    Value name;
    Value type, graph;  ///< one of the two
    Value in, when, only_if, align;
    bool expose = false;
    Value settings;  ///< a map of the remaining keys
  };
  struct Output {
    Value name;
    Value wire;
  };

  Place place;
  std::string about;
  std::vector<Parameter> parameters;
  std::vector<Input> inputs;
  std::vector<Node> nodes;
  std::vector<Output> outputs;
  /// Nodes to put behind a wire. Each is named after its wire, and has no first input yet.
  std::vector<Node> afters = {};
  Value base = {};                           ///< the graph that this one starts from
  std::vector<std::string> base_files = {};  ///< empty until the base is merged in
};

/// The base, with the entries of a graph that starts from it put in.
GraphFile merge_with_base(const GraphFile& base, GraphFile graph);

GraphFile parse_graph(const Value& document);
GraphFile::Node parse_node(const Value& name, const Value& body);

/// Refuses a document whose `version` this release cannot read.
void check_version(const Value& version);

/// Replaces each `$name` by `look_up(name)`, and `$a or $b` by the first of them that has a value.
/// `$name is word` becomes true or false, and `$$` stands for a dollar sign.
Value substitute(const Value& value, const std::function<Value(const Value& name)>& look_up);

}  // namespace tonotope
