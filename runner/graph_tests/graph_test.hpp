#pragma once

#include <filesystem>
#include <string>
#include <tonotope/core/library.hpp>
#include <vector>

#include "graph_tests/expectation.hpp"

namespace tonotope {

/// A graph test with the values of one of its cases filled in.
struct GraphTest {
  std::string name;
  Value document;
};

/// One test for each entry under `cases`, or one if there is none.
std::vector<GraphTest> read_graph_tests(const std::filesystem::path& file);

/// Runs the stimulus through the graph, and makes every check.
std::vector<Finding> run_graph_test(const Library& library, const GraphTest& test);

}  // namespace tonotope
