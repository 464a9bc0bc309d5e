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
    bool named = false;
  };
  struct Parameter {
    std::string name;
    int type = TT_NUMBER;
    std::string unit, about;
    std::vector<std::string> words;
    std::string fallback;
    bool required = false;
    double least = 0, most = 0;
    bool is_seed = false;  ///< declared as TT_SEED; its `type` is TT_INTEGER

    bool is_table() const { return type == TT_TABLE || type == TT_TABLE_TEXT; }
  };

  struct FactUse {
    std::string name, about;
    int role = TT_FACT_READS;
    std::size_t port = 0;                  ///< an output if the fact is set, and otherwise an input
    std::vector<std::string> set_by = {};  ///< the registered node types that set this fact
    std::vector<std::string> used_by = {};  ///< and those that need or read it
  };

  std::string name, about;
  std::filesystem::path library;
  std::vector<Port> inputs, outputs;
  std::vector<Parameter> parameters;
  const tt_node_type* c = nullptr;
  std::vector<FactUse> facts = {};

  bool has_flag(int flag) const { return (c->flags & flag) != 0; }
  /// The port of the i-th input wire; the last port may take many.
  const Port& input(std::size_t i) const { return inputs[std::min(i, inputs.size() - 1)]; }
};

/// The names of the things in a container, or the keys of a map.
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

/// The node types in the shared libraries of some folders, and those that the program adds itself.
/// Libraries are never unloaded.
class Registry {
 public:
  /// A library, or a type in one, that cannot be used.
  struct Problem {
    std::filesystem::path library;
    std::string reason;
  };

  explicit Registry(const std::vector<std::filesystem::path>& folders);

  /// Adds node types that live in this process. The plugin must outlive the registry, and `origin`
  /// stands for its file in messages. Fails if a type is flawed or its name is taken.
  void add(const tt_plugin& plugin, const std::filesystem::path& origin);

  /// Fails at the name's place, with the nearest valid name.
  const NodeType& find(const Value& name) const;
  const std::map<std::string, NodeType>& types() const { return types_; }
  const std::vector<Problem>& problems() const { return problems_; }

 private:
  void load(const std::filesystem::path& library);
  std::vector<Problem> add_types(const tt_plugin& plugin, const std::filesystem::path& origin);
  void cross_reference_facts();

  std::map<std::string, NodeType> types_;
  std::vector<Problem> problems_;
};

}  // namespace tonotope
