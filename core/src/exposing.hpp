/// How the parameters of a node or a subgraph become those of the graph around it.
#pragma once

#include <string>
#include <vector>

#include "parameters.hpp"

namespace tonotope {

using ParameterList = std::vector<FlatGraph::Parameter>;

/// The values that a node is offered through `expose`.
std::map<std::string, Value> offered_to(const GraphFile::Node& node, const GraphParameters& graph);

/// The parameters of the node at `path`, in the form of a subgraph's.
ParameterList parameters_of(const NodeType& type, const GraphFile::Node& node,
                            const std::string& path, const std::map<std::string, Value>& offered,
                            int depth);

/// Lists those of a node's parameters that it exposes as the graph's. Those of one name are one
/// parameter. It also notes which of them each `$name` among the node's keys reaches.
void lift(const ParameterList& inner, const GraphFile::Node& node, const std::string& path,
          GraphParameters& graph);

}  // namespace tonotope
