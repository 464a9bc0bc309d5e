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
    nerve::WholePulses::declare(
        ListenerMap::read_from(node.input("pulses")).needs(facts::kPulseTiming));
    ListenerMap::set_on(node.output("pulses")).sets(facts::kFitted).kind("pulses");
    nerve::Population::declare(node);
    node.numbers("own_t").about("If this is set at all, the pulses' own T levels are kept.");
    node.numbers("own_c").about("The same for their C or M levels.");
    node.numbers("t_levels").about("Like own_t, but only for a map in current levels.");
    node.numbers("c_levels").about("Like own_c, but only for a map in current levels.");
    node.numbers("t_levels_ua").unit("uA").about("Like own_t, but only for a map in microamps.");
    node.numbers("m_levels_ua").unit("uA").about("Like own_c, but only for a map in microamps.");
  }

  explicit FitLevels(Setup& setup)
      : pulses_(setup.in()),
        device_(dsp::device_of(setup)),
        map_(map_carried_by(setup.in())),
        contacts_(device_.array_size() + 1) {
    dsp::whole_pulses(setup);
    map_.t_is_fitted = !keeps(setup, "own_t", ListenerMap::t_fact(map_.unit));
    map_.c_is_fitted = !keeps(setup, "own_c", ListenerMap::c_fact(map_.unit));
    if (moves_pulses()) fit_map(setup);
    map_.attach_to(setup.out().waits(pulses_.ahead()));
  }

  void process(const Block& block) {
    std::size_t frame = 0;
    pulses_.push(block, [&](auto slot, double /*time_s*/, auto together) {
      const auto moved = block.out().frame(frame);
      ++frame;
      std::ranges::copy(slot, moved.begin());
      if (!moves_pulses()) return;
      if (!together.empty()) note_totals(together);
      if (pulses_.columns().has_pulse(slot)) move(moved);
    });
  }

 private:
  struct Contact {
    double old_t = 0, t = 0, stretch = 1, ceiling = 0;
    double highest_level = 0;  ///< under a ceiling in microamps

    double moved(double value) const {
      return std::clamp(t + (value - old_t) * stretch, 0.0, ceiling);
    }
  };

  static ListenerMap map_carried_by(const Stream& pulses) {
    const std::optional<ListenerMap> map = ListenerMap::of(pulses);
    if (!map) refuse("", "expected the pulses of a strategy, which carry its map");
    return *map;
  }

  /// The parameter in the other unit stays unread, so that the user is told that it has no effect.
  static bool keeps(const Setup& setup, const char* in_any_unit, Fact in_own_unit) {
    const bool by_any_unit = !setup.numbers(in_any_unit).empty();
    const bool by_own_unit = !setup.numbers(in_own_unit.name).empty();
    return by_any_unit || by_own_unit;
  }

  bool moves_pulses() const { return map_.t_is_fitted || map_.c_is_fitted; }

  void fit_map(const Setup& setup) {
    const Stream& in = setup.in();
    nerve::Fitting fitting(nerve::Population(setup, 1),
                           in.rate_hz() / in.fact(facts::kPulsesPerFrame, 1),
                           in.fact(facts::kPulseTiming, 0));
    for (std::size_t i = 0; i < map_.electrodes.size(); ++i) {
      const auto electrode = static_cast<std::size_t>(map_.electrodes[i]);
      if (electrode > std::min(fitting.electrode_count(), device_.array_size()))
        refuse("fibre_table", "the nerve has no thresholds for electrode ", electrode);
      double &t = map_.t[i], &c = map_.c[i];
      const double old_t = t, old_range = c - t;
      if (map_.t_is_fitted) t = fit(setup, fitting, electrode, nerve::kThresholdRate, "T");
      if (map_.c_is_fitted) c = fit(setup, fitting, electrode, nerve::kComfortableRate, "C");
      if (!map_.is_steered()) map_.ceilings[i] = c;
      contacts_[electrode] = {old_t, t, old_range > 0 ? (c - t) / old_range : 0, map_.ceilings[i],
                              map_.law.highest_level(map_.ceilings[i])};
    }
    dsp::check_t_below_c(map_, map_.in_microamps() ? "own_t own_c t_levels_ua m_levels_ua"
                                                   : "own_t own_c t_levels c_levels");
  }

  double fit(const Setup& setup, nerve::Fitting& fitting, std::size_t electrode, double spike_rate,
             const char* name) const {
    // Microamps are searched in the 0.16 dB steps of a level scale that ends at the largest
    // current.
    constexpr int kLevels = 255, kMicroampSteps = 511;
    const int last = map_.in_microamps() ? kMicroampSteps : kLevels;
    const double most_ua = device_.largest_current_ua();
    const double step_down = kCic4.current_at(1) / kCic4.current_at(2);
    const auto current_at = [&](int step) {
      return map_.in_microamps()
                 ? std::floor(most_ua * std::pow(step_down, last - step))
                 : std::min(map_.law.current_at(step), device_.limits.max_current_ua);
    };
    const int highest =
        map_.in_microamps()
            ? last
            : static_cast<int>(map_.law.highest_level(device_.limits.max_current_ua));
    const int needed =
        fitting.lowest_step(electrode, spike_rate, last, current_at).value_or(last + 1);
    if (needed > highest)
      setup.warn("electrode ", electrode, " cannot reach this listener's ", name,
                 " level, so it gets the largest current");
    const int step = std::min(needed, highest);
    return map_.in_microamps() ? current_at(step) : step;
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
    if (!map_.in_microamps()) {
      if (slot[pulse::kLevel] <= 0) return;
      set_level(std::round(contact_of(slot[pulse::kElectrode]).moved(slot[pulse::kLevel])), slot);
      return;
    }
    // A steered pair shares the mapped current. Return currents follow the one that they return.
    const double mapped_ua = map_.is_steered() ? total_ua_ : leading_.second;
    const Contact& contact =
        contact_of(map_.is_steered() ? slot[pulse::kElectrode] : leading_.first);
    if (mapped_ua > 0)
      slot[pulse::kCurrent] =
          static_cast<float>(slot[pulse::kCurrent] / mapped_ua * contact.moved(mapped_ua));
    if (!device_.has_levels()) return;
    const double nearest = map_.law.nearest_level(std::abs(slot[pulse::kCurrent]));
    set_level(std::min(nearest, contact.highest_level), slot);
  }

  void set_level(double level, std::span<float> slot) const {
    slot[pulse::kLevel] = static_cast<float>(level);
    slot[pulse::kCurrent] =
        std::copysign(static_cast<float>(map_.law.current_at(level)), slot[pulse::kCurrent]);
  }

  nerve::WholePulses pulses_;
  DeviceProfile device_;
  ListenerMap map_;                  // as it leaves the node
  std::vector<Contact> contacts_;    // by electrode
  std::pair<float, float> leading_;  // the first electrode of the pulse in hand, and its current
  double total_ua_ = 0;
};

const Register<FitLevels> fit_levels_type;

}  // namespace
}  // namespace tonotope
