#include "pipeline/loading/input_files.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <tonotope/core/error.hpp>
#include "files/formats/formats.hpp"

namespace tonotope {
namespace {

namespace fs = std::filesystem;

std::string stem_of(fs::path file) {
  if (has_format_for(file, Format::Holds::kPulses)) file.replace_extension();
  return file.replace_extension();
}

bool leads_to_an_outer_folder(const fs::path& link) {
  const std::string home = fs::canonical(link.parent_path()) / "";
  return home.starts_with((fs::canonical(link) / "").string());
}

std::set<fs::directory_entry> entries_of(const fs::path& folder) {
  std::error_code error;
  const fs::directory_iterator entries(folder, error);
  if (error) fail(folder, "cannot read this folder: ", error.message());
  return {begin(entries), end(entries)};
}

/// Searches the real folders before any link, so that a file is named by its own path if it can be.
class FolderSearch {
 public:
  FolderSearch(const std::vector<std::string>& inputs, bool pulses)
      : inputs_(inputs), pulses_(pulses), found_(inputs.size()) {}

  std::vector<InputFile> run() {
    for (std::size_t input = 0; input < inputs_.size(); ++input) start(input);
    while (!links_.empty()) {
      const auto [input, link] = links_.front();
      links_.pop_front();
      enter(input, link);
    }
    std::vector<InputFile> all;
    for (std::size_t input = 0; input < inputs_.size(); ++input) {
      std::vector<InputFile>& files = found_[input].files;
      if (files.empty() && !found_[input].shares_a_folder)
        fail(inputs_[input], "there is no ", pulses_ ? ".seq.csv" : "sound",
             " file in this folder");
      std::ranges::sort(files, {}, &InputFile::path);
      all.insert(all.end(), files.begin(), files.end());
    }
    return all;
  }

 private:
  struct Found {
    std::vector<InputFile> files;
    bool shares_a_folder = false;  ///< with another input, which has that folder's files
  };

  void start(std::size_t input) {
    const fs::path path = inputs_[input];
    std::error_code error;
    if (fs::is_directory(path, error)) return enter(input, path);
    found_[input].files.push_back({path, path == "-" ? "stdin" : stem_of(path.filename())});
  }

  void enter(std::size_t input, const fs::path& folder) {
    const auto [first, is_new] = entered_.emplace(fs::canonical(folder), input);
    if (first->second != input) found_[input].shares_a_folder = true;
    if (!is_new) return;
    for (const fs::directory_entry& entry : entries_of(folder)) {
      const fs::path& path = entry.path();
      if (path.filename().string().starts_with('.')) continue;
      std::error_code error;
      if (!entry.is_directory(error)) {
        if (has_format_for(path, pulses_ ? Format::Holds::kPulses : Format::Holds::kSound))
          found_[input].files.push_back({path, stem_of(path.lexically_relative(inputs_[input]))});
      } else if (!entry.is_symlink()) {
        enter(input, path);
      } else if (!leads_to_an_outer_folder(path)) {
        links_.emplace_back(input, path);
      }
    }
  }

  const std::vector<std::string>& inputs_;
  bool pulses_;
  std::vector<Found> found_;                            // for each input
  std::map<fs::path, std::size_t> entered_;             // each folder, and from which input
  std::deque<std::pair<std::size_t, fs::path>> links_;  // still to follow
};

}  // namespace

std::vector<InputFile> find_input_files(const std::vector<std::string>& inputs, bool pulses) {
  return FolderSearch(inputs, pulses).run();
}

std::vector<InputFile> without_results(
    std::vector<InputFile> inputs,
    const std::function<std::vector<fs::path>(const InputFile&)>& results_of) {
  std::set<fs::path> results;
  std::error_code error;
  for (const InputFile& input : inputs) {
    for (const fs::path& result : results_of(input)) {
      if (fs::exists(result, error) && !fs::equivalent(result, input.path, error))
        results.insert(fs::canonical(result, error));
    }
  }
  std::erase_if(inputs, [&](const InputFile& input) {
    return results.contains(fs::canonical(input.path, error));
  });
  return inputs;
}

}  // namespace tonotope
