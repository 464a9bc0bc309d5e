#include "commands/corpus.hpp"

#include <algorithm>
#include <atomic>
#include <tonotope/core/log.hpp>
#include <utility>

#include "commands/each_file.hpp"
#include "commands/summary.hpp"
#include "pipeline/conditions/seeds.hpp"
#include "pipeline/loading/input_files.hpp"
#include "pipeline/records/digest.hpp"
#include "pipeline/run/early_check.hpp"
#include "pipeline/run/pass.hpp"

namespace tonotope {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kStem = "{stem}";

std::string with_stem(std::string pattern, const std::string& stem) {
  for (auto at = pattern.find(kStem); at != std::string::npos;
       at = pattern.find(kStem, at + stem.size()))
    pattern.replace(at, kStem.size(), stem);
  return pattern;
}

std::vector<fs::path> results_of(const Run& run) {
  std::vector<fs::path> files;
  files.reserve(run.taps.size() + 1);
  for (const Tap& tap : run.taps) files.push_back(tap.file);
  if (!run.settings_file.empty()) files.push_back(run.settings_file);
  return files;
}

std::vector<InputFile> without_earlier_results(const std::vector<InputFile>& found,
                                               const Run& pattern) {
  std::vector<InputFile> inputs = without_results(found, [&](const InputFile& input) {
    std::vector<fs::path> results = results_of(pattern);
    for (fs::path& result : results) result = with_stem(result, input.stem);
    return results;
  });
  if (inputs.empty()) return found;  // each would replace another, which the guard refuses
  if (inputs.size() < found.size()) {
    log(Severity::kNote, text(found.size() - inputs.size(), " of the ", found.size(),
                              " files are results of the others, and are not taken as inputs"));
  }
  return inputs;
}

void make_folder_for(const fs::path& file) {
  std::error_code error;  // the writer says what is wrong with a folder that could not be made
  if (file.has_parent_path()) fs::create_directories(file.parent_path(), error);
}

}  // namespace

Corpus::Corpus(const Run& pattern, const std::vector<std::string>& inputs, FileGuard& guard,
               bool resumes)
    : settings_(pattern.settings) {
  check_source(pattern, true);
  if (pattern.settings_file.string().find(kStem) == std::string::npos)
    settings_file_ = pattern.settings_file;
  const bool takes_pulses = pattern.graph->inputs.front().kind == "pulses";
  std::vector<InputFile> found = find_input_files(inputs, takes_pulses);
  if (resumes) found = without_earlier_results(found, pattern);
  for (const auto& [file, stem] : found) {
    Run& run = runs_.emplace_back(pattern);
    run.source = Source::file(file);
    guard.protect(file);
    for (Tap& tap : run.taps) tap.file = with_stem(tap.file, stem);
    run.settings_file = settings_file_.empty() ? with_stem(run.settings_file, stem) : "";
    for (Fed& fed : run.feeds) {
      fed.file = with_stem(fed.file, stem);
      guard.protect(fed.file);
    }
  }
  check_before_corpus(pattern, files());
  for (const Tap& tap : pattern.taps) {
    if (runs_.size() > 1 && tap.file.string().find(kStem) == std::string::npos) {
      fail(tap.file, "with ", runs_.size(),
           " inputs, the name must hold {stem}, as in results/{stem}.npy");
    }
  }
  for (const Run& run : runs_) {
    for (const fs::path& file : results_of(run)) guard.claim(file, run.source.name);
  }
  if (!settings_file_.empty()) guard.claim(settings_file_, "--save-settings");
  for (Run& run : runs_) run.source.is_one_of_many = runs_.size() > 1;
  if (pattern.conditions.noise || pattern.conditions.seed > 0) {
    const auto seeds = seeds_of_copies(files(), pattern.conditions.seed);
    for (std::size_t i = 0; i < runs_.size(); ++i) runs_[i].source.seed = seeds[i];
  }
  if (resumes) skip_finished();
}

std::vector<fs::path> Corpus::files() const {
  std::vector<fs::path> all;
  all.reserve(runs_.size());
  for (const Run& run : runs_) all.emplace_back(run.source.name);
  return all;
}

void Corpus::skip_finished() {
  for (Run& run : std::exchange(runs_, {})) {
    std::error_code error;
    const auto exists = [&](const fs::path& file) { return fs::is_regular_file(file, error); };
    const bool is_finished = !run.taps.empty() && std::ranges::all_of(results_of(run), exists);
    (is_finished ? skipped_ : runs_).push_back(std::move(run));
  }
}

std::string Corpus::shared_settings(const std::vector<std::vector<UsedFile>>& inputs) const {
  std::vector<UsedFile> all;
  for (const auto& of_run : inputs) all.insert(all.end(), of_run.begin(), of_run.end());
  for (const Run& run : skipped_) {
    const Source& source = run.source;
    all.push_back({"Skipped input", source.name, sha256_of_file(source.name), source.seed});
  }
  return settings_->yaml(std::move(all));
}

ExitStatus Corpus::run(std::size_t threads) const {
  std::vector<std::string> summaries(runs_.size());
  std::vector<std::vector<UsedFile>> inputs(runs_.size());
  std::optional<OutputFile> settings_file;
  if (!settings_file_.empty()) {
    make_folder_for(settings_file_);
    settings_file.emplace(settings_file_, false);
  }
  std::atomic<bool> has_remarked = false;
  const std::vector<std::string> failures = for_each_file(files(), threads, [&](std::size_t i) {
    std::ranges::for_each(results_of(runs_[i]), make_folder_for);
    Pass pass(runs_[i]);
    pass.plan();
    pass.remark(!has_remarked.exchange(true));
    Outcome outcome = pass.play();
    if (runs_[i].taps.empty() && settings_file_ != "-") summaries[i] = summary_text(outcome) + "\n";
    inputs[i] = std::move(outcome.used_files);
  });
  const auto done = static_cast<std::size_t>(std::ranges::count(failures, ""));
  const std::size_t failed = runs_.size() - done;
  // If no result was made, an earlier record still tells the truth about those that exist.
  std::error_code error;
  if (settings_file && (done > 0 || (failed == 0 && !fs::exists(settings_file_, error)))) {
    settings_file->write(shared_settings(inputs));
    settings_file->commit();
  }
  const std::size_t skipped = skipped_.size();
  if (const std::string all = join(summaries, ""); !all.empty()) print(all);
  log(Severity::kNote, text(done, " done, ", failed, " failed",
                            skipped > 0 ? text(", ", skipped, " skipped as finished") : ""));
  return failed == 0 ? kDone : runs_.size() + skipped > 1 ? kSomeFailed : kRefused;
}

}  // namespace tonotope
