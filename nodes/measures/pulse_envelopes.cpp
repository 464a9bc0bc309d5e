#include <tonotope/kit.hpp>
#include <tonotope/pulses.hpp>

namespace tonotope {
namespace {

class PulseEnvelopes {
 public:
  static void declare(Declaration& node) {
    node.name("pulse-envelopes")
        .about(
            "The charge that each electrode delivers, with each pulse's spread over one cycle of "
            "stimulation from its own time. A steady train gives a constant, so what varies is the "
            "pulses' size or timing.");
    node.input("pulses")
        .reads(facts::kPlaces)
        .reads(facts::kDeviceLimits)
        .reads(facts::kPulsesPerFrame)
        .kind("pulses");
    node.output("envelopes").kind("envelopes").about("Of first phases; electrode 1 first.");
    node.number("rate_hz", 2000)
        .range(1, 1e6)
        .unit("Hz")
        .about("The least frames a second, up to the rate of the slots. A frame is whole slots.");
  }

  explicit PulseEnvelopes(Setup& setup)
      : pulses_(setup.real_in()),
        slot_rate_hz_(setup.in().rate_hz()),
        hop_(static_cast<std::size_t>(std::max(1.0, slot_rate_hz_ / setup.number("rate_hz")))),
        cycle_(std::max(1.0, setup.in().fact(facts::kPulsesPerFrame, 1))),
        electrodes_(DeviceProfile::or_nucleus(setup.in()).array_size()),
        ahead_((2 * static_cast<std::size_t>(cycle_) / hop_ + 2) * electrodes_) {
    for (const pulse::Field field : {pulse::kElectrode, pulse::kCurrent, pulse::kWidth}) {
      if (!pulses_.has(field)) refuse("", "the pulses have no column '", pulse::kNames[field], "'");
    }
    std::vector<Column> columns(electrodes_);
    for (std::size_t c = 0; c < columns.size(); ++c) columns[c].name = text("electrode_", c + 1);
    const double lag = (static_cast<double>(hop_) + cycle_) / 2 - 1;
    setup.out().holds("envelopes", columns, "uC/s").every(hop_).lags(lag);
  }

  void process(const Block& block) {
    float* to = block.out().data();
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      if (pulses_.stimulates(block.in().frame(n))) spread(block.in().frame(n));
      ++slot_;
      if (slot_ < hop_) continue;
      slot_ = 0;
      to = std::copy_n(ahead_.begin(), electrodes_, to);
      std::fill(
          std::shift_left(ahead_.begin(), ahead_.end(), static_cast<std::ptrdiff_t>(electrodes_)),
          ahead_.end(), 0.0F);
    }
  }

 private:
  void spread(PulseColumns::Slot slot) {
    const float electrode = pulses_.value(slot, pulse::kElectrode);
    if (!(electrode >= 1 && electrode <= static_cast<float>(electrodes_))) return;
    const double charge_uc =
        1e-6 * std::abs(pulses_.value(slot, pulse::kCurrent)) * pulses_.value(slot, pulse::kWidth);
    const double height = charge_uc * slot_rate_hz_ / cycle_;
    // In frames, from the start of the next one to be given.
    const auto hop = static_cast<double>(hop_);
    const double late = std::clamp(pulses_.offset_s(slot) * slot_rate_hz_, 0.0, cycle_);
    const double from = (static_cast<double>(slot_) + late) / hop, to = from + cycle_ / hop;
    for (auto frame = static_cast<std::size_t>(from); static_cast<double>(frame) < to; ++frame) {
      const auto start = static_cast<double>(frame);
      const double covered = std::min(to, start + 1) - std::max(from, start);
      ahead_[frame * electrodes_ + static_cast<std::size_t>(electrode) - 1] +=
          static_cast<float>(height * covered);
    }
  }

  PulseColumns pulses_;
  double slot_rate_hz_;
  std::size_t hop_;
  double cycle_;  // in slots
  std::size_t electrodes_, slot_ = 0;
  Buffer ahead_;  // the frames that pulses so far reach into
};

const Register<PulseEnvelopes> pulse_envelopes_type;

}  // namespace
}  // namespace tonotope
