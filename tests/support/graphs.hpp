#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <functional>
#include <string>
#include <tonotope/core/signal.hpp>
#include <tonotope/kit/units.hpp>
#include <vector>

namespace tonotope::test {

using Strings = std::vector<std::string>;
using Floats = std::vector<float>;

const Library& library();

/// A graph from YAML, as if it stood in the file g.yaml.
FlatGraph graph_of(const std::string& yaml, const Strings& settings = {},
                   const Library& from = library());
/// A graph with the input `audio` and these nodes, from line 4 on. The node `out` is its output.
FlatGraph graph_with(const Strings& nodes, const Strings& settings = {},
                     const Library& from = library());
FlatGraph shipped(const std::string& name, const Strings& settings = {});

Signal sound(Floats samples, Ratio rate = 16000, std::size_t channels = 1);
/// `count` samples of a function of time in seconds.
Signal sound(std::size_t count, const std::function<double(double)>& of_time, Ratio rate = 16000);
Signal sine(double hz, std::size_t count, double amplitude = 1, Ratio rate = 16000);
Signal white_noise(std::size_t count, double rms = 1, std::uint64_t seed = 1);

/// A wire of a graph, or its main output, for an input.
Signal through(const FlatGraph& graph, const Signal& input, const std::string& wire = "");
/// The sound of a source, given as the inside of its braces.
Signal source(const std::string& keys);

Floats column(const Signal& signal, std::size_t index, std::size_t first_frame = 0);
double rms(std::span<const float> values);
/// Of the second half of a signal's column, when filters have settled.
double settled_rms(const Signal& signal, std::size_t index = 0);

/// The message of the error that `action` fails with, or "".
std::string error_of(const std::function<void()>& action);
/// The message with which planning all of a graph fails, or "".
std::string plan_error(const std::function<FlatGraph()>& make);

/// A folder that lasts as long as this.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  const std::filesystem::path& path() const { return path_; }
  std::string write(const std::string& name, const std::string& content) const;
  std::string read(const std::string& name) const;

 private:
  std::filesystem::path path_;
};

}  // namespace tonotope::test

#define CHECK_HAS(whole, part)                                                  \
  do {                                                                          \
    const std::string checked = whole;                                          \
    CHECK_MESSAGE(checked.find(part) != std::string::npos, "found: ", checked); \
  } while (false)

#define CHECK_NEAR(found, expected, within)                                                \
  do {                                                                                     \
    const double checked = (found), target = (expected);                                   \
    CHECK_MESSAGE(std::abs(checked - target) <= (within), "expected ", target, ", found ", \
                  checked);                                                                \
  } while (false)
