#include <algorithm>
#include <numeric>
#include <tonotope/core/expand.hpp>

#include "scope.hpp"

namespace tonotope {

FlatGraph::WireId FlatGraph::find_wire(const Value& name) const {
  const auto link = names->probed->after_replacements(names->outside(name));
  if (!link) fail(name.place, "nothing is wired to '", name.scalar, "'");
  return link->wire;
}

bool FlatGraph::has_wire(const std::string& name) const {
  Errors ignored;
  return attempt(&ignored, "", [&] { find_wire(Value::of(name)); });
}

std::vector<bool> FlatGraph::nodes_behind(std::vector<WireId> ends,
                                          const std::vector<WireId>& fed) const {
  std::vector<bool> behind(nodes.size());
  while (!ends.empty()) {
    const WireId wire = ends.back();
    ends.pop_back();
    const auto node = wires[wire].node;
    if (!node || behind[*node] || std::ranges::count(fed, wire) > 0) continue;
    behind[*node] = true;
    for (const auto& link : nodes[*node].inputs) {
      if (link) ends.push_back(link->wire);
    }
  }
  return behind;
}

std::vector<std::size_t> FlatGraph::all_nodes() const {
  std::vector<std::size_t> all(nodes.size());
  std::iota(all.begin(), all.end(), std::size_t{0});
  return all;
}

}  // namespace tonotope
