// The engine as the module tonotope._native. The package's own classes are in Python.
#include <nanobind/nanobind.h>

#include <tonotope/core/file_trace.hpp>
#include <tonotope/core/log.hpp>

#include "command.hpp"
#include "files/pictures/picture.hpp"
#include "pipeline/conditions/seeds.hpp"
#include "pipeline/loading/input_files.hpp"
#include "python_graph.hpp"
#include "python_pass.hpp"
#include "stream_description.hpp"

namespace tonotope {
namespace {

namespace nb = nanobind;

using Strings = std::vector<std::string>;

thread_local Strings messages;

nb::list take_messages() {
  nb::list taken;
  for (const std::string& message : std::exchange(messages, {})) taken.append(readable(message));
  return taken;
}

/// nanobind's own translation fails on a message that is not UTF-8. `type` is tonotope.Error.
void raise_error(const std::exception_ptr& thrown, void* type) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    if (raise_cause_of(error.what())) return;
    PyErr_SetObject(static_cast<PyObject*>(type), readable(error.what()).ptr());
  }
}

nb::list find_files(const Strings& inputs, bool pulses) {
  nb::list files;
  for (const InputFile& file : find_input_files(inputs, pulses))
    files.append(nb::bytes(file.path.c_str()));
  return files;
}

/// The files that were read or looked for while `load` ran.
Strings trace_files(nb::handle load) {
  const FileTrace trace;
  load();
  return {trace.files().begin(), trace.files().end()};
}

std::vector<std::optional<std::uint64_t>> seeds_of(const Strings& files, std::uint64_t seed) {
  return seeds_of_copies({files.begin(), files.end()}, seed);
}

nb::bytes draw(const Description& description, const GivenArray& values, const std::string& format,
               const std::string& title, std::optional<double> from_s, std::optional<double> to_s,
               std::pair<int, int> size, std::optional<double> font_size) {
  const Stream stream = stream_of(description);
  if (values.shape(1) != stream.floats())
    throw Error("the values do not have the signal's columns");
  const auto picture = make_picture({from_s, to_s, size.first, size.second, "", font_size});
  picture->add_panel(stream, title, nullptr);
  picture->push(0, {values.data(), values.shape(0), values.shape(1)});
  const std::string bytes = picture->render(format, "the picture");
  return nb::bytes(bytes.data(), bytes.size());
}

}  // namespace
}  // namespace tonotope

NB_MODULE(_native, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace tonotope;
  set_log_handler([](Severity, const std::string& message) { messages.push_back(message); });
  const nb::exception<Error> error(module, "Error", PyExc_ValueError);
  nb::register_exception_translator(raise_error, error.ptr());
  module.attr("version") = TONOTOPE_VERSION;
  module.def("take_messages", take_messages);
  module.def("find_files", find_files);
  module.def("trace_files", trace_files);
  module.def("check_node_types", check_node_types);
  module.def("run_command", run_with_python_nodes);
  module.def("seeds_of_copies", seeds_of, nb::call_guard<nb::gil_scoped_release>());
  module.def("draw", draw, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg().none(), nb::arg(), nb::arg().none());
  bind_graph(module);
  bind_pass(module);
}
