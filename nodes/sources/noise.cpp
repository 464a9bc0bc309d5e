#include <tonotope/kit.hpp>

#include "dsp/random.hpp"
#include "sources/source.hpp"

namespace tonotope {
namespace {

class Noise : public Source {
 public:
  static void declare(Declaration& node) {
    node.name("noise").about("White Gaussian noise. A seed always gives the same noise.");
    node.seed().about("Another seed gives other noise.");
    node.integer("channels", 1).range(1, 4096).about("Each has noise of its own.");
    declare_shared(node);
  }

  explicit Noise(Setup& setup) : Source(setup), random_(setup.count("seed")) {
    setup.out().columns.resize(setup.count("channels"));
  }

  void process(const Block& block) {
    render(block, [this](double /*time_s*/, std::size_t /*frame*/) { return random_.gaussian(); });
  }

 private:
  dsp::Random random_;
};

const Register<Noise> noise_type;

}  // namespace
}  // namespace tonotope
