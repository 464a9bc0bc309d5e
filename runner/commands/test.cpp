#include "commands/test.hpp"

#include <algorithm>
#include <filesystem>
#include <set>
#include <tonotope/core/log.hpp>

#include "graph_tests/graph_test.hpp"

namespace tonotope {
namespace {

/// A test's folder may hold its graphs and maps too. What is neither is taken for a test.
bool is_graph_or_map(const std::filesystem::path& file) try {
  const Value document = read_yaml(file);
  return !document["expect"] && !document["refused"] && !document["graph"] && !document["stimulus"];
} catch (const Error&) {
  return false;
}

std::set<std::filesystem::path> test_files(const std::filesystem::path& path) {
  if (!std::filesystem::is_directory(path)) return {path};
  std::set<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(path)) {
    const auto ending = entry.path().extension();
    if ((ending == ".yaml" || ending == ".yml") && !is_graph_or_map(entry.path()))
      files.insert(entry.path());
  }
  if (files.empty()) fail(path, "there is no graph test in this folder");
  return files;
}

bool run_and_show(const Library& library, const GraphTest& test, bool verbose) {
  const std::vector<Finding> findings = run_graph_test(library, test);
  const bool passed = std::ranges::all_of(findings, &Finding::holds);
  std::vector<std::vector<std::string>> rows{{(passed ? "ok    " : "FAIL  ") + test.name}};
  for (const auto& [place, holds, what] : findings) {
    if (verbose || !holds) rows.push_back({text("      ", holds ? "" : place.str() + ": ", what)});
  }
  print(tabulate(rows));
  return passed;
}

}  // namespace

ExitStatus test_command(const Library& library, const std::vector<std::string>& paths,
                        bool verbose) {
  std::vector<std::filesystem::path> files;
  for (const std::string& path : paths)
    std::ranges::copy(test_files(path), std::back_inserter(files));
  std::size_t passed = 0, failed = 0, refused = 0;
  for (const auto& file : files) {
    try {
      for (const GraphTest& test : read_graph_tests(file))
        ++(run_and_show(library, test, verbose) ? passed : failed);
    } catch (const Error& error) {
      log(Severity::kError, error.what());
      print(tabulate({{"ERROR " + file.string()}}));
      ++refused;
    }
  }
  print(text(passed, " passed, ", failed + refused, " failed\n"));
  return refused > 0 ? kRefused : failed > 0 ? kSomeFailed : kDone;
}

}  // namespace tonotope
