#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/graphviz.hpp>
#include <map>
#include <set>
#include <sstream>
#include <tonotope/core/dot.hpp>

namespace tonotope {
namespace {

/// Lines as one DOT string, in which nothing that a user wrote has any meaning.
std::string dot_label(const std::vector<std::string>& lines) {
  std::vector<std::string> escaped;
  for (const std::string& line : lines) {
    escaped.emplace_back();
    for (const char c : line) {
      escaped.back() += c == '&' ? "&amp;"
                        : c == '"' || c == '\\'
                            ? text('\\', c)
                            : text(static_cast<unsigned char>(c) < ' ' ? ' ' : c);
    }
  }
  return "label=\"" + join(escaped, "\\n") + "\"";
}

class Diagram {
 public:
  Diagram(const FlatGraph& graph, const Plan* plan, bool open)
      : graph_(graph), plan_(plan), open_(open) {
    for (const auto& input : graph.inputs) add_end(input.name.scalar);
    for (const auto& node : graph.nodes) boxes_.push_back(box_of(node));
    for (std::size_t n = 0; n < graph.nodes.size(); ++n) {
      for (const auto& link : graph.nodes[n].inputs) {
        if (link) add_wire(link->wire, boxes_[n]);
      }
    }
    for (const auto& [name, wire] : graph.outputs) add_wire(wire, add_end(name));
  }

  std::string dot() const {
    std::ostringstream out;
    out.imbue(std::locale::classic());
    const auto attributes = [this](std::ostream& to, auto part) {
      to << " [" << drawing_[part] << "]";
    };
    boost::write_graphviz(out, drawing_, attributes, attributes, [this](std::ostream& to) {
      to << "graph [fontname=\"DejaVu Sans\", fontsize=11, labeljust=l, color=\"#999999\", "
            "nodesep=0.3, ranksep=0.3];\n"
            "node [fontname=\"DejaVu Sans\", fontsize=11, shape=box, style=\"rounded,filled\", "
            "fillcolor=white];\n"
            "edge [fontname=\"DejaVu Sans\", fontsize=8, color=\"#555555\", fontcolor=\"#555555\", "
            "arrowsize=0.7];\n";
      if (open_) write_clusters(to);
    });
    return out.str();
  }

 private:
  std::size_t add_end(const std::string& name) {
    return boost::add_vertex(dot_label({name}) + ", shape=ellipse, fillcolor=\"#fbe8c8\"",
                             drawing_);
  }

  std::size_t box_of(const FlatGraph::Node& node) {
    const std::string path = open_ ? node.path : node.path.substr(0, node.path.find('.'));
    const auto [at, is_new] = by_path_.try_emplace(path, boost::num_vertices(drawing_));
    if (!is_new) return at->second;
    const std::string name = path.substr(path.rfind('.') + 1);
    boost::add_vertex(path == node.path ? dot_label({name, node.type->name})
                                        : dot_label({name, graph_.subgraphs.at(path)}) +
                                              ", fillcolor=\"#dcebf7\"",
                      drawing_);
    return at->second;
  }

  void add_wire(FlatGraph::WireId wire, std::size_t to) {
    const auto node = graph_.wires[wire].node;
    const std::size_t from = node ? boxes_[*node] : wire;
    const bool is_inside =
        from == to && !open_ && graph_.nodes[*node].path.find('.') != std::string::npos;
    if (is_inside || !drawn_.emplace(wire, to).second) return;
    std::vector<std::string> lines;
    if (plan_ != nullptr && plan_->wires[wire].stream) {
      const Stream& stream = plan_->stream(wire);
      lines = {text(stream.is_complex ? " complex " : " ", stream.kind, " "),
               text<5>(" ", stream.rate_hz(), " Hz x ", stream.width(), " ")};
    }
    boost::add_edge(from, to, dot_label(lines), drawing_);
  }

  /// Paths are sorted, so the members of a subgraph come one after another.
  void write_clusters(std::ostream& to) const {
    std::vector<std::string> inside;
    int clusters = 0;
    for (const auto& [path, box] : by_path_) {
      for (; !inside.empty() && !path.starts_with(inside.back()); inside.pop_back()) to << "}\n";
      for (std::size_t dot = path.find('.', inside.empty() ? 0 : inside.back().size());
           dot != std::string::npos; dot = path.find('.', dot + 1)) {
        const std::string subgraph = path.substr(0, dot);
        inside.push_back(subgraph + ".");
        to << "subgraph cluster_" << ++clusters << " {\n"
           << dot_label({text(subgraph.substr(subgraph.rfind('.') + 1), ": ",
                              graph_.subgraphs.at(subgraph))})
           << ";\n";
      }
      to << box << ";\n";
    }
    to << std::string(inside.size(), '}') << "\n";
  }

  const FlatGraph& graph_;
  const Plan* plan_;
  bool open_;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, std::string, std::string>
      drawing_;
  std::vector<std::size_t> boxes_;  // of each node
  std::map<std::string, std::size_t> by_path_;
  std::set<std::pair<FlatGraph::WireId, std::size_t>> drawn_;
};

}  // namespace

std::string to_dot(const FlatGraph& graph, const Plan* plan, bool open) {
  return Diagram(graph, plan, open).dot();
}

}  // namespace tonotope
