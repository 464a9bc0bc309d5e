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
    /// With `expose`, the only names that are lifted, or else those that are not.
    Value exposed = {}, not_exposed = {};
    /// The wire whose place it takes: what read that wire reads this node instead.
    Value after = {};
    bool names_first_input = false;  ///< under `in`, although it follows a wire

    bool exposes(const std::string& parameter) const;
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
  Value accepts = {};                        ///< a graph whose parameters may all be set here too
  /// A map from other names, such as those of an earlier release, to the paths that they stand for.
  /// The name of a file that holds the map is replaced by it when the base is merged in.
  Value aliases = {};
  /// A map with `role`, `ears` and `figures`, which only the programs around the engine read.
  Value declared = {};
};

/// The base, with the entries of a graph that starts from it put in.
GraphFile merge_with_base(const GraphFile& base, GraphFile graph);

/// A path with the longest alias at its start replaced; none if it starts with no alias.
Value unaliased(const Value& path, const Value& aliases);

/// With `errors`, a faulty node is kept with neither `type` nor `graph`; see `attempt`.
GraphFile parse_graph(const Value& document, Errors* errors = nullptr);
GraphFile::Node parse_node(const Value& name, const Value& body);

/// Refuses a document whose `version` this release cannot read.
void check_version(const Value& version);

/// Replaces each `$name` by `look_up(name)`, and `$a or $b` by the first of them that has a value.
/// `$name is word` becomes true or false, and `$$` stands for a dollar sign.
Value substitute(const Value& value, const std::function<Value(const Value& name)>& look_up);

}  // namespace tonotope
