#include <algorithm>
#include <tonotope/core/accepted_keys.hpp>

namespace tonotope {
namespace {

/// While the accepted graph is expanded, it accepts nothing itself, or that might never end.
thread_local bool is_expanding = false;

FlatGraph expand_strictly(const Library& library, const GraphFile& graph,
                          const Settings& settings) {
  is_expanding = true;
  const std::shared_ptr<void> reset(nullptr, [](void*) { is_expanding = false; });
  return expand(library, graph, settings);
}

}  // namespace

AcceptedKeys::AcceptedKeys(const Library& library, const Value& name) : library_(library) {
  if (!name || is_expanding) return;
  graph_ = library.graph(name);
  keys_ = names_of(expand_strictly(library, *graph_, {}).parameters);
}

bool AcceptedKeys::contains(const std::string& key) const {
  return std::ranges::count(keys_, key) > 0;
}

void AcceptedKeys::check(const Settings::Entry& entry) const {
  if (!entry.value) return;
  Settings alone;
  alone.add(entry.path, entry.place, entry.value);
  expand_strictly(library_, *graph_, alone);
}

}  // namespace tonotope
