#include "prepare.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <tonotope/core/feed.hpp>
#include <tonotope/core/host.hpp>
#include <tonotope/core/limits.hpp>

namespace tonotope {
namespace {

struct Description {
  Stream stream;
  double first_due = 0, lag = 0;
  std::int64_t lead = 0;
};

/// The host's side of a node's creation: what the node may ask, and what it has answered.
struct Answers {
  std::vector<Description> outputs;
  std::size_t* node_bytes;
  const FlatGraph::Node* node;
  std::vector<std::vector<tt_entry>> entries;  // for each parameter
  std::string blamed = {};
  std::string refusal = {};
  std::vector<std::size_t> ignored = {};
  std::vector<std::pair<std::string, std::string>> warnings = {};  // what is blamed, and why

  static void ignores(const tt_setup* setup, std::size_t parameter) noexcept {
    static_cast<Answers*>(setup->context)->ignored.push_back(parameter);
  }
  static void warn(const tt_setup* setup, const char* blamed, const char* message) noexcept {
    static_cast<Answers*>(setup->context)->warnings.emplace_back(from_c(blamed), from_c(message));
  }
  static const char* input_name(const tt_setup* setup, std::size_t input) noexcept {
    const FlatGraph::Node& node = *static_cast<Answers*>(setup->context)->node;
    if (input >= node.inputs.size()) return nullptr;
    const auto& link = node.inputs[input];
    return link && !link->name.empty() ? link->name.c_str() : node.type->input(input).name.c_str();
  }
  static const tt_entry* entries_of(const tt_setup* setup, std::size_t parameter,
                                    std::size_t* count) noexcept {
    const auto& entries = static_cast<Answers*>(setup->context)->entries;
    *count = parameter < entries.size() ? entries[parameter].size() : 0;
    return *count > 0 ? entries[parameter].data() : nullptr;
  }
  static void describe(void* context, std::size_t index, const tt_output* output) noexcept {
    auto& self = *static_cast<Answers*>(context);
    try {
      self.outputs.at(index) = {from_c(output->stream), output->first_due, output->lag,
                                output->lead};
    } catch (const std::exception& error) {
      self.refusal = text("it described an output wrongly: ", error.what());
    }
  }
  static void refuse(void* context, const char* blamed, const char* message) noexcept {
    auto& self = *static_cast<Answers*>(context);
    if (!self.refusal.empty()) return;  // the first cause is the real one
    self.blamed = from_c(blamed);
    self.refusal = from_c(message);
  }
  static int claim(void* context, std::size_t bytes) noexcept {
    auto& self = *static_cast<Answers*>(context);
    if (bytes <= limits::kBufferBytes - *self.node_bytes) {
      *self.node_bytes += bytes;
      return 1;
    }
    self.refusal =
        text("with it, the nodes need more than the limit of ", limits::kBufferBytes >> 20, " MiB");
    return 0;
  }
};

/// A node and all that feed it, the nearest first.
std::vector<std::size_t> with_upstream(const FlatGraph& graph, std::size_t node) {
  std::vector<std::size_t> nodes{node};
  std::vector<bool> seen(graph.nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const auto& link : graph.nodes[nodes[i]].inputs) {
      const auto from = link ? graph.wires[link->wire].node : std::nullopt;
      if (!from || seen[*from]) continue;
      seen[*from] = true;
      nodes.push_back(*from);
    }
  }
  return nodes;
}

/// Finds the value to blame among the nodes' arguments, and prefers one that the user wrote to a
/// default.
const Value* culprit(const FlatGraph& graph, const std::vector<std::size_t>& nodes,
                     const std::vector<std::string>& names) {
  const auto weight = [](const Value& value) {
    return std::pair(!is_shipped(value.place), value.rank);
  };
  const Value* best = nullptr;
  for (const std::size_t node : nodes) {
    const FlatGraph::Node& here = graph.nodes[node];
    for (const std::string& name : names) {
      for (std::size_t i = 0; i < here.arguments.size(); ++i) {
        const Argument& argument = here.arguments[i];
        if (here.type->parameters[i].name != name || !argument.given) continue;
        if (best == nullptr || weight(argument.value) > weight(*best)) best = &argument.value;
      }
    }
  }
  return best;
}

/// The user's setting with one of these names that brought one of the nodes in, as `device` does.
const FlatGraph::Setting* chooser(const FlatGraph& graph, const std::vector<std::size_t>& nodes,
                                  const std::vector<std::string>& names) {
  const auto chose_one = [&](const FlatGraph::Setting::Use& use) {
    return !use.parameter && std::ranges::count(nodes, use.node) > 0;
  };
  for (const FlatGraph::Setting& setting : graph.settings) {
    const std::string key = setting.path.substr(setting.path.rfind('.') + 1);
    if (std::ranges::count(names, key) > 0 && std::ranges::any_of(setting.uses, chose_one))
      return &setting;
  }
  return nullptr;
}

/// Where a message points, and what it names there.
struct Blame {
  Place place;
  std::string subject;
};

/// Blames a setting, or else the node.
Blame blame(const FlatGraph& graph, std::size_t index, const std::string& blamed) {
  const FlatGraph::Node& node = graph.nodes[index];
  const std::vector<std::string> names = split_words(blamed);
  const std::vector<std::size_t> nodes = with_upstream(graph, index);
  // A single name is the node's own parameter. Only with several are upstream values searched.
  const Value* value = culprit(graph, names.size() == 1 ? std::vector{index} : nodes, names);
  const bool is_ours = value != nullptr && value->rank <= 0 && is_shipped(value->place);
  const auto* choice = value == nullptr || is_ours ? chooser(graph, nodes, names) : nullptr;
  if (choice != nullptr) return {choice->place, value != nullptr ? value->label : choice->path};
  if (value != nullptr && !(is_ours && node.user_place.source)) return {value->place, value->label};
  return {node.blamed_place(), node.path + (names.size() == 1 ? "." + names.front() : "")};
}

[[noreturn]] void fail_refused(const FlatGraph& graph, std::size_t index, const Answers& answers) {
  std::string why = answers.refusal.empty() ? "it could not be created" : answers.refusal;
  for (const auto& [blamed, warning] : answers.warnings) why += "; " + warning;
  const auto [place, subject] = blame(graph, index, answers.blamed);
  throw Error(place, subject, why);
}

void check_input(const FlatGraph& graph, const FlatGraph::Node& node, std::size_t i,
                 const std::optional<Stream>& stream) {
  const auto& [wire, named_at, input_name] = *node.inputs[i];
  const Place& place = is_shipped(named_at) && node.user_place.source ? node.user_place : named_at;
  const std::string& name = graph.wires[wire].name;
  if (!stream) fail(place, "'", name, "' carries nothing with these settings");
  const NodeType::Port& port = node.type->input(i);
  if (!port.kinds.empty() && std::ranges::find(port.kinds, stream->kind) == port.kinds.end()) {
    fail(place, "the input '", port.name, "' of '", node.path, "' (", node.type->name, ") expects ",
         join(port.kinds, " or "), ", but '", name, "' carries ", stream->kind);
  }
  for (const NodeType::FactUse& fact : node.type->facts) {
    const bool is_needed = fact.role == TT_FACT_NEEDS && &node.type->inputs[fact.port] == &port;
    if (!is_needed || stream->facts.contains(fact.name)) continue;
    fail(place, "the input '", port.name, "' of '", node.path, "' (", node.type->name,
         ") needs the fact '", fact.name, "', which '", name, "' does not carry",
         fact.set_by.empty() ? "" : "; it is set by " + join(fact.set_by, " or "));
  }
}

tt_value to_c(const Value& value, const std::vector<double>& numbers) {
  return {value ? 1 : 0, numbers.data(), numbers.size(), value.scalar.c_str()};
}

/// Creates the node, and returns what it says of its outputs.
std::vector<Description> create(const FlatGraph& graph, std::size_t index,
                                const std::vector<const Stream*>& inputs,
                                const std::vector<bool>& wanted_wires, Plan::Usage& usage,
                                Plan::Step& step) {
  const FlatGraph::Node& node = graph.nodes[index];
  std::vector<tt_value> values;
  std::vector<std::vector<tt_entry>> entries;
  for (const Argument& argument : node.arguments) {
    values.push_back(to_c(argument.value, argument.numbers));
    if (!argument.file.empty()) values.back().word = argument.file.c_str();
    entries.emplace_back();
    if (argument.text) {
      const char* name =
          argument.file.empty() ? argument.value.label.c_str() : argument.file.c_str();
      entries.back().push_back({name, {1, nullptr, 0, argument.text->c_str()}});
    }
    for (std::size_t i = 0; i < argument.entry_numbers.size(); ++i) {
      entries.back().push_back({argument.value.keys[i].scalar.c_str(),
                                to_c(argument.value.items[i], argument.entry_numbers[i])});
    }
  }
  std::deque<StreamView> views;
  std::deque<tt_stream> streams;
  std::vector<const tt_stream*> pointers;
  pointers.reserve(inputs.size());
  for (const Stream* input : inputs) {
    pointers.push_back(input != nullptr ? &streams.emplace_back(views.emplace_back(*input).c())
                                        : nullptr);
  }
  const auto first = wanted_wires.begin() + static_cast<std::ptrdiff_t>(node.first_output);
  const std::vector<int> wanted(first, first + std::ssize(node.type->outputs));

  Answers answers{{wanted.size(), {step.has_clock() ? *inputs.front() : Stream{}}},
                  &usage.node_bytes,
                  &node,
                  std::move(entries)};
  const tt_setup setup{&host(),  values.data(),     pointers.data(), pointers.size(), wanted.data(),
                       &answers, Answers::describe, Answers::refuse, Answers::claim};
  const tt_node_type& c = *node.type->c;
  std::vector<Remark> logged;
  {
    const MutedLog muted;
    if (void* instance = c.create(&c, &setup)) step.instance = {instance, c.destroy};
    logged = muted.remarks();
  }
  for (Remark& remark : logged) {
    if (!remark.place.source) remark.place = node.blamed_place();
    remark.node = node.blamed_path();
    log(remark);
  }
  if (!step.instance || !answers.refusal.empty()) fail_refused(graph, index, answers);
  step.ignored = std::move(answers.ignored);
  for (const auto& [blamed, warning] : answers.warnings) {
    const auto [place, subject] = blame(graph, index, blamed);
    step.warnings.push_back(
        Remark::at(Severity::kWarning, place, text(subject, ": ", warning), node.blamed_path()));
  }
  return std::move(answers.outputs);
}

/// Decides which frame of each input goes with a clock frame, and how long the clock must wait.
void join_inputs(const std::vector<const Stream*>& inputs, bool align, const Stream& clock,
                 double output_lag_s, Plan::Step& step) {
  step.clock_rate = clock.rate;
  step.start_s = start_of(clock);
  for (std::size_t i = 1; i < inputs.size(); ++i) {
    if (inputs[i] == nullptr) continue;
    const Stream& other = *inputs[i];
    // With `align`, take the frame whose time stamp is nearest. Otherwise take the newest frame
    // that is available.
    const double instant_s = clock.first_s - (step.type->input(i).at_output ? output_lag_s : 0);
    const double offset = align ? (instant_s - other.first_s) * other.rate_hz() + 0.5
                                : (start_of(clock) - start_of(other)) * other.rate_hz();
    const Grid join(other.rate / clock.rate, offset);
    step.inputs[i].join = join;
    if (align)
      step.start_s = std::max(step.start_s, start_of(other) + join.offset() / other.rate_hz());
  }
}

void check_output(const Description& output, double clock_hz, Plan::Usage& usage) {
  const Stream& stream = output.stream;
  if (stream.width() > limits::kWidth) {
    throw std::range_error(text(stream.width(), " columns are over the limit of ", limits::kWidth));
  }
  usage.columns += stream.width();
  if (usage.columns > limits::kColumns) {
    throw std::range_error(
        text("with it, the wires have more than the limit of ", limits::kColumns, " columns"));
  }
  if (stream.rate_hz() < limits::kLeastRateHz || stream.rate_hz() > limits::kMostRateHz) {
    throw std::range_error(text("a rate of ", stream.rate_hz(), " Hz is outside the limits of ",
                                limits::kLeastRateHz, " to ", limits::kMostRateHz));
  }
  const double most = limits::kDelayS * clock_hz;
  if (!(output.first_due >= 0 && output.first_due <= most && std::abs(output.lag) <= most &&
        output.lead >= 0)) {
    throw std::range_error(text("its delay is not within 0 to ", limits::kDelayS, " s"));
  }
}

}  // namespace

