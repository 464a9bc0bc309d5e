#include <tonotope/kit.hpp>

#include "dsp/implant.hpp"
#include "nerve/fitting.hpp"
#include "nerve/whole_pulses.hpp"

namespace tonotope {
namespace {

class FitLevels {
 public:
  static void declare(Declaration& node) {
    node.name("fit-levels")
        .about(
            "Fits T and C levels to a model nerve, and moves each pulse to the same share of the "
            "new range. A train of 300 ms on one electrode, at the strategy's rate and phase "
            "width, "
            "gives 0.3 spikes a second for each fibre at T, and 50 at C.");
    nerve::WholePulses::declare(node.input("pulses")
                                    .needs(facts::kElectrodes)
                                    .needs(facts::kPulseTiming)
                                    .reads(facts::kBands)
                                    .reads(facts::kTLevels)
                                    .reads(facts::kCLevels)
                                    .reads(facts::kTCurrents)
                                    .reads(facts::kMCurrents)
                                    .reads(facts::kCeilings));
    node.output("pulses")
        .sets(facts::kTLevels)
        .sets(facts::kCLevels)
        .sets(facts::kTCurrents)
        .sets(facts::kMCurrents)
        .sets(facts::kCeilings)
        .kind("pulses");
    nerve::Population::declare(node);
    node.numbers("own_t").about("If this is set at all, the pulses' own T levels are kept.");
    node.numbers("own_c").about("The same for their C or M levels.");
  }

  explicit FitLevels(Setup& setup)
      : pulses_(setup.in()),
        device_(dsp::device_of(setup)),
        law_(CurrentLaw::of(setup.in())),
        in_microamps_(setup.in().facts.contains(facts::kMCurrents)),
        contacts_(device_.array_size() + 1) {
    dsp::whole_pulses(setup);
    const Stream& in = setup.in();
    const Fact &t_fact = in_microamps_ ? facts::kTCurrents : facts::kTLevels,
               &c_fact = in_microamps_ ? facts::kMCurrents : facts::kCLevels;
    if (!in.facts.contains(c_fact))
      refuse("", "expected the pulses of a strategy, which carry its map");
    const std::vector<double>& electrodes = in.facts.at(facts::kElectrodes);
    is_steered_ = 3 * electrodes.size() > in.facts.at(facts::kBands).size();
    Output& out = setup.out().waits(pulses_.ahead());
    std::vector<double>&t = out.facts.at(t_fact), &c = out.facts.at(c_fact);
    const bool keeps_t = !setup.numbers("own_t").empty(), keeps_c = !setup.numbers("own_c").empty();
    keeps_pulses_ = keeps_t && keeps_c;
    if (keeps_pulses_) return;
    nerve::Fitting fitting(nerve::Population(setup, 1),
                           in.rate_hz() / in.fact(facts::kPulsesPerFrame, 1),
                           in.fact(facts::kPulseTiming, 0));
    for (std::size_t i = 0; i < electrodes.size(); ++i) {
      const auto electrode = static_cast<std::size_t>(electrodes[i]);
      if (electrode > std::min(fitting.electrode_count(), device_.array_size()))
        refuse("fibre_table", "the nerve has no thresholds for electrode ", electrode);
      if (!keeps_t) t[i] = fit(setup, fitting, electrode, nerve::kThresholdRate, "T");
      if (!keeps_c) c[i] = fit(setup, fitting, electrode, nerve::kComfortableRate, "C");
      if (t[i] > c[i])
        refuse("own_t own_c", "on electrode ", electrode, ", T is ", t[i], ", which is above C, ",
               c[i]);
      const double old_t = in.facts.at(t_fact)[i], old_range = in.facts.at(c_fact)[i] - old_t;
      const double ceiling = is_steered_ ? out.facts.at(facts::kCeilings)[i] : c[i];
      contacts_[electrode] = {old_t, t[i], old_range > 0 ? (c[i] - t[i]) / old_range : 0, ceiling};
    }
    if (in_microamps_ && !is_steered_) out.facts[facts::kCeilings] = c;
  }

