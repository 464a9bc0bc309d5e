#pragma once

#include <string>
#include <vector>

#include "commands/experiment_options.hpp"
#include "pipeline/loading/loading.hpp"
#include "pipeline/run/run.hpp"
#include "terminal/terminal.hpp"

namespace tonotope {

struct RunOptions {
  GraphRequest graph;
  std::vector<std::string> inputs;
  std::vector<std::string> feeds;    ///< WIRE=FILE, or just an input
  std::vector<std::string> outputs;  ///< [WIRE=]FILE
  Run run;                           ///< with what the options say of any run
  ExperimentOptions experiment;
  std::size_t jobs = 0;  ///< files at a time; 0 for one on each core
  bool resumes = false;
};

ExitStatus run_command(const Library& library, const RunOptions& options);

}  // namespace tonotope
