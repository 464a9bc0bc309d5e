#include "commands/compare.hpp"

#include <algorithm>
#include <set>
#include <tonotope/kit/units.hpp>

#include "io/file_guard.hpp"
#include "io/picture.hpp"
#include "report/report.hpp"

namespace tonotope {
namespace {

/// A report holds every pulse and sample, and a browser must hold the report.
constexpr double kLongestS = 300;

/// "ace maxima=4 t_levels=[1, 2]" as the graph and its assignments.
std::vector<std::string> graph_and_assignments(const std::string& argument) {
  std::vector<std::string> parts;
  for (const std::string& word : split_words(argument)) {
    if (parts.empty() || word.find('=') != std::string::npos) {
      parts.push_back(word);
    } else {
      parts.back() += " " + word;
    }
  }
  return parts.empty() ? std::vector{argument} : parts;
}

class Comparison {
 public:
  Comparison(const Library& library, const CompareOptions& options, bool is_report)
      : library_(library), options_(options) {
    std::vector<std::string> known;
    for (const std::string& argument : options.graphs) {
      const std::vector<std::string> parts = graph_and_assignments(argument);
      const auto file = library.graph(Value::of(parts.front()));
      if (known.empty()) read_shared(*file);
      const Settings settings = settings_for(*file, parts, known);
      LoadedGraph plain = load_graph(library, *file, settings);
      const std::vector<std::string> outputs = names_of(plain.graph.outputs);
      if (std::ranges::count(outputs, "pulses") + std::ranges::count(outputs, "magnitudes") != 2 ||
          sound_channels(plain.graph) != 1) {
        fail(parts.front(),
             "compare needs graphs for one ear, with the outputs 'pulses' and 'magnitudes'");
      }
      for (const auto& used : plain.files) guard_.protect(used);
      Compared& shown = strategies_.emplace_back(
          Compared{argument, plain.graph.about, {}, resolved_yaml(plain.graph), {}});
      for (const auto& [name, value, about] : plain.graph.parameters) {
        if (value) shown.settings.emplace_back(name, value.yaml());
      }
      graphs_.push_back(
          is_report ? load_graph(library, *file, settings,
                                 {probe("measures/",
                                        "graph: parts/measures, in: [$input, pulses, magnitudes]")})
                          .graph
                    : std::move(plain.graph));
    }
    for (const auto& [path, place, value] : shared_.entries()) {
      if (std::ranges::count(known, head_of(path)) == 0)
        fail(place, "no graph has '", head_of(path), "'", suggest(head_of(path), known));
    }
    guard_.protect(options.input);
    guard_.claim(options.output, "-o");
  }

  std::string report() {
    const Signal input = read_input();
    for (std::size_t i = 0; i < graphs_.size(); ++i) run(graphs_[i], input, strategies_[i]);
    return report_html(std::filesystem::path(options_.input).filename(), input, level_db_spl_,
                       strategies_);
  }

  std::string picture() {
    const auto picture = make_picture(options_.job.writer.picture);
    const Signal input = read_input();
    for (std::size_t i = 0; i < graphs_.size(); ++i) {
      const Signal pulses =
          record(graphs_[i], &input, {graphs_[i].find_wire(Value::of("pulses"))}).front();
      const std::string& title = options_.job.writer.picture.title;
      picture->add_panel(pulses.stream, (title.empty() ? "" : title + ": ") + strategies_[i].title,
                         nullptr);
      picture->push(i, {pulses.values.data(), pulses.frames(), pulses.stream.floats()});
    }
    return picture->render(format_of(options_.output), options_.output);
  }

 private:
  static std::string head_of(const std::string& path) { return path.substr(0, path.find('.')); }

  void read_shared(const GraphFile& file) {
    for (const std::string& name : options_.shared.parameter_files)
      guard_.protect(
          add_parameter_file(library_, file, Value::of(name), options_.shared.ear, shared_));
    for (const std::string& assignment : options_.shared.assignments)
      shared_.add_assignment(assignment);
  }

  /// The shared settings that this graph has, and then its own. Adds its names to `known`.
  Settings settings_for(const GraphFile& file, const std::vector<std::string>& parts,
                        std::vector<std::string>& known) const {
    const auto with = [&](const std::vector<std::string>& names) {
      Settings settings;
      for (const auto& [path, place, value] : shared_.entries()) {
        if (std::ranges::count(names, head_of(path)) > 0) settings.add(path, place, value);
      }
      for (std::size_t i = 1; i < parts.size(); ++i) settings.add_assignment(parts[i]);
      return settings;
    };
    // Its own parameters choose its subgraphs, which decide what else it has.
    std::vector<std::string> names =
        names_of(expand(library_, file, with(names_of(file.parameters))).parameters);
    for (const auto& node : file.nodes) names.push_back(node.name.scalar);
    known.insert(known.end(), names.begin(), names.end());
    return with(names);
  }

  Signal read_input() {
    SoundReader reader(options_.input, 1, options_.job.channel, true);
    if (reader.stream().time_s(reader.announced_frames().value_or(0)) > kLongestS)
      fail(reader.name(), "compare takes at most ", kLongestS, " s of sound; cut out a part");
    const FlatGraph& first = graphs_.front();
    const double full_scale =
        full_scale_db_spl(make_plan(first, {reader.stream()}, {first.outputs.front().wire}));
    if (options_.job.level_db_spl) reader.scale_to(*options_.job.level_db_spl, full_scale);
    Signal input = reader.read_all();
    level_db_spl_ = level_of(reader.rms(), full_scale);
    return input;
  }

  static void run(const FlatGraph& graph, const Signal& input, Compared& shown) {
    std::optional<Signal> pulses, measures;
    std::vector<std::optional<Signal>*> targets;
    std::vector<FlatGraph::WireId> wires;
    const std::vector<std::string> outputs = names_of(graph.outputs);
    for (const auto& [name, target] :
         {std::pair<std::string, std::optional<Signal>*>{"pulses", &pulses},
          {"sound", &shown.sound},
          {"f0", &shown.f0},
          {"measures/", &measures},
          {"measures/.decoded", &shown.decoded},
          {"measures/.f0", &shown.reference}}) {
      if (!name.starts_with("measures/") && std::ranges::count(outputs, name) == 0) continue;
      wires.push_back(graph.find_wire(Value::of(name)));
      targets.push_back(target);
    }
    std::vector<Signal> signals = record(graph, &input, wires, &shown.figures);
    for (std::size_t i = 0; i < signals.size(); ++i) *targets[i] = std::move(signals[i]);
    shown.pulses = std::move(*pulses);
  }

  const Library& library_;
  const CompareOptions& options_;
  Settings shared_;
  FileGuard guard_;
  std::vector<FlatGraph> graphs_;
  std::vector<Compared> strategies_;
  double level_db_spl_ = 0;
};

}  // namespace

ExitStatus compare_command(const Library& library, const CompareOptions& options) {
  const std::string ending = lower_case(std::filesystem::path(options.output).extension().string());
  const bool is_report = options.output == "-" || ending == ".html" || ending == ".htm";
  if (!is_report && ending != ".png" && ending != ".svg" && ending != ".pdf")
    fail(options.output, "expected the ending .html, .png, .svg or .pdf");
  Comparison comparison(library, options, is_report);
  OutputFile file(options.output, false);
  file.write(is_report ? comparison.report() : comparison.picture());
  file.commit();
  return kDone;
}

}  // namespace tonotope
