#include <tonotope/kit.hpp>
#include <tonotope/pulse_file.hpp>
#include <tonotope/pulses.hpp>

#include "vocoder/listener_map.hpp"

namespace tonotope {
namespace {

class InverseMap {
 public:
  static void declare(Declaration& node) {
    node.name("inverse-map")
        .about(
            "From pulses back to frames of magnitudes. Pulses from a strategy carry their map; the "
            "parameters are for those from a file. Pulses on other electrodes are left out, with a "
            "warning.");
    ListenerMap::read_from(node.input("pulses"))
        .reads(facts::kPlaces)
        .reads(facts::kDeviceLimits)
        .reads(facts::kPulsesPerFrame)
        .reads(facts::kLeastLevel)
        .reads(facts::kMostLevel)
        .reads(facts::kForeignPulses)
        .kind("pulses");
    ListenerMap::set_on(node.output("magnitudes"), ListenerMap::Unit::kLevels)
        .sets(facts::kBands)
        .kind("magnitudes");
    node.output("places").kind("values").about(
        "Where each channel was last stimulated, in mm from the base; 0 if no device is named.");
    declare_listener_map(node);
  }

  explicit InverseMap(Setup& setup)
      : pulses_(setup.real_in()),
        slots_(static_cast<std::size_t>(std::max(1.0, setup.in().fact(facts::kPulsesPerFrame, 1)))),
        places_are_wanted_(setup.out(1).wanted) {
    if (!pulses_.has(pulse::kElectrode) || !(pulses_.uses_levels() || pulses_.has(pulse::kCurrent)))
      refuse("", "expected the columns electrode, and current_level or current_ua");
    Output& out = setup.out().every(slots_).lags(static_cast<double>(slots_ - 1));
    const std::optional<ListenerMap> carried = ListenerMap::of(setup.in());
    const ListenerMap map = carried ? *carried : assume_listener_map(setup);
    if (map.bands.empty()) refuse("", "the map of these pulses has no bands");
    map.attach_to(out);
    in_microamps_ = map.in_microamps();
    frame_ = Buffer(map.bands.size());
    places_mm_ = Buffer(map.bands.size());
    read_contacts(map, DeviceProfile::of(setup.in()));
    out.holds("magnitudes", map.bands);
    setup.out(1).holds("values", map.bands, "mm").every(slots_).lags(out.lag);
  }

  void process(const Block& block) {
    std::size_t made = 0;
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      take(block.in().frame(n));
      ++slot_;
      if (slot_ < slots_) continue;
      slot_ = 0;
      for (std::size_t c = 0; c < pairs_.size(); ++c) add_pair(c);
      std::ranges::copy(frame_, block.out(0).frame(made).begin());
      if (places_are_wanted_) std::ranges::copy(places_mm_, block.out(1).frame(made).begin());
      std::ranges::fill(frame_, 0.0F);
      ++made;
    }
  }

  void report(const Report& report) const {
    if (off_the_map_ > 0)
      report.warn(text("inverse-map: ", off_the_map_,
                       " pulses lie on electrodes that the map does not have, or below their T "
                       "level, and are left out"));
    if (above_c_ > 0)
      report.warn(text("inverse-map: ", above_c_,
                       " pulses lie above the map's C level, and count as at C"));
  }

 private:
  struct Contact {
    bool is_used = false;
    std::size_t channel = 0;
    float t = 0, range = 0, allowance = 0, ceiling = 0, place_mm = 0;
  };
  /// The two electrodes of a steered channel. All but the current are weighted by it.
  struct Pair {
    float current = 0, t = 0, range = 0, place_mm = 0;
  };

