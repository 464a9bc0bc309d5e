#include <tonotope/kit.hpp>
#include <tonotope/listener_map.hpp>

namespace tonotope {
namespace {

class MapOf {
 public:
  static void declare(Declaration& node) {
    node.name("map-of").about(
        "The T and the C or M levels that pulses carry, as one frame. Saved as .yaml, it is a map "
        "for -p.");
    ListenerMap::read_from(node.input("pulses")).kind("pulses");
    node.output("map").kind("map").about(
        "A column such as t_levels.22 has that key's value for electrode 22.");
  }

  explicit MapOf(Setup& setup) {
    const std::optional<ListenerMap> map = ListenerMap::of(setup.in());
    if (!map) refuse("", "these pulses carry no map");
    std::vector<Column> columns;
    const auto add = [&](Fact key, const std::vector<double>& levels) {
      for (std::size_t i = 0; i < levels.size(); ++i) {
        columns.push_back({text(key.name, ".", map->electrodes[i])});
        levels_.push_back(static_cast<float>(levels[i]));
      }
    };
    add(ListenerMap::t_fact(map->unit), map->t);
    add(ListenerMap::c_fact(map->unit), map->c);
    setup.out().holds("map", columns).rate = Ratio(1, kRepeatS);
  }

  void process(const Block& block) const {
    for (std::size_t n = 0; n < block.out().frames(); ++n)
      std::ranges::copy(levels_, block.out().frame(n).begin());
  }

 private:
  static constexpr std::int64_t kRepeatS = 1000;  // a wire cannot be slower

  std::vector<float> levels_;
};

const Register<MapOf> map_of_type;

}  // namespace
}  // namespace tonotope
