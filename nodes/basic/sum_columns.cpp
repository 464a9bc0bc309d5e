#include <numeric>
#include <tonotope/kit.hpp>

namespace tonotope {
namespace {

struct SumColumns {
  static void declare(Declaration& node) {
    node.name("sum-columns").about("Adds the columns of each frame. Bands become sound.");
    node.input("in");
    node.output("out");
  }

  explicit SumColumns(Setup& setup) {
    const std::string& kind = setup.real_in().kind;
    setup.out().holds(kind == "bands" || kind == "audio" ? "audio" : "values", {{}},
                      setup.in().unit);
  }

  static void process(const Block& block) {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto frame = block.in().frame(n);
      block.out()[n] = bounded(std::accumulate(frame.begin(), frame.end(), 0.0F));
    }
  }
};

const Register<SumColumns> sum_columns_type;

}  // namespace
}  // namespace tonotope
