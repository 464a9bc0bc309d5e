#include "commands/draw.hpp"

#include <algorithm>
#include <tonotope/core/dot.hpp>
#include <tonotope/core/remarks.hpp>

#include "files/common/file_guard.hpp"
#include "files/common/output_file.hpp"
#include "pipeline/run/early_check.hpp"
#include "platform/process.hpp"

namespace tonotope {
namespace {

/// Runs Graphviz's dot, with no shell.
std::string laid_out(const std::string& dot, const std::string& format, const std::string& name) {
  const platform::File in = scratch_file();
  const platform::File out = scratch_file();
  write_all(in, dot, name);
  in.seek(0, SEEK_SET);
  const auto result =
      platform::run_program({"dot", "-T" + format, format == "png" ? "-Gdpi=144" : "-q"}, in, out);
  if (result == platform::ProgramResult::kNotFound)
    fail(name, "this needs the program 'dot'; install Graphviz, or save as .dot");
  if (result == platform::ProgramResult::kFailed) fail(name, "Graphviz could not lay it out");
  return read_whole(out, name);
}

}  // namespace

ExitStatus draw_command(const Library& library, const DrawOptions& options) {
  const std::string ending =
      options.output == "-"
          ? ".dot"
          : lower_case(std::filesystem::path(options.output).extension().string());
  const std::vector<std::string> endings{".dot", ".gv", ".svg", ".png", ".pdf"};
  if (std::ranges::find(endings, ending) == endings.end())
    fail(options.output, "the ending names no format; expected one of: ", join(endings));
  const auto [graph, files] = Recipe(library, options.graph).load(library);
  FileGuard(files).claim(options.output, "-o");
  std::optional<Plan> plan;
  if (std::ranges::all_of(graph.inputs, [](const auto& input) { return input.kind == "audio"; })) {
    const auto plan_at = [&drawn = graph](Ratio rate) {
      return plan_everything(drawn, audio_inputs(drawn, rate));
    };
    plan = plan_at(check_at_usual_rates(plan_at).value_or(16000));
  }
  plan ? log_remarks(graph, *plan) : log_remarks(graph);
  const std::string dot = to_dot(graph, plan ? &*plan : nullptr, options.open);
  write_file(options.output, ending == ".dot" || ending == ".gv"
                                 ? dot
                                 : laid_out(dot, ending.substr(1), options.output));
  return kDone;
}

}  // namespace tonotope
