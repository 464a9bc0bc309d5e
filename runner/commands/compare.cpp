#include "commands/compare.hpp"

#include <algorithm>
#include <tonotope/core/log.hpp>
#include <utility>

#include "commands/each_file.hpp"
#include "commands/idle_options.hpp"
#include "compare/comparison.hpp"
#include "compare/figure_table.hpp"
#include "files/formats/formats.hpp"
#include "files/pictures/picture.hpp"
#include "pipeline/conditions/seeds.hpp"
#include "pipeline/loading/input_files.hpp"
#include "platform/process.hpp"

namespace tonotope {
namespace {

enum class Product { kReport, kTable, kPicture };

Product product_named(const std::string& output) {
  const std::string ending = lower_case(std::filesystem::path(output).extension().string());
  if (output == "-" || ending == ".html" || ending == ".htm") return Product::kReport;
  if (ending == ".csv" && !has_format_for(output, Format::Holds::kPulses)) return Product::kTable;
  if (has_format_for(output, Format::Holds::kPicture)) return Product::kPicture;
  std::vector<std::string> endings = picture_endings();
  const std::string last = endings.back();
  endings.pop_back();
  fail(output, "expected the ending .html, .csv, ", join(endings), " or ", last);
}

/// -i takes one word, so that graphs may follow it. Further sounds, as from `-i *.wav`, therefore
/// arrive among the graphs.
CompareOptions with_sounds_as_inputs(CompareOptions options) {
  for (const std::string& word : std::exchange(options.graphs, {})) {
    std::error_code error;
    const bool is_sound =
        has_format_for(word, Format::Holds::kSound) &&
        (word.find('=') == std::string::npos || std::filesystem::is_regular_file(word, error));
    (is_sound ? options.inputs : options.graphs).push_back(word);
  }
  if (options.graphs.empty()) fail(Place::of("compare"), "name at least one graph, such as ace");
  return options;
}

/// Makes the product of one command.
class CompareCommand {
 public:
  CompareCommand(const Library& library, const CompareOptions& options, Product product)
      : options_(options), pattern_(options.run) {
    for (const InputFile& input : find_input_files(options.inputs, false))
      files_.push_back(input.path);
    if (files_.size() > 1 && product != Product::kTable) {
      fail(options.output, "this can show one sound, but there are ", files_.size(),
           "; name one, or save the figures of all as .csv");
    }
    FileGuard guard(files_);
    if (files_.empty()) files_.emplace_back();
    hashed_.resize(files_.size());
    pattern_.conditions.noise = options.experiment.load_noise(library, options.inputs, guard);
    pattern_.conditions.seed = options.experiment.seed;
    pattern_.shows_level = product == Product::kReport;
    std::vector<Measure> measures;
    if (product != Product::kPicture) measures = find_measures(library, asked_measures(), true);
    Run played = pattern_;
    if (product != Product::kReport) played.conditions.output_level.reset();
    comparison_.emplace(library, options.graphs, options.shared, played, std::move(measures),
                        guard);
    guard.claim(options.output, "-o");
    if (const auto& file = options.experiment.settings_file) guard.claim(*file, "--save-settings");
  }

  std::string report() {
    std::string name = files_.front().filename();
    if (const auto& noise = pattern_.conditions.noise) name += ", with " + noise->words();
    return report_html(name, comparison_->figures(), play(0, {}, kReportedSignals),
                       pattern_.conditions.output_level.has_value());
  }

  /// Among several files, one that fails gets rows that say why, and the rest go on.
  std::string table() {
    const std::vector<Measure::Figure>& figures = comparison_->figures();
    std::vector<std::optional<std::uint64_t>> seeds(files_.size());
    const Conditions& conditions = pattern_.conditions;
    if (conditions.noise || conditions.seed > 0) seeds = seeds_of_copies(files_, conditions.seed);
    std::vector<std::string> rows(files_.size());
    const auto measure_file = [&](std::size_t f) {
      for (const Compared& column : play(f, seeds[f], {}))
        rows[f] += figure_table_row(figures, files_[f], column);
    };
    if (files_.size() == 1) {
      measure_file(0);
      return figure_table_header(figures) + rows.front();
    }
    const std::size_t threads = options_.jobs > 0 ? options_.jobs : platform::usable_cores();
    const std::vector<std::string> failures = for_each_file(files_, threads, measure_file);
    for (std::size_t f = 0; f < files_.size(); ++f) {
      if (failures[f].empty()) continue;
      ++failed_;
      for (const std::string& title : options_.graphs)
        rows[f] += figure_table_row(figures, files_[f],
                                    {.title = title, .measured = {.notes = {failures[f]}}});
    }
    if (failed_ == files_.size())
      fail(options_.output, "it is not written, since every file failed");
    log(Severity::kNote, text(files_.size() - failed_, " done, ", failed_, " failed"));
    return figure_table_header(figures) + join(rows, "");
  }

