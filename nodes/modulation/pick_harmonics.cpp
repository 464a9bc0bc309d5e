#include <tonotope/kit.hpp>

namespace tonotope {
namespace {

class PickHarmonics {
 public:
  static void declare(Declaration& node) {
    node.name("pick-harmonics")
        .about(
            "Keeps a fixed set of harmonics, and sets the rest to 0 (Ganter 2016, section 4.8).");
    node.input("harmonics").kind("harmonics");
    node.output("harmonics").kind("harmonics");
    node.choice("set", "all lowest odd prime")
        .about("Which. The primes are taken with the fundamental.");
    node.integer("count", 8).range(1, 4096).about("How many of the lowest, odd or prime ones.");
    node.integers("list").range(1, 4096).about("Their numbers, in place of a set.");
  }

  explicit PickHarmonics(Setup& setup) : mask_(setup.in().floats()) {
    const std::size_t parts = setup.in().is_complex ? 2 : 1;
    const std::vector<double> list = setup.numbers("list");
    const std::string set = setup.word("set");
    std::size_t left = set == "all" || !list.empty() ? mask_.size() : setup.count("count");
    for (std::size_t k = 1; k <= setup.in().width() && left > 0; ++k) {
      const bool in_set = set == "odd" ? k % 2 == 1 : set != "prime" || has_no_factor(k);
      if (list.empty() ? !in_set : std::ranges::count(list, static_cast<double>(k)) == 0) continue;
      std::fill_n(&mask_[(k - 1) * parts], parts, 1.0F);
      --left;
    }
  }

  void process(const Block& block) const {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      std::transform(mask_.begin(), mask_.end(), block.in().frame(n).begin(),
                     block.out().frame(n).begin(), std::multiplies{});
    }
  }

 private:
  static bool has_no_factor(std::size_t k) {
    for (std::size_t factor = 2; factor * factor <= k; ++factor) {
      if (k % factor == 0) return false;
    }
    return true;
  }

  Buffer mask_;
};

const Register<PickHarmonics> pick_harmonics_type;

}  // namespace
}  // namespace tonotope
