#include "commands/each_file.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <tonotope/core/log.hpp>
#include <tonotope/kit/text.hpp>

#include "platform/process.hpp"
#include "terminal/terminal.hpp"

namespace tonotope {

std::vector<std::string> for_each_file(const std::vector<std::filesystem::path>& files,
                                       std::size_t threads,
                                       const std::function<void(std::size_t)>& work) {
  // Otherwise each file's buffers go back to the system, and the next file faults them in again.
  platform::keep_freed_memory();
  std::vector<std::string> failures(files.size());
  std::atomic<std::size_t> next = 0;
  std::size_t done = 0;
  std::mutex mutex;
  Progress progress;
  const auto take_files = [&] {
    for (std::size_t i = next++; i < files.size(); i = next++) {
      try {
        work(i);
      } catch (const std::exception& error) {
        const auto* ours = dynamic_cast<const Error*>(&error);
        const bool names_input =
            ours != nullptr && ours->place.source && *ours->place.source == files[i];
        failures[i] = text(names_input ? "" : files[i].string() + ": ", error.what());
      }
      const std::scoped_lock lock(mutex);
      if (!failures[i].empty()) {
        progress.clear();
        log(Severity::kError, failures[i]);
      }
      ++done;
      if (progress.due())
        progress.show(static_cast<double>(done) / static_cast<double>(files.size()),
                      text(done, " of ", files.size(), " files"));
    }
  };
  {
    std::vector<std::jthread> helpers;
    for (std::size_t i = 1; i < std::min(threads, files.size()); ++i)
      helpers.emplace_back(take_files);
    take_files();
  }
  return failures;
}

}  // namespace tonotope
