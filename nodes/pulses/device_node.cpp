#include <tonotope/device.hpp>
#include <tonotope/kit.hpp>

namespace tonotope {
namespace {

struct DeviceNode {
  static void declare(Declaration& node) {
    node.name("device").about(
        "Says which implant the pulses after it are for; the wire itself passes untouched. The "
        "profiles under devices/ set its parameters, and no pulse that they forbid is saved.");
    node.input("in").reads(facts::kPlaces).reads(facts::kDeviceLimits);
    node.output("out").sets(facts::kPlaces).sets(facts::kDeviceLimits);
    node.integer("array_size").required().range(1, 1000).about("The electrodes that it has.");
    node.choice("numbering", "from_base from_apex").about("The end at which electrode 1 lies.");
    node.number("basal_place_mm")
        .required()
        .range(0, kCochleaMm)
        .unit("mm")
        .about("How far the most basal electrode lies from the base of the cochlea.");
    node.numbers("spacing_mm")
        .required()
        .range(0.001, kCochleaMm)
        .unit("mm")
        .about("From one electrode to the next: one distance, or each of them from the base on.");
    declare_time(node, "min_phase_us", 0.1).about("The shortest phase.");
    declare_time(node, "max_phase_us", 0.1).about("The longest phase.");
    declare_time(node, "min_gap_us", 0).about("The shortest gap between two phases.");
    declare_time(node, "max_gap_us", 0).about("The longest gap.");
    declare_time(node, "min_pause_us", 0).about("The least time between two pulses.");
    node.number("max_current_ua").required().range(1, 1e5).unit("uA").about("The largest current.");
    node.integer("max_simultaneous", 1)
        .range(1, 1000)
        .about("The most electrodes that carry current at one instant.");
    node.integer("max_phases", 2).range(2, 3).about("The most phases in a pulse.");
    node.flag("asymmetric", false).about("Whether the phases of a pulse may differ in current.");
    node.flag("either_polarity", false).about("Whether a pulse may start with its anodic phase.");
    node.number("level_0_ua")
        .range(0.001, 1e5)
        .unit("uA")
        .about(
            "If it counts in current levels, where their scale starts. Its steps are even in dB.");
    node.number("level_255_ua")
        .range(0.001, 1e5)
        .unit("uA")
        .about("Where that scale ends; without this, at max_current_ua.");
  }

  explicit DeviceNode(Setup& setup) {
    DeviceProfile device{
        {setup.number("min_phase_us"), setup.number("max_phase_us"), setup.number("min_gap_us"),
         setup.number("max_gap_us"), setup.number("min_pause_us"), setup.number("max_current_ua"),
         setup.number("max_simultaneous"), setup.number("max_phases"), setup.number("asymmetric"),
         setup.number("either_polarity"), setup.has("level_0_ua") ? setup.number("level_0_ua") : 0},
        places(setup)};
    if (device.limits.min_phase_us > device.limits.max_phase_us)
      refuse("min_phase_us max_phase_us", "expected min_phase_us at most max_phase_us");
    if (device.limits.min_gap_us > device.limits.max_gap_us)
      refuse("min_gap_us max_gap_us", "expected min_gap_us at most max_gap_us");
    if (device.limits.level_0_ua >= device.limits.max_current_ua)
      refuse("level_0_ua max_current_ua", "expected level_0_ua below max_current_ua");
    if (device.has_levels()) device.limits.level_255_ua = end_of_scale(setup);
    const std::optional<DeviceProfile> earlier = DeviceProfile::of(setup.in());
    if (!earlier) {
      device.attach_to(setup.out());
    } else if (earlier->limits != device.limits) {
      refuse("device", "this wire is for another device already; name the profile only once");
    }
  }

  static void process(const Block& block) { std::ranges::copy(block.in(), block.out().begin()); }

 private:
  static Parameter& declare_time(Declaration& node, const char* name, double least) {
    return node.number(name).required().range(least, 1e5).unit("us");
  }

  static double end_of_scale(const Setup& setup) {
    const bool is_given = setup.has("level_255_ua");
    const double end_ua = setup.number(is_given ? "level_255_ua" : "max_current_ua");
    if (setup.number("level_0_ua") >= end_ua)
      refuse("level_0_ua level_255_ua", "expected level_0_ua below level_255_ua");
    if (!is_given && end_ua != kCic4.level_255_ua)
      setup.warn_about("max_current_ua", "level 255 is taken to be ", end_ua,
                       " uA, which changes the current of every level; set level_255_ua, which is ",
                       kCic4.level_255_ua, " on a Nucleus implant");
    return end_ua;
  }

  static std::vector<double> places(const Setup& setup) {
    std::vector<double> places_mm{setup.number("basal_place_mm")};
    for (const double spacing_mm :
         setup.each("spacing_mm", setup.count("array_size") - 1, "gaps between electrodes"))
      places_mm.push_back(places_mm.back() + spacing_mm);
    if (setup.word("numbering") == "from_apex") std::ranges::reverse(places_mm);
    return places_mm;
  }
};

const Register<DeviceNode> device_type;

}  // namespace
}  // namespace tonotope
