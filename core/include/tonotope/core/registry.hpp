#pragma once

#include <tonotope/plugin.h>

#include <filesystem>
#include <map>
#include <string>
#include <tonotope/core/value.hpp>
#include <vector>

namespace tonotope {

/// A node type as its library declared it.
struct NodeType {
  struct Port {
    std::string name;
    std::vector<std::string> kinds;  ///< empty: any
    std::string about;
    bool optional = false;
    bool many = false;
    bool at_output = false;
  };
  struct Parameter {
    std::string name;
    int type = TT_NUMBER;
    std::string unit, about;
    std::vector<std::string> words;
    std::string fallback;
    bool required = false;
    double least = 0, most = 0;
  };

  std::string name, about;
  std::filesystem::path library;
  std::vector<Port> inputs, outputs;
  std::vector<Parameter> parameters;
  const tt_node_type* c = nullptr;

  /// The port of the i-th input wire; the last port may take many.
  const Port& input(std::size_t i) const { return inputs[std::min(i, inputs.size() - 1)]; }
};

/// The `name` of each of some things.
template <class Things>
std::vector<std::string> names_of(const Things& things) {
  std::vector<std::string> names;
  for (const auto& thing : things) {
    if constexpr (requires { thing.first; }) {
      names.push_back(thing.first);
    } else if constexpr (requires { thing.name.scalar; }) {
      names.push_back(thing.name.scalar);
    } else {
      names.push_back(thing.name);
    }
  }
  return names;
}

/// The node types in the shared libraries of some folders. Libraries are never unloaded.
class Registry {
 public:
  /// A library, or a type in one, that cannot be used.
  struct Problem {
    std::filesystem::path library;
    std::string reason;
  };

  explicit Registry(const std::vector<std::filesystem::path>& folders);

  /// Fails at the name's place, with the nearest valid name.
  const NodeType& find(const Value& name) const;
  const std::map<std::string, NodeType>& types() const { return types_; }
  const std::vector<Problem>& problems() const { return problems_; }

 private:
  void load(const std::filesystem::path& library);

  std::map<std::string, NodeType> types_;
  std::vector<Problem> problems_;
};

}  // namespace tonotope
