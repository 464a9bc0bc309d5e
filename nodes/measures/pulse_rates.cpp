#include <tonotope/kit.hpp>
#include <tonotope/pulses.hpp>

namespace tonotope {
namespace {

class PulseRates {
 public:
  static void declare(Declaration& node) {
    node.name("pulse-rates")
        .about(
            "A column for each electrode, whose mean over any time is that electrode's pulses a "
            "second. It holds the rate of the slots where a slot stimulates it, and otherwise 0.");
    node.input("pulses").reads(facts::kPlaces).reads(facts::kDeviceLimits).kind("pulses");
    node.output("rates").kind("envelopes").about("Electrode 1 first.");
  }

  explicit PulseRates(Setup& setup)
      : pulses_(setup.real_in()), rate_hz_(static_cast<float>(setup.in().rate_hz())) {
    std::vector<Column> columns(DeviceProfile::or_nucleus(setup.in()).array_size());
    for (std::size_t c = 0; c < columns.size(); ++c) columns[c].name = text("electrode_", c + 1);
    setup.out().holds("envelopes", columns, "Hz");
  }

  void process(const Block& block) const {
    std::ranges::fill(block.out(), 0.0F);
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const auto rates = block.out().frame(n);
      const float electrode = pulses_.value(block.in().frame(n), pulse::kElectrode);
      if (pulses_.stimulates(block.in().frame(n)) && electrode >= 1 &&
          electrode <= static_cast<float>(rates.size()))
        rates[static_cast<std::size_t>(electrode) - 1] = rate_hz_;
    }
  }

 private:
  PulseColumns pulses_;
  float rate_hz_;
};

const Register<PulseRates> pulse_rates_type;

}  // namespace
}  // namespace tonotope
