#include "order.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/depth_first_search.hpp>
#include <boost/graph/strong_components.hpp>
#include <functional>

namespace tonotope {
namespace {

/// An edge leads from a node to one that feeds it.
using Dependencies = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;
using EdgeFilter = std::function<bool(std::size_t from, std::size_t input)>;

Dependencies dependencies(const FlatGraph& graph, const EdgeFilter& keep) {
  Dependencies edges(graph.nodes.size());
  for (std::size_t n = 0; n < graph.nodes.size(); ++n) {
    const auto& inputs = graph.nodes[n].inputs;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      const auto from = inputs[i] ? graph.wires[inputs[i]->wire].node : std::nullopt;
      if (from && keep(*from, i)) boost::add_edge(n, *from, edges);
    }
  }
  return edges;
}

/// Lists each node after those that feed it, and stops at a cycle with the nodes on it.
class Sorter : public boost::default_dfs_visitor {
 public:
  Sorter(const FlatGraph& graph, const char* advice, std::vector<std::size_t>& sorted)
      : graph_(&graph), advice_(advice), sorted_(&sorted) {}

  void discover_vertex(std::size_t node, const Dependencies& /*edges*/) { path_.push_back(node); }
  void finish_vertex(std::size_t node, const Dependencies& /*edges*/) {
    path_.pop_back();
    sorted_->push_back(node);
  }
  void back_edge(Dependencies::edge_descriptor edge, const Dependencies& edges) const {
    const std::size_t first = boost::target(edge, edges);
    std::vector<std::string> names{graph_->nodes[first].path};
    for (auto node = path_.rbegin(); node != path_.rend(); ++node) {
      names.push_back(graph_->nodes[*node].path);
      if (*node == first) break;
    }
    const FlatGraph::Node& node = graph_->nodes[first];
    attempt(nullptr, node.blamed_path(),
            [&] { fail(node.blamed_place(), "a cycle: ", join(names, " -> "), "; ", advice_); });
  }

 private:
  const FlatGraph* graph_;
  const char* advice_;
  std::vector<std::size_t>* sorted_;
  std::vector<std::size_t> path_;
};

std::vector<std::size_t> sorted(const FlatGraph& graph, const EdgeFilter& keep,
                                const char* advice) {
  std::vector<std::size_t> nodes;
  boost::depth_first_search(dependencies(graph, keep),
                            boost::visitor(Sorter(graph, advice, nodes)));
  return nodes;
}

}  // namespace

std::vector<NodeGroup> order_nodes(const FlatGraph& graph, const std::vector<std::size_t>& needed) {
  const std::size_t count = graph.nodes.size();
  if (count == 0) return {};
  const std::vector<std::size_t> order = sorted(
      graph, [&](std::size_t from, std::size_t) { return !delays(graph.nodes[from]); },
      "feedback must pass through a delay node");
  // This second sort is only a check: the first inputs, which are the clocks, must form no cycle.
  sorted(
      graph, [](std::size_t, std::size_t input) { return input == 0; },
      "a loop needs a clock from outside, so list the wire that enters it first");

  const Dependencies all = dependencies(graph, [](std::size_t, std::size_t) { return true; });
  std::vector<boost::default_color_type> colours(count, boost::white_color);
  boost::queue<std::size_t> queue;
  boost::breadth_first_visit(all, needed.begin(), needed.end(), queue, boost::default_bfs_visitor(),
                             colours.data());

  // Tarjan's algorithm numbers a component after all that it depends on.
  std::vector<std::size_t> components(count);
  std::vector<NodeGroup> groups(boost::strong_components(all, components.data()));
  for (const std::size_t node : order) {
    if (colours[node] == boost::white_color) continue;
    NodeGroup& group = groups[components[node]];
    group.nodes.push_back(node);
    group.is_loop = group.nodes.size() > 1 || boost::edge(node, node, all).second;
  }
  std::erase_if(groups, [](const NodeGroup& group) { return group.nodes.empty(); });
  return groups;
}

}  // namespace tonotope
