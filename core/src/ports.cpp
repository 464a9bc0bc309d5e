#include "ports.hpp"

#include <algorithm>

namespace tonotope {
namespace {

PortWires named_wires(const Value& node, const Value& in, const NodeType::Port& port) {
  if (in.is_map() && !in.keys.empty()) {
    PortWires named{in.items};
    for (const Value& key : in.keys) named.names.push_back(key.scalar);
    for (const Value& wire : in.items) {
      if (!wire.is_scalar()) wire.expected("the name of a wire");
    }
    return named;
  }
  if (in.is_map() || in.as_list().empty()) {
    if (port.optional) return {{Value{}}, {port.name}};
    fail(node.place, "'", node.scalar, "' needs a wire for its input '", port.name,
         "'; name one with 'in'");
  }
  if (in.as_list().size() > 1)
    in.expected("one wire, or a map that gives each wire a name, such as {a: left, b: right}");
  return {in.as_list(), {port.name}};
}

std::vector<Value> wires_from_map(const Value& node, const Value& in,
                                  const std::vector<NodeType::Port>& ports) {
  std::vector<Value> wires(ports.size());
  const std::vector<std::string> names = names_of(ports);
  for (std::size_t i = 0; i < in.keys.size(); ++i) {
    const Value& key = in.keys[i];
    const auto port =
        static_cast<std::size_t>(std::ranges::find(names, key.scalar) - names.begin());
    if (port == ports.size()) {
      fail(key.place, "'", node.scalar, "' has no input '", key.scalar, "'",
           suggest(key.scalar, names));
    }
    const std::vector<Value> given =
        ports[port].many ? in.items[i].as_list() : std::vector{in.items[i]};
    wires.resize(std::max(wires.size(), port + given.size()));
    std::ranges::copy(given, wires.begin() + static_cast<std::ptrdiff_t>(port));
  }
  return wires;
}

}  // namespace

PortWires wires_by_port(const Value& node, const Value& in,
                        const std::vector<NodeType::Port>& ports) {
  if (!ports.empty() && ports.front().named) return named_wires(node, in, ports.front());
  std::vector<Value> wires = in.is_map() ? wires_from_map(node, in, ports) : in.as_list();
  const bool takes_many = !ports.empty() && ports.back().many;
  if (wires.size() > ports.size() && !takes_many) {
    fail(in.place, "'", node.scalar, "' takes ", ports.size(),
         ports.size() == 1 ? " input" : " inputs", ", but is given ", wires.size());
  }
  wires.resize(std::max(wires.size(), ports.size()));
  for (std::size_t i = 0; i < ports.size(); ++i) {
    if (wires[i] || ports[i].optional) continue;
    fail(node.place, "'", node.scalar, "' needs a wire for its input '", ports[i].name,
         "'; name one with 'in'");
  }
  return {wires};
}

Value with_first_input(const Value& wire, const Value& in,
                       const std::vector<NodeType::Port>& ports) {
  if (ports.empty()) fail(wire.place, "what follows '", wire.scalar, "' must have an input");
  if (in && !in.is_map())
    in.expected("a map from port to wire", "; the wire that it follows is its first input already");
  const NodeType::Port& first = ports.front();
  const Value& named = in[first.name];
  Value wires = wire;
  if (named && first.many && !first.named) {
    wires = {.type = Value::Type::kList, .items = named.as_list(), .place = named.place};
    wires.items.insert(wires.items.begin(), wire);
  } else if (named && named.scalar != wire.scalar) {
    fail(named.place, "the input '", first.name, "' is the wire that this node follows, '",
         wire.scalar, "'; give '", named.yaml(), "' to another input");
  }
  Value all{.place = wire.place};
  all.set(Value::of(first.name, wire.place), wires);
  for (std::size_t i = 0; i < in.keys.size(); ++i) {
    if (in.keys[i].scalar != first.name) all.set(in.keys[i], in.items[i]);
  }
  return all;
}

std::vector<NodeType::Port> ports_of(const GraphFile& graph) {
  std::vector<NodeType::Port> ports;
  for (const auto& input : graph.inputs)
    ports.push_back({input.name.scalar, {}, "", input.optional});
  return ports;
}

}  // namespace tonotope