const void* setup_extension(std::string_view name) {
  static constexpr tt_host_remarks kRemarks{Answers::ignores, Answers::warn};
  static constexpr tt_host_names kNames{Answers::input_name, Answers::entries_of};
  if (name == TT_HOST_REMARKS) return &kRemarks;
  if (name == TT_HOST_NAMES) return &kNames;
  return nullptr;
}

Plan::Step prepare_node(const FlatGraph& graph, std::size_t index, const std::vector<bool>& wanted,
                        Plan& plan) {
  std::vector<Plan::Wire>& wires = plan.wires;
  const FlatGraph::Node& node = graph.nodes[index];
  Plan::Step step{.path = node.path, .type = node.type, .node = index};
  std::vector<const Stream*> inputs;
  for (std::size_t i = 0; i < node.inputs.size(); ++i) {
    const auto& link = node.inputs[i];
    if (link) check_input(graph, node, i, wires[link->wire].stream);
    inputs.push_back(link ? &*wires[link->wire].stream : nullptr);
    step.inputs.push_back({link ? std::optional(link->wire) : std::nullopt});
  }
  std::vector<Description> outputs = create(graph, index, inputs, wanted, plan.usage, step);

  try {
    // A source is its own clock.
    const Stream clock =
        step.has_clock() ? *inputs.front() : Stream{.rate = outputs[0].stream.rate};
    for (const Description& output : outputs) check_output(output, clock.rate_hz(), plan.usage);
    join_inputs(inputs, node.align, clock, outputs[0].lag / clock.rate_hz(), step);
    for (auto& [stream, first_due, lag, lead] : outputs) {
      // A feed keeps its wire's times to the last bit, so that saved times round as they did.
      if (!is_feed(node)) {
        stream.first_s = clock.first_s + (first_due - lag) / clock.rate_hz();
        stream.delay_s = step.start_s - clock.first_s + lag / clock.rate_hz();
      }
      const FlatGraph::WireId wire = node.first_output + step.outputs.size();
      step.outputs.push_back({wire, Grid(clock.rate / stream.rate, first_due), lead});
      wires[wire].stream.reset();
      if (stream.width() > 0) wires[wire].stream = std::move(stream);
    }
  } catch (const std::runtime_error& error) {
    throw Error(node.blamed_place(), node.path, error.what());
  }
  return step;
}

}  // namespace tonotope
