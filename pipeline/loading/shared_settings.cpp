#include "pipeline/loading/shared_settings.hpp"

#include <algorithm>
#include <map>
#include <tonotope/core/accepted_keys.hpp>

#include "pipeline/loading/roles.hpp"

namespace tonotope {
namespace {

std::string head_of(const std::string& path) { return path.substr(0, path.find('.')); }

/// One graph, and the shared settings as it reads them.
struct Sharer {
  Recipe own;
  const Recipe* shared;
  std::vector<std::string> taken = {};  // the starts of the shared settings that it gets

  Recipe joined() const {
    Recipe both(own.file);
    for (const Recipe* part : {shared, &own}) {
      for (const auto& [path, place, value] : part->settings.entries()) {
        if (part == &own || std::ranges::count(taken, head_of(path)) > 0)
          both.settings.add(path, place, value);
      }
      both.parameter_files.insert(both.parameter_files.end(), part->parameter_files.begin(),
                                  part->parameter_files.end());
    }
    return both;
  }
};

}  // namespace

GraphRequest parse_request(const std::string& argument) {
  GraphRequest request;
  std::string* part = &request.graph;  // names and values may hold spaces
  for (const std::string& word : split_words(argument)) {
    if (word == "-p" || word == "--params") {
      part = &request.parameter_files.emplace_back();
    } else if (word == "-s" || word == "--set") {
      part = &request.assignments.emplace_back();
    } else if (word == "--ear") {
      part = &request.ear;
    } else if (part->empty()) {
      *part = word;
    } else if (word.find('=') != std::string::npos) {
      part = &request.assignments.emplace_back(word);
    } else {
      *part += " " + word;
    }
  }
  if (part->empty() || request.graph.empty() ||
      !(request.ear.empty() || request.ear == "left" || request.ear == "right"))
    fail(Place::of(argument),
         "expected a graph, and then any KEY=VALUE, -p FILE or --ear left|right");
  return request;
}

std::vector<Recipe> recipes_with_shared(const Library& library,
                                        const std::vector<std::string>& arguments,
                                        const GraphRequest& shared) {
  // A file may be a pipe, so it is read again only for other ears, which take a map in another way.
  std::map<std::vector<std::string>, Recipe> shared_by_ears;
  std::vector<Sharer> sharers;
  std::vector<std::string> known;
  std::vector<Value> accepted;
  for (const std::string& argument : arguments) {
    Recipe own(library, parse_request(argument));
    const auto [read, is_new] = shared_by_ears.try_emplace(ears_of(own.file), own.file);
    if (is_new) read->second.add_settings(library, shared);
    Sharer& sharer =
        sharers.emplace_back(Sharer{own, &read->second, names_of(own.file.parameters)});
    // A graph's parameters choose its subgraphs, and those decide which other settings it takes.
    const FlatGraph graph = sharer.joined().load(library).graph;
    sharer.taken = names_of(graph.parameters);
    for (const auto& node : own.file.nodes) sharer.taken.push_back(node.name.scalar);
    known.insert(known.end(), sharer.taken.begin(), sharer.taken.end());
    accepted.push_back(graph.accepts);
  }
  // A key that no graph has goes to those that accept it, so that they check it and remark on it.
  for (const auto& [ears, recipe] : shared_by_ears) {
    for (const auto& [path, place, value] : recipe.settings.entries()) {
      if (std::ranges::count(known, head_of(path)) > 0) continue;
      bool is_accepted = false;
      for (std::size_t i = 0; i < sharers.size(); ++i) {
        if (!AcceptedKeys(library, accepted[i]).contains(path)) continue;
        sharers[i].taken.push_back(path);
        is_accepted = true;
      }
      if (!is_accepted)
        fail(place, "unknown parameter '", head_of(path), "'", suggest(head_of(path), known));
    }
  }
  std::vector<Recipe> recipes;
  recipes.reserve(sharers.size());
  for (const Sharer& sharer : sharers) recipes.push_back(sharer.joined());
  return recipes;
}

}  // namespace tonotope
