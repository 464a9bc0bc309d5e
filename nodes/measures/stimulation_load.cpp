#include <tonotope/kit.hpp>

namespace tonotope {
namespace {

class StimulationLoad {
 public:
  static void declare(Declaration& node) {
    node.name("stimulation-load")
        .about(
            "The pulses that are not idle, and the charge of their first phases, each as a mean "
            "for a second so far.");
    node.input("pulses").kind("pulses");
    node.output("load").kind("values").about("pulses_per_s and charge_uc_per_s.");
  }

  explicit StimulationLoad(Setup& setup)
      : level_(column(setup, "current_level")),
        current_(column(setup, "current_ua")),
        width_(column(setup, "phase_width_us")),
        rate_hz_(setup.in().rate_hz()) {
    setup.out().holds("values", {{"pulses_per_s"}, {"charge_uc_per_s"}});
  }

  void process(const Block& block) {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto pulse = block.in().frame(n);
      slots_ += 1;
      if (pulse[level_] > 0) {
        pulses_ += 1;
        charge_uc_ += 1e-6 * pulse[current_] * pulse[width_];
      }
      std::ranges::copy(std::array{each_second(pulses_), each_second(charge_uc_)},
                        block.out().frame(n).begin());
    }
  }

  void report(const Report& report) const {
    report("pulses", each_second(pulses_), "a second");
    report("charge", each_second(charge_uc_), "uC a second");
  }

 private:
  static std::size_t column(const Setup& setup, const char* name) {
    const std::vector<Column>& columns = setup.real_in().columns;
    const auto at = std::ranges::find(columns, name, &Column::name);
    if (at == columns.end()) refuse("", "the pulses have no column '", name, "'");
    return static_cast<std::size_t>(at - columns.begin());
  }

  double each_second(double total) const { return total * rate_hz_ / std::max(slots_, 1.0); }

  std::size_t level_, current_, width_;
  double rate_hz_, slots_ = 0, pulses_ = 0, charge_uc_ = 0;
};

const Register<StimulationLoad> stimulation_load_type;

}  // namespace
}  // namespace tonotope