  void read_contacts(const ListenerMap& map, const std::optional<DeviceProfile>& device) {
    for (std::size_t i = 0; i < map.electrodes.size(); ++i) {
      const auto electrode = static_cast<std::size_t>(map.electrodes[i]);
      const double range = (map.c[i] - map.t[i]) * map.volume;
      const bool has_place = device && electrode <= device->array_size();
      contacts_.resize(std::max(contacts_.size(), electrode + 1));
      contacts_[electrode] = {true,
                              i,
                              static_cast<float>(map.t[i]),
                              static_cast<float>(range),
                              in_microamps_ ? 0 : rounding_allowance(range),
                              static_cast<float>(map.ceilings[i]),
                              has_place ? static_cast<float>(device->places_mm[electrode - 1]) : 0};
      if (i < places_mm_.size()) places_mm_[i] = contacts_[electrode].place_mm;
    }
    if (map.is_steered()) pairs_.resize(frame_.size());
  }

  /// A level may have been rounded up by half a step, which in a narrow range is many dB. This
  /// much is taken off it, so that it overstates its magnitude no more than in an ordinary range.
  static float rounding_allowance(double range) {
    constexpr double kOrdinaryRange = 30;
    return static_cast<float>(0.5 * std::max(0.0, 1 - range / kOrdinaryRange));
  }

  Contact contact_of(float electrode) const {
    return electrode < static_cast<float>(contacts_.size())
               ? contacts_[static_cast<std::size_t>(electrode)]
               : Contact{};
  }

  void take(std::span<const float> slot) {
    const float electrode = pulses_.value(slot, pulse::kElectrode);
    const float strength = in_microamps_ ? std::abs(pulses_.value(slot, pulse::kCurrent))
                                         : pulses_.value(slot, pulse::kLevel);
    if (!(strength > 0 && electrode >= 1)) return;
    const Contact contact = contact_of(electrode);
    if (!in_microamps_) return add(contact, strength);
    const auto own_channel = static_cast<float>(contact.channel + 1);
    const float channel = pulses_.value(slot, pulse::kChannel, own_channel);
    if (pairs_.empty()) {
      // A current on another channel's electrode only returns that of a focused pulse.
      if (channel == own_channel) add(contact, strength);
    } else if (contact.is_used && channel >= 1 && channel <= static_cast<float>(pairs_.size())) {
      Pair& pair = pairs_[static_cast<std::size_t>(channel) - 1];
      pair.current += strength;
      pair.t += strength * contact.t;
      pair.range += strength * contact.range;
      pair.place_mm += strength * contact.place_mm;
    } else {
      ++off_the_map_;
    }
  }

  void add(const Contact& contact, float strength) {
    if (!contact.is_used || strength < contact.t) {
      ++off_the_map_;
      return;
    }
    if (strength > contact.ceiling) ++above_c_;
    const float magnitude = magnitude_of(strength - contact.t - contact.allowance, contact.range);
    frame_[contact.channel] = std::max(frame_[contact.channel], magnitude);
  }

  /// A steering strategy stimulates below T by design, so such a pair is silent with no warning.
  void add_pair(std::size_t channel) {
    const Pair pair = std::exchange(pairs_[channel], {});
    if (pair.current == 0) return;
    places_mm_[channel] = pair.place_mm / pair.current;
    const float above_t = pair.current - pair.t / pair.current;
    if (above_t >= 0) frame_[channel] = magnitude_of(above_t, pair.range / pair.current);
  }

  static float magnitude_of(float above_t, float range) {
    constexpr float kAtThreshold = 1e-30F;  // 0 would be no pulse
    return std::clamp(range > 0 ? above_t / range : 0, kAtThreshold, 1.0F);
  }

  PulseColumns pulses_;
  std::size_t slots_, slot_ = 0;
  bool places_are_wanted_, in_microamps_ = false;
  std::size_t off_the_map_ = 0, above_c_ = 0;  // pulses
  std::vector<Contact> contacts_;              // by electrode
  std::vector<Pair> pairs_;                    // by channel; empty unless currents are steered
  Buffer frame_, places_mm_;
};

const Register<InverseMap> inverse_map_type;

}  // namespace
}  // namespace tonotope
