#include "scope.hpp"

#include <algorithm>
#include <tonotope/core/limits.hpp>

namespace tonotope {
namespace {

using Link = std::optional<FlatGraph::Link>;

FlatGraph::WireId port_of(const Scope::Wires& wires, const std::string& node, const Value& port) {
  if (port.scalar.empty()) return wires.first;
  const auto names =
      wires.type != nullptr ? names_of(wires.type->outputs) : std::vector<std::string>{};
  const auto at = std::ranges::find(names, port.scalar);
  if (at == names.end()) {
    fail(port.place, "'", node, "' has no output '", port.scalar, "'", suggest(port.scalar, names));
  }
  return wires.first + static_cast<std::size_t>(at - names.begin());
}

Link named_at(Link link, const Place& place) {
  if (link) link->place = place;
  return link;
}

}  // namespace

Link Scope::inside(const Value& name, std::size_t hops) const {
  if (hops > limits::kBypassed) {
    fail(name.place, "'", name.scalar,
         "' is on a cycle of wires that passes through no node, or behind more than the limit of ",
         limits::kBypassed, " nodes that are switched off");
  }
  constexpr std::string_view kOr = " or ";
  if (const std::size_t at = name.word().find(kOr); at != std::string::npos) {
    const Link first = inside(Value::of(name.scalar.substr(0, at), name.place), hops + 1);
    return first ? first
                 : inside(Value::of(name.scalar.substr(at + kOr.size()), name.place), hops + 1);
  }
  const std::size_t dot = name.word().find('.');
  const std::string head = name.scalar.substr(0, dot);
  const Value rest =
      Value::of(dot == std::string::npos ? "" : name.scalar.substr(dot + 1), name.place);
  const auto found = entries.find(head);
  if (found == entries.end()) return beyond_entries(name, hops);
  if (std::holds_alternative<Faulty>(found->second)) throw FollowingError(head);
  if (const auto* wires = std::get_if<Wires>(&found->second)) {
    return FlatGraph::Link{port_of(*wires, head, rest), name.place};
  }
  if (const auto* alias = std::get_if<Alias>(&found->second)) {
    if (!rest.scalar.empty()) {
      fail(name.place, "'", head, "' is an input or is switched off, so it has no '", rest.scalar,
           "'");
    }
    // Keeps the place of the outer name, because that is where the user chose the wire.
    return alias->name ? alias->scope->inside(alias->name, hops + 1) : std::nullopt;
  }
  const Scope& subgraph = *std::get<std::shared_ptr<Scope>>(found->second);
  const bool is_main_output = rest.scalar.empty() && !subgraph.outputs.empty();
  const Link link = is_main_output ? subgraph.inside(subgraph.outputs.front().wire, hops + 1)
                                   : subgraph.outside(rest, hops + 1);
  return named_at(subgraph.after_replacements(link), name.place);
}

Link Scope::beyond_entries(const Value& name, std::size_t hops) const {
  if (probed != nullptr) return probed->outside(name, hops + 1);
  if (const Value path = unaliased(name, aliases)) return inside(path, hops + 1);
  const auto is_named = [&](const GraphFile::Output& output) {
    return output.name.scalar == name.scalar && output.wire.scalar != name.scalar;
  };
  if (std::ranges::any_of(outputs, is_named)) return outside(name, hops + 1);
  const std::string head = name.scalar.substr(0, name.scalar.find('.'));
  if (choice && is_shipped(name.place)) {
    fail(choice.place, "'", choice.scalar, "' has no wire '", head, "'; '", choice.label,
         "' takes ", choice_about);
  }
  std::vector<std::string> known = names();
  std::erase(known, head);
  fail(name.place, "unknown wire '", head, "'", suggest(head, known));
}

bool Scope::has_two_wires(const Value& name) const {
  const auto entry = entries.find(name.scalar);
  if (entry == entries.end()) return false;
  // An input may share its name with an output, as in a stage that cleans envelopes.
  const auto* wires = std::get_if<Wires>(&entry->second);
  const auto* alias = std::get_if<Alias>(&entry->second);
  if ((wires != nullptr && wires->type == nullptr) || (alias != nullptr && alias->scope != this))
    return false;
  const Link node = after_replacements(inside(name)), output = after_replacements(outside(name));
  return node && output && node->wire != output->wire;
}

Link Scope::after_replacements(Link link) const {
  for (const auto& [before, after] : replaced) {
    if (link && link->wire == before) link->wire = after;
  }
  return link;
}

Link Scope::outside(const Value& name, std::size_t hops) const {
  for (const auto& output : outputs) {
    if (output.name.scalar != name.word()) continue;
    if (!output.wire) throw FollowingError(name.scalar);
    return named_at(inside(output.wire, hops + 1), name.place);
  }
  return inside(name, hops);
}

std::vector<std::string> Scope::names() const {
  std::vector<std::string> all = names_of(outputs);
  std::erase_if(all, [&](const std::string& name) { return entries.contains(name); });
  for (const auto& entry : entries) all.push_back(entry.first);
  return all;
}

}  // namespace tonotope
