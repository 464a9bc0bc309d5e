/// What depends on what, once some wires of a graph are fed.
#pragma once

#include <string>
#include <tonotope/core/feed.hpp>
#include <vector>

namespace tonotope {

/// For each wire, whether these wires depend on it or are it. Nothing lies behind a feed, or
/// behind the wires in `fed`.
std::vector<bool> wires_behind(const FlatGraph& graph, std::vector<FlatGraph::WireId> wires,
                               const std::vector<FlatGraph::WireId>& fed = {});

/// Why the wanted wires need the graph's input, as part of a message; empty if they do not.
std::string why_input_is_needed(const FlatGraph& graph,
                                const std::vector<FlatGraph::WireId>& wanted);

/// Whether a setting bears on what a wire's frames mean, such as their rate or bands. It then acts
/// even though its nodes are not run. `plan` is for `graph`, and holds the wire.
bool shapes_wire(const FlatGraph::Setting& setting, const FlatGraph& graph, const Plan& plan,
                 FlatGraph::WireId wire);

}  // namespace tonotope
