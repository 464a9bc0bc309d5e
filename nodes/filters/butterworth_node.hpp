#pragma once

#include <tonotope/kit.hpp>
#include <vector>

#include "dsp/butterworth.hpp"

namespace tonotope {

/// Runs one Butterworth design on every column of a wire.
class ButterworthNode {
 public:
  static void declare_shared(Declaration& node) {
    node.input("in");
    node.output("out");
    node.integer("order", 2).range(1, 16).about("Each skirt falls by 6 dB an octave for each.");
  }

  void process(const Block& block) {
    bank_.process(block.in().data(), block.in().frames(), block.out().data());
    for (float& y : block.out()) y = bounded(y);
  }

 protected:
  ButterworthNode(Setup& setup, const dsp::Butterworth& design)
      : design_(design), bank_(std::vector(setup.in().floats(), design)) {}

  const dsp::Butterworth& design() const { return design_; }

  static Parameter& declare_edge(Declaration& node, const char* name) {
    return node.number(name).required().range(0.01, 1e6).unit("Hz");
  }
  /// As a fraction of the rate.
  static double edge(const Setup& setup, const char* name) {
    return setup.below_nyquist(name) / setup.in().rate_hz();
  }

 private:
  dsp::Butterworth design_;
  dsp::FilterBank bank_;
};

}  // namespace tonotope
