#include "commands/check.hpp"

#include "commands/check_json.hpp"

namespace tonotope {
namespace {

std::vector<std::string> wire_row(const std::string& name, const Stream& stream) {
  const Ratio rate = stream.rate;
  const std::string exact = rate.den() == 1 ? "" : text(" (", rate.num(), "/", rate.den(), ")");
  return {name, (stream.is_complex ? "complex " : "") + stream.kind,
          text<8>(rate.value(), " Hz", exact), text(stream.width()),
          text<5>(1000 * stream.delay_s, " ms")};
}

std::string wire_table(const FlatGraph& graph, const Plan& plan) {
  std::vector<std::vector<std::string>> rows{{"wire", "kind", "rate", "width", "delay"}};
  for (FlatGraph::WireId id = 0; id < graph.wires.size(); ++id) {
    if (const auto& stream = plan.wires[id].stream)
      rows.push_back(wire_row(graph.wires[id].name, *stream));
  }
  rows.insert(rows.end(), {{}, {"output", "kind", "rate", "width", "delay"}});
  for (const auto& [name, id] : graph.outputs) {
    if (const auto& stream = plan.wires[id].stream) rows.push_back(wire_row(name, *stream));
  }
  return tabulate(rows);
}

}  // namespace

ExitStatus check_command(const Library& library, const CheckOptions& options) {
  const CheckedGraph checked(library, options.graph, Ratio::nearest(options.input_rate_hz));
  const ExitStatus status = checked.errors.empty() ? kDone : kRefused;
  if (options.json) {
    print(json_text(describe_check(library, checked)));
    return status;
  }
  for (const Error& error : checked.errors) log(Severity::kError, error.what());
  log_each(checked.remarks);
  if (status != kDone) return status;
  if (options.resolved) {
    print(resolved_yaml(checked.graph.value()));
  } else if (checked.plan) {
    print(wire_table(checked.graph.value(), *checked.plan));
  }
  return status;
}

}  // namespace tonotope
