#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <tonotope/core/plan.hpp>
#include <tonotope/kit/block.hpp>
#include <vector>

namespace tonotope {

/// Runs a plan, once. After construction it allocates nothing and takes no lock, and what it
/// gives does not depend on how the input is cut.
class Engine {
 public:
  /// Takes new frames of the requested wire with this index. They are valid during the call.
  using Sink = std::function<void(std::size_t request, InFrames frames)>;

  /// What a node has to say about the run.
  struct Figure {
    std::string node, name;
    double value = 0;
    std::string unit;
  };

  Engine(Plan plan, Sink sink);
  Engine(Engine&&) noexcept;
  Engine& operator=(Engine&&) noexcept;
  ~Engine();

  const Plan& plan() const;
  /// The floats in one frame of input: the columns of the graph's inputs, side by side.
  std::size_t input_floats() const;

  /// Takes any number of whole frames, which must be finite.
  void push(std::span<const float> frames);
  /// Ends the input, and runs until every wire has ended. A graph with no input runs here.
  void finish();

  std::vector<Figure> figures() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace tonotope
