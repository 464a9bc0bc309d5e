#include <fstream>
#include <tonotope/kit.hpp>

#include "networks/network.hpp"

namespace tonotope {
namespace {

class NetworkNode {
 public:
  static void declare(Declaration& node) {
    node.name("network").about(
        "Runs a small causal network of dense, recurrent and other layers, one step for each "
        "frame. Its layers "
        "and weights come from a file that tonotope.networks saves. The output keeps the first "
        "input's columns and kind if it is as wide.");
    node.input("x").named().about(
        "A wire for each of the file's inputs, by name. The first is the clock.");
    node.output("out");
    node.file("weights").required().about("The network's file.");
    node.text("kind").about("The kind of the output, if it is another.");
    node.integer("look_ahead", 0)
        .range(0, 100000)
        .about("By how many frames the network was trained to answer late; this is its delay.");
  }

  explicit NetworkNode(Setup& setup) : network_(load(setup.word("weights"))) {
    const auto& inputs = network_.inputs();
    if (inputs.size() != setup.input_count())
      refuse("weights", "the network has ", inputs.size(), " inputs, but ", setup.input_count(),
             " are wired");
    for (const auto& [name, size] : inputs) {
      std::size_t wire = 0;
      while (inputs.size() > 1 && wire < inputs.size() && setup.input_name(wire) != name) ++wire;
      if (wire == inputs.size())
        refuse("weights", "no wire is named after the network's input '", name, "'");
      if (setup.real_in(wire).width() != size)
        refuse("weights", "the network's input '", name, "' takes ", size,
               " columns, but its wire has ", setup.in(wire).width());
      wires_.push_back(wire);
    }
    Output& out = setup.out().waits(setup.count("look_ahead"));
    if (network_.output_size() != out.width())
      out.holds("values", std::vector<Column>(network_.output_size()));
    if (setup.has("kind")) out.holds(setup.word("kind"), out.columns);
  }

  void process(const Block& block) {
    const std::size_t held_back = block.in().frames() - block.out().frames();
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      for (std::size_t i = 0; i < wires_.size(); ++i)
        std::ranges::copy(block.in(wires_[i]).frame(n), network_.input(i).begin());
      const std::span<const float> result = network_.step();
      if (n >= held_back) std::ranges::copy(result, block.out().frame(n - held_back).begin());
    }
  }

 private:
  static neural::Network load(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    if (!file) refuse("weights", path, ": it cannot be read");
    try {
      return neural::Network(file);
    } catch (const std::runtime_error& error) {
      refuse("weights", path, ": ", error.what());
    }
  }

  neural::Network network_;
  std::vector<std::size_t> wires_;  // for each of the network's inputs
};

const Register<NetworkNode> network_type;

}  // namespace
}  // namespace tonotope
