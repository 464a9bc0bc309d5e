#include <tonotope/kit.hpp>
#include <tonotope/listener_map.hpp>
#include <tonotope/pulse_file.hpp>

#include "dsp/mckay.hpp"
#include "nerve/nerve.hpp"
#include "nerve/time_bins.hpp"
#include "nerve/whole_pulses.hpp"

namespace tonotope {
namespace {

class MckayLoudness {
 public:
  static void declare(Declaration& node) {
    node.name("mckay-loudness")
        .about(
            "McKay's practical model (2003): the sum of what each pulse in 2 ms contributes, which "
            "for level c is 10^(0.019 c + 0.429 exp((c - 174) / 14.3) - 3.985). Its unit is "
            "arbitrary, so compare ratios. The currents of one channel at one instant add up.");
    nerve::WholePulses::declare(
        ListenerMap::read_from(node.input("pulses")).reads(facts::kForeignPulses));
    node.output("loudness").kind("values");
    nerve::declare_bin_rate(node);
    node.flag("by_map", true)
        .about(
            "If the pulses carry a map, shifts each electrode's levels so that its C level counts "
            "as 189. Otherwise c is the CIC4 level that acts alike with phases of 25 us.");
  }

  explicit MckayLoudness(Setup& setup)
      : pulses_(setup.in()),
        bins_(setup, 1, pulses_.ahead()),
        scale_(setup.number("rate_hz") * kWindowS) {
    const std::optional<ListenerMap> map = ListenerMap::of(setup.in());
    if (map && setup.flag("by_map")) {
      by_level_ = !map->in_microamps();
      shifts_.resize(static_cast<std::size_t>(std::ranges::max(map->electrodes)) + 1);
      for (std::size_t i = 0; i < map->electrodes.size(); ++i) {
        const double c_level = by_level_ ? map->c[i] : level_of_current(std::max(map->c[i], 1.0));
        shifts_[static_cast<std::size_t>(map->electrodes[i])] = dsp::kMckayComfortable - c_level;
      }
    }
    if (is_file_of_simultaneous_pulses(setup.in()) && !pulses_.columns().has(pulse::kChannel))
      setup.warn("the file has no column 'channel', so simultaneous electrodes count as separate ",
                 "channels; those of a steered or focused pulse would add up");
    setup.out().holds("values", {{"mckay"}});
  }

  void process(const Block& block) {
    float* to = block.out().data();
    pulses_.push(block, [&](auto slot, double /*time_s*/, auto together) {
      if (!together.empty()) bins_.at(pulses_.columns().offset_s(slot))[0] += loudness_of(together);
      to = bins_.next_slot(to, scale_);
    });
  }

 private:
  using Slot = nerve::WholePulses::Slot;
  static constexpr double kWindowS = 0.002;

  static double level_of_current(double ua) { return kCic4.level_at(ua); }

  double loudness_of(std::span<const Slot> together) const {
    const PulseColumns& columns = pulses_.columns();
    const auto channel = [&](Slot slot) {
      return columns.value(slot, pulse::kChannel, columns.value(slot, pulse::kElectrode));
    };
    double loudness = 0;
    for (std::size_t i = 0; i < together.size();) {
      const Slot first = together[i];
      double current_ua = 0;
      for (; i < together.size() && channel(together[i]) == channel(first); ++i)
        current_ua += pulses_.current_ua(together[i]);
      const bool is_idle = by_level_ ? !columns.stimulates(first) : current_ua == 0;
      if (!is_idle) loudness += dsp::mckay_contribution(level_of(first, std::abs(current_ua)));
    }
    return loudness;
  }

  double level_of(Slot slot, double current_ua) const {
    if (shifts_.empty())
      return level_of_current(current_ua *
                              nerve::width_factor(std::max(pulses_.width_us(slot), 0.0F)));
    const float electrode = pulses_.columns().value(slot, pulse::kElectrode);
    const bool is_mapped = electrode >= 1 && electrode < static_cast<float>(shifts_.size());
    const double shift = is_mapped ? shifts_[static_cast<std::size_t>(electrode)] : 0;
    return shift + (by_level_ ? pulses_.columns().value(slot, pulse::kLevel)
                              : level_of_current(current_ua));
  }

  nerve::WholePulses pulses_;
  nerve::TimeBins bins_;
  double scale_;
  bool by_level_ = false;
  std::vector<double> shifts_;  // by electrode; empty if no map is used
};

const Register<MckayLoudness> mckay_loudness_type;

}  // namespace
}  // namespace tonotope
