#pragma once

#include <string>
#include <vector>

#include "commands/experiment_options.hpp"
#include "pipeline/loading/loading.hpp"
#include "pipeline/run/run.hpp"
#include "terminal/terminal.hpp"

namespace tonotope {

struct CompareOptions {
  std::vector<std::string> graphs;  ///< each as for `parse_request`
  GraphRequest shared;              ///< settings for every graph that has them
  std::vector<std::string> inputs;  ///< files and folders
  std::string output;
  std::size_t fibres = 0;             ///< of the model nerve; 0 for the default of its graph
  std::size_t jobs = 0;               ///< files at a time; 0 for one on each core
  std::vector<std::string> measures;  ///< besides those that are found by themselves
  Run run;                            ///< with what the options say of any run
  ExperimentOptions experiment;
};

ExitStatus compare_command(const Library& library, const CompareOptions& options);

}  // namespace tonotope