  void process(const Block& block) {
    std::size_t frame = 0;
    pulses_.push(block, [&](auto slot, double /*time_s*/, auto together) {
      const auto moved = block.out().frame(frame);
      ++frame;
      std::ranges::copy(slot, moved.begin());
      if (keeps_pulses_) return;
      if (!together.empty()) note_totals(together);
      if (pulses_.columns().has_pulse(slot)) move(moved);
    });
  }

 private:
  struct Contact {
    double old_t = 0, t = 0, stretch = 1, ceiling = 0;

    double moved(double value) const {
      return std::clamp(t + (value - old_t) * stretch, 0.0, ceiling);
    }
  };

  double fit(const Setup& setup, nerve::Fitting& fitting, std::size_t electrode, double spike_rate,
             const char* name) const {
    // Microamps are searched in the 0.16 dB steps of a level scale that ends at the largest
    // current.
    constexpr int kLevels = 255, kMicroampSteps = 511;
    const int last = in_microamps_ ? kMicroampSteps : kLevels;
    const double most_ua = device_.largest_current_ua();
    const double step_down = kCic4.current_at(1) / kCic4.current_at(2);
    const auto current_at = [&](int step) {
      return in_microamps_ ? std::floor(most_ua * std::pow(step_down, last - step))
                           : std::min(law_.current_at(step), device_.limits.max_current_ua);
    };
    const int highest =
        in_microamps_ ? last : static_cast<int>(law_.highest_level(device_.limits.max_current_ua));
    const int needed =
        fitting.lowest_step(electrode, spike_rate, last, current_at).value_or(last + 1);
    if (needed > highest)
      setup.warn("electrode ", electrode, " cannot reach this listener's ", name,
                 " level, so it gets the largest current");
    const int step = std::min(needed, highest);
    return in_microamps_ ? current_at(step) : step;
  }

  const Contact& contact_of(float electrode) const {
    const bool is_known = electrode >= 1 && electrode < static_cast<float>(contacts_.size());
    return contacts_[is_known ? static_cast<std::size_t>(electrode) : 0];
  }

  void note_totals(std::span<const nerve::WholePulses::Slot> together) {
    leading_ = {together[0][pulse::kElectrode], std::abs(together[0][pulse::kCurrent])};
    total_ua_ = 0;
    for (const auto slot : together) total_ua_ += std::abs(slot[pulse::kCurrent]);
  }

  void move(std::span<float> slot) const {
    if (!in_microamps_) {
      if (slot[pulse::kLevel] <= 0) return;
      const double level =
          std::round(contact_of(slot[pulse::kElectrode]).moved(slot[pulse::kLevel]));
      slot[pulse::kLevel] = static_cast<float>(level);
      slot[pulse::kCurrent] =
          std::copysign(static_cast<float>(law_.current_at(level)), slot[pulse::kCurrent]);
      return;
    }
    // A steered pair shares the mapped current. Return currents follow the one that they return.
    const double mapped_ua = is_steered_ ? total_ua_ : leading_.second;
    const Contact& contact = contact_of(is_steered_ ? slot[pulse::kElectrode] : leading_.first);
    if (mapped_ua > 0)
      slot[pulse::kCurrent] =
          static_cast<float>(slot[pulse::kCurrent] / mapped_ua * contact.moved(mapped_ua));
  }

  nerve::WholePulses pulses_;
  DeviceProfile device_;
  CurrentLaw law_;
  bool in_microamps_, is_steered_ = false, keeps_pulses_ = false;
  std::vector<Contact> contacts_;    // by electrode
  std::pair<float, float> leading_;  // the first electrode of the pulse in hand, and its current
  double total_ua_ = 0;
};

const Register<FitLevels> fit_levels_type;

}  // namespace
}  // namespace tonotope
