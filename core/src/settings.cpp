#include <tonotope/core/graph_file.hpp>
#include <tonotope/core/log.hpp>
#include <tonotope/core/settings.hpp>

namespace tonotope {

void Settings::add_assignment(const std::string& assignment) {
  const Place place = Place::of("-s " + assignment);
  const std::size_t equals = assignment.find('=');
  const std::vector<std::string> path = split_words(assignment.substr(0, equals));
  if (equals == std::string::npos || path.size() != 1) fail(place, "expected KEY=VALUE");
  // Only lists, maps and quotes are parsed, so that a file name may hold any character.
  const std::size_t first = assignment.find_first_not_of(' ', equals + 1);
  const std::string value = first == std::string::npos ? "" : assignment.substr(first);
  const bool is_yaml = value.empty() || value.find_first_of("[{'\"") == 0;
  add(path.front(), place, is_yaml ? parse_yaml(value, place) : Value::of(value, place));
}

void Settings::add_map(const Value& map) {
  for (std::size_t i = 0; map && i < map.expect_map().keys.size(); ++i) {
    add(map.keys[i].scalar, map.keys[i].place, map.items[i]);
  }
}

void Settings::add_document(const Value& document, const std::string& prefix) {
  if (!document)
    log(Remark::at(Severity::kWarning, document.place, "it is empty, and sets nothing"));
  if (document["base"] || (document["outputs"] && (document["nodes"] || document["inputs"])))
    fail(document.place, "this is a graph, but a file of parameters is expected here");
  for (std::size_t i = 0; document && i < document.expect_map().keys.size(); ++i) {
    const Value& key = document.keys[i];
    if (key.scalar == "version") {
      check_version(document.items[i]);
    } else if (key.scalar != "about") {
      add(prefix + key.scalar, key.place, document.items[i]);
    }
  }
}

void Settings::add(const std::string& path, const Place& place, Value value) {
  value.label = path;
  if (!value || (value.is_map() && value.keys.empty())) value.expected("a value");
  if (value.is_map()) {
    for (std::size_t i = 0; i < value.keys.size(); ++i) {
      add(path + "." + value.keys[i].scalar, value.keys[i].place, value.items[i]);
    }
    return;
  }
  value.rank = static_cast<int>(entries_.size()) + 1;
  for (Value& item : value.items) item.label = path;
  entries_.push_back({path, place, std::move(value)});
}

}  // namespace tonotope
