#include <tonotope/kit.hpp>
#include <tonotope/pulse_file.hpp>

#include "vocoder/listener_map.hpp"

namespace tonotope {
namespace {

class AttachMap {
 public:
  static void declare(Declaration& node) {
    node.name("attach-map")
        .about(
            "Tells the nodes and pictures after it which map the pulses of a file were made with. "
            "The pulses stay as they are, and so does a map that they carry already.");
    ListenerMap::read_from(node.input("pulses"))
        .reads(facts::kLeastLevel)
        .reads(facts::kMostLevel)
        .reads(facts::kForeignPulses)
        .kind("pulses");
    ListenerMap::set_on(node.output("pulses"), ListenerMap::Unit::kLevels)
        .sets(facts::kBands)
        .kind("pulses");
    declare_listener_map(node);
  }

  explicit AttachMap(Setup& setup) {
    if (ListenerMap::of(setup.in())) return;
    const bool is_given = setup.has("t_levels") || setup.has("c_levels") ||
                          setup.has("electrodes") || setup.has("band_edges_hz");
    if (!is_given) {
      warn_of_foreign_pulses(setup);
      return;
    }
    map_ = assume_listener_map(setup);
    map_.attach_to(setup.out());
    const std::vector<Column>& columns = setup.real_in().columns;
    if (columns.size() < 2 || columns[0].name != "electrode" || columns[1].name != "current_level")
      refuse("", "expected the columns electrode and current_level first");
  }

  void process(const Block& block) {
    std::ranges::copy(block.in(), block.out().begin());
    if (map_.electrodes.empty()) return;
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const double electrode = block.in().frame(n)[0], level = block.in().frame(n)[1];
      if (electrode == 0 || level == 0) continue;
      const auto at = std::ranges::find(map_.electrodes, electrode);
      if (at == map_.electrodes.end() ||
          level > map_.c[static_cast<std::size_t>(at - map_.electrodes.begin())])
        ++foreign_;
    }
  }

  void report(const Report& report) const {
    if (foreign_ > 0)
      report.warn(text("attach-map: ", foreign_,
                       " pulses lie on electrodes that the map does not have, or above their C "
                       "level, so this map did not make them"));
  }

 private:
  ListenerMap map_;  // empty unless it is attached here
  std::size_t foreign_ = 0;
};

const Register<AttachMap> attach_map_type;

}  // namespace
}  // namespace tonotope
