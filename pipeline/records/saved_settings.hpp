/// The record of a run: a flat graph, under comments that say how the run was made.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <tonotope/core/expand.hpp>
#include <vector>

namespace tonotope {

/// Something that a run read.
struct UsedFile {
  std::string role;  ///< such as "Input"
  std::string name;
  std::string sha256;                      ///< empty if it is not known
  std::optional<std::uint64_t> seed = {};  ///< of an input whose seed is not the command's
};

/// How a graph was run, as far as that is the same for every input.
struct RunRecord {
  std::string command;
  std::vector<std::string> options = {};  ///< those that change the result, and no graph can hold
  std::vector<UsedFile> files = {};
};

class SavedSettings {
 public:
  /// Each of the `saved` wires becomes an output, so that it keeps its name in the flat graph.
  SavedSettings(FlatGraph graph, const std::vector<std::string>& saved, RunRecord record);

  std::string yaml(std::vector<UsedFile> inputs) const;

 private:
  RunRecord record_;
  std::string graph_;
};

/// Words as Bash would read them back, on one line.
std::string command_line(const std::vector<std::string>& words);

}  // namespace tonotope
