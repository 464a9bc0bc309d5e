#include "python_nodes.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <list>
#include <memory>
#include <span>
#include <tonotope/core/log.hpp>

#include "enter_python.hpp"
#include "stream_description.hpp"
#include "strings.hpp"

namespace tonotope {

namespace nb = nanobind;

/// The C form of one type, with the texts and lists that it points into.
struct PythonType : tt_node_type {
  explicit PythonType(nb::handle declared) : tt_node_type{}, definition(declared) {}

  const char* text_of(nb::handle object, const char* attribute) {
    return texts.emplace_back(nb::cast<std::string>(object.attr(attribute))).c_str();
  }

  nb::weakref definition;
  std::string file;
  std::list<std::string> texts;
  std::vector<tt_port> input_list;
  std::vector<tt_parameter> parameter_list;
  tt_plugin plugin{};
};

namespace {

/// One node of one run.
struct PythonStage {
  const PythonType* type;
  nb::weakref stage;
  std::string failure = {};
};

/// Takes the exception that is being raised, and throws its message for the engine.
[[noreturn]] void throw_explained(const PythonType& type) {
  const nb::python_error error;
  if (const nb::object traceback = error.traceback(); traceback.is_valid())
    PyException_SetTraceback(error.value().ptr(), traceback.ptr());
  throw std::runtime_error(nb::cast<std::string>(type.definition().attr("explain")(error.value())));
}

/// Calls a method, and gives up the reference to `arguments`. It holds no object with a destructor
/// meanwhile, because an exiting Python unwinds a daemon thread without the GIL.
nb::object call_method(const PythonType& type, const nb::weakref& owner, const char* name,
                       nb::handle arguments) {
  PyObject* method = PyObject_GetAttrString(owner().ptr(), name);
  PyObject* result = method != nullptr ? PyObject_CallObject(method, arguments.ptr()) : nullptr;
  Py_XDECREF(method);
  arguments.dec_ref();
  if (result == nullptr) throw_explained(type);
  return nb::steal(result);
}

/// For each parameter, None or its numbers and word; for each input, None or its description.
nb::tuple start_arguments(const PythonType& type, const tt_setup& setup) {
  nb::list values, streams;
  for (const tt_value& value : std::span(setup.values, type.parameter_count)) {
    const std::vector<double> numbers(value.numbers, value.numbers + value.count);
    values.append(value.is_set != 0 ? nb::object(nb::make_tuple(numbers, from_c(value.word)))
                                    : nb::none());
  }
  for (const tt_stream* input : std::span(setup.inputs, setup.input_count))
    streams.append(input != nullptr ? nb::cast(describe(from_c(*input))) : nb::none());
  return nb::make_tuple(values, streams);
}

/// A delayed output drops its first frames and runs on at the end, so it covers the input's time.
void describe_output(nb::handle stage, const tt_setup& setup) {
  using Bands = std::vector<std::tuple<double, double, double>>;
  Stream stream = from_c(*setup.inputs[0]);
  stream.kind = nb::cast<std::string>(stage.attr("kind"));
  stream.unit = nb::cast<std::string>(stage.attr("unit"));
  stream.is_complex = nb::cast<bool>(stage.attr("is_complex"));
  if (const auto bands = nb::cast<std::optional<Bands>>(stage.attr("new_bands"))) {
    stream.columns.clear();
    for (const auto& [low_hz, centre_hz, high_hz] : *bands)
      stream.columns.push_back({"", low_hz, centre_hz, high_hz});
  }
  const auto delay_frames = nb::cast<double>(stage.attr("delay_frames"));
  const StreamView view(stream);
  const tt_output output{view.c(), std::floor(delay_frames), delay_frames, 0};
  setup.describe(setup.context, 0, &output);
}

void* create_stage(const tt_node_type* c, const tt_setup* setup) noexcept {
  const auto& type = static_cast<const PythonType&>(*c);
  PythonStage* created = nullptr;
  const auto failure = enter_python([&] {
    const nb::handle arguments = start_arguments(type, *setup).release();
    const nb::object stage = call_method(type, type.definition, "start", arguments);
    describe_output(stage, *setup);
    created = std::make_unique<PythonStage>(PythonStage{&type, nb::weakref(stage)}).release();
  });
  if (failure) setup->refuse(setup->context, "", failure->c_str());
  return created;
}

/// A copy of each input, which the function may keep or change.
nb::tuple process_arguments(const tt_block& block) {
  nb::list inputs;
  for (const tt_frames& input : std::span(block.inputs, block.input_count)) {
    const std::size_t bytes = input.count * input.floats * sizeof(float);
    inputs.append(input.data != nullptr ? nb::object(nb::bytearray(input.data, bytes))
                                        : nb::none());
  }
  return nb::make_tuple(block.position, inputs);
}

const char* process_stage(void* node, const tt_block* block) noexcept {
  auto& self = *static_cast<PythonStage*>(node);
  const tt_frames& output = block->outputs[0];
  const std::size_t floats = output.count * output.floats;
  if (block->inputs[0].count == 0) return nullptr;
  const auto failure = enter_python([&] {
    const nb::handle arguments = process_arguments(*block).release();
    const auto result =
        nb::cast<nb::bytes>(call_method(*self.type, self.stage, "process", arguments));
    const std::size_t bytes = floats * sizeof(float);
    if (result.size() < bytes) throw std::logic_error("the stage gave too few frames");
    // The frames that a delay drops are the first.
    if (bytes > 0) std::memcpy(output.data, result.c_str() + (result.size() - bytes), bytes);
  });
  if (failure) {
    self.failure = *failure;
    return self.failure.c_str();
  }
  // Adding zero flushes a denormal.
  for (float& value : std::span(output.data, floats))
    value = std::clamp(value + 0.0F, -kLargestValue, kLargestValue);
  return nullptr;
}

void destroy_stage(void* node) noexcept {
  enter_python([node] {
    const nb::error_scope exception_under_way;
    const std::unique_ptr<PythonStage> self(static_cast<PythonStage*>(node));
    const nb::object stage = self->stage();
    const nb::object definition = self->type->definition();
    // No Python code runs here, so a Ctrl-C that is due is not raised and lost.
    if (!stage.is_none() && !definition.is_none()) definition.attr("stages").attr("discard")(stage);
  });
}

std::unique_ptr<PythonType> declare_type(nb::handle definition) {
  static constexpr tt_port kOutput{"out", "", "", 0};
  static constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  auto type = std::make_unique<PythonType>(definition);
  type->file = nb::cast<std::string>(definition.attr("file"));
  type->name = type->text_of(definition, "name");
  type->about = type->text_of(definition, "about");
  for (const nb::handle input : definition.attr("inputs")) {
    const int flags = (nb::cast<bool>(input.attr("is_optional")) ? TT_PORT_OPTIONAL : 0) |
                      (nb::cast<bool>(input.attr("is_many")) ? TT_PORT_MANY : 0);
    type->input_list.push_back({type->text_of(input, "name"), "", "", flags});
  }
  for (const nb::handle parameter : definition.attr("parameters")) {
    type->parameter_list.push_back(
        {type->text_of(parameter, "name"), nb::cast<int>(parameter.attr("form")), "",
         type->text_of(parameter, "about"), type->text_of(parameter, "words"),
         type->text_of(parameter, "fallback"),
         nb::cast<bool>(parameter.attr("is_required")) ? 1 : 0, -kUnbounded, kUnbounded});
  }
  type->inputs = type->input_list.data();
  type->input_count = type->input_list.size();
  type->outputs = &kOutput;
  type->output_count = 1;
  type->parameters = type->parameter_list.data();
  type->parameter_count = type->parameter_list.size();
  const bool has_several_inputs =
      type->input_count > 1 || (type->inputs[0].flags & TT_PORT_MANY) != 0;
  type->flags = TT_NODE_COSTLY_CALLS | (has_several_inputs ? TT_NODE_ALIGNS : 0);
  type->create = create_stage;
  type->process = process_stage;
  type->destroy = destroy_stage;
  type->plugin = {TT_INTERFACE_VERSION, type.get(), 1, nullptr, 0, nullptr};
  return type;
}

bool is_python(const NodeType& type) { return type.c->create == create_stage; }

}  // namespace

PythonNodes::PythonNodes(nb::handle types) {
  types_.reserve(nb::len(types));
  for (const nb::handle definition : types) types_.push_back(declare_type(definition));
}

PythonNodes::~PythonNodes() = default;

void PythonNodes::add_to(Library& library) const {
  for (const auto& type : types_) library.add_nodes(type->plugin, type->file);
}

void check_node_types(nb::handle types) {
  const MutedLog muted;
  const PythonNodes nodes(types);
  Library library;
  nodes.add_to(library);
}

nb::dict python_stages(const Plan& plan) {
  nb::dict stages;
  for (const Plan::Step& step : plan.steps) {
    if (is_python(*step.type))
      stages[nb::cast(step.path)] = static_cast<PythonStage*>(step.instance.get())->stage();
  }
  return stages;
}

std::vector<std::string> outputs_through_python(const FlatGraph& graph) {
  const auto python_nodes_in = [&](const std::vector<bool>& nodes) {
    return std::ranges::count_if(graph.all_nodes(), [&](std::size_t n) {
      return nodes[n] && is_python(*graph.nodes[n].type);
    });
  };
  std::vector<FlatGraph::WireId> wires{graph.outputs.front().wire};
  std::vector<bool> is_run = graph.nodes_behind(wires);
  for (const FlatGraph::Output& output : graph.outputs) {
    wires.push_back(output.wire);
    std::vector<bool> with_this = graph.nodes_behind(wires);
    if (python_nodes_in(with_this) > python_nodes_in(is_run)) {
      is_run = std::move(with_this);
    } else {
      wires.pop_back();
    }
  }
  const bool runs_python = python_nodes_in(is_run) > 0;
  std::vector<std::string> names;
  for (const auto& [name, wire] : graph.outputs) {
    const auto node = graph.wires[wire].node;
    if (runs_python && (!node || is_run[*node])) names.push_back(name);
  }
  return names;
}

bool raise_cause_of(const std::string& message) {
  const nb::object cause = nb::module_::import_("tonotope._failures")
                               .attr("take_cause")(nb::bytes(message.data(), message.size()));
  if (cause.is_none()) return false;
  PyErr_Restore(cause.type().inc_ref().ptr(), cause.inc_ref().ptr(),
                PyException_GetTraceback(cause.ptr()));
  return true;
}

}  // namespace tonotope