  std::string picture() {
    const PictureOptions& drawing = pattern_.writer.picture;
    const auto picture = make_picture(drawing);
    const std::vector<Compared> columns = play(0, {}, {"pulses", "main/"});
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Signal* pulses = columns[i].signal("pulses");
      const Signal& shown = pulses != nullptr ? *pulses : *columns[i].signal("main/");
      picture->add_panel(shown.stream,
                         (drawing.title.empty() ? "" : drawing.title + ": ") + columns[i].title,
                         nullptr);
      picture->push(i, {shown.values.data(), shown.frames(), shown.stream.floats()});
    }
    return picture->render(output_format(options_.output).name(), options_.output);
  }

  /// A YAML document for each strategy. The inputs must have been read.
  std::string settings() const {
    std::vector<UsedFile> inputs = hashed_;
    std::erase_if(inputs, [](const UsedFile& input) { return input.sha256.empty(); });
    std::vector<std::string> documents;
    for (std::size_t i = 0; i < options_.graphs.size(); ++i)
      documents.push_back(
          settings_of(pattern_, comparison_->graph(i), options_.experiment.command)->yaml(inputs));
    return join(documents, "---\n");
  }

  ExitStatus status() const { return failed_ == 0 ? kDone : kSomeFailed; }

 private:
  std::vector<std::string> asked_measures() const {
    std::vector<std::string> asked = options_.measures;
    if (options_.fibres > 0) asked.push_back(text("measures/nerve fibres=", options_.fibres));
    return asked;
  }

  std::vector<Compared> play(std::size_t f, std::optional<std::uint64_t> seed,
                             const std::vector<std::string>& kept) {
    const ComparedSound sound(files_[f], options_.experiment.settings_file.has_value());
    hashed_[f] = sound.hashed;
    hashed_[f].seed = seed;
    return comparison_->play(sound, seed, kept);
  }

  const CompareOptions& options_;
  Run pattern_;                               // the options', with the noise
  std::vector<std::filesystem::path> files_;  // one empty name if there is no sound
  std::vector<UsedFile> hashed_;              // one for each file
  std::optional<Comparison> comparison_;
  std::size_t failed_ = 0;
};

}  // namespace

ExitStatus compare_command(const Library& library, const CompareOptions& typed) {
  const CompareOptions options = with_sounds_as_inputs(typed);
  const Product product = product_named(options.output);
  const bool draws = product == Product::kPicture;
  check_options_act(options.run.writer,
                    std::vector<std::filesystem::path>(draws ? 1 : 0, options.output));
  if (options.run.conditions.output_level && product != Product::kReport) {
    log(Severity::kWarning,
        text("--output-level has no effect: a ", draws ? "picture" : "table", " holds no sound"));
  }
  if (draws && (options.fibres > 0 || !options.measures.empty())) {
    log(Severity::kWarning, text(options.fibres > 0 ? "--fibres" : "--measure",
                                 " has no effect: a picture shows only the pulses"));
  }
  CompareCommand command(library, options, product);
  OutputFile file(options.output, false);
  std::optional<OutputFile> settings;
  if (const auto& name = options.experiment.settings_file) settings.emplace(*name, false);
  file.write(product == Product::kReport  ? command.report()
             : product == Product::kTable ? command.table()
                                          : command.picture());
  if (settings) {
    settings->write(command.settings());
    settings->finish();
  }
  file.commit();
  if (settings) settings->commit();
  return command.status();
}

}  // namespace tonotope
