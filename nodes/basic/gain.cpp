#include <tonotope/kit.hpp>

struct Gain {
  static void declare(tonotope::Declaration& node) {
    node.name("gain").about("Scales every value.");
    node.input("in");
    node.output("out");
    node.number("gain_db", 0).range(-200, 200).unit("dB").about("The gain.");
    node.flag("invert", false).about("Also changes the sign.");
  }

  explicit Gain(tonotope::Setup& setup)
      : factor(static_cast<float>(tonotope::from_db(setup.number("gain_db")))) {
    if (setup.flag("invert")) factor = -factor;
  }

  void process(const tonotope::Block& block) const {
    std::ranges::transform(block.in(), block.out().begin(),
                           [factor = factor](float x) { return tonotope::bounded(x * factor); });
  }

  float factor;
};

const tonotope::Register<Gain> gain_type;
