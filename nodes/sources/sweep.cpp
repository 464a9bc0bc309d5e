#include <tonotope/kit.hpp>

#include "sources/source.hpp"

namespace tonotope {
namespace {

class Sweep : public Source {
 public:
  static void declare(Declaration& node) {
    node.name("sweep").about("A sine that glides at a steady rate in octaves.");
    node.number("from_hz", 100).range(0.01, 1e6).unit("Hz").about("The frequency at its start.");
    node.number("to_hz", 3900).range(0.01, 1e6).unit("Hz").about("The frequency at its end.");
    declare_shared(node);
  }

  explicit Sweep(Setup& setup)
      : Source(setup),
        from_hz_(setup.below_nyquist("from_hz")),
        to_hz_(setup.below_nyquist("to_hz")) {}

  void process(const Block& block) const {
    render(block, [this](double time_s, std::size_t /*frame*/) {
      return std::numbers::sqrt2 *
             std::sin(kTwoPi * glide_cycles(from_hz_, to_hz_, span_s(), time_s));
    });
  }

 private:
  double from_hz_, to_hz_;
};

const Register<Sweep> sweep_type;

}  // namespace
}  // namespace tonotope
