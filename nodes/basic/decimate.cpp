#include <tonotope/kit.hpp>

#include "dsp/hop.hpp"

namespace tonotope {
namespace {

class Decimate {
 public:
  static void declare(Declaration& node) {
    node.name("decimate")
        .about(
            "Keeps the last frame of each hop, with no filtering, so that its frames fall where an "
            "stft's do.");
    node.input("in");
    node.output("out");
    dsp::declare_frame_rate(node, 1000);
  }

  explicit Decimate(Setup& setup) : hop_(dsp::hop_for_rate(setup)) { setup.out().every(hop_); }

  void process(const Block& block) const {
    std::size_t at = hop_ - 1 - static_cast<std::size_t>(block.position()) % hop_;
    for (std::size_t n = 0; n < block.out().frames(); ++n, at += hop_)
      std::ranges::copy(block.in().frame(at), block.out().frame(n).begin());
  }

 private:
  std::size_t hop_;
};

const Register<Decimate> decimate_type;

}  // namespace
}  // namespace tonotope
