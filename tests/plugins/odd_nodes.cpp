#include <tonotope/kit.hpp>

namespace {

using namespace tonotope;

struct Throws {
  static void declare(Declaration& node) {
    node.name("throws").about("Throws.");
    node.input("in");
    node.output("out");
    node.choice("during", "process setup");
    node.flag("standard", true);
  }
  explicit Throws(Setup& setup) : standard(setup.flag("standard")) {
    if (setup.word("during") == "setup") raise();
  }
  void process(const Block& block) const {
    if (block.position() > 100) raise();
  }
  void raise() const {
    if (standard) throw std::runtime_error("out of cheese");
    throw 42;
  }
  bool standard;
};

struct Impostor : Throws {
  using Throws::Throws;
  static void declare(Declaration& node) {
    Throws::declare(node);
    node.name("gain");
  }
};

const Register<Throws> throws_type;
const Register<Impostor> impostor_type;

}  // namespace
