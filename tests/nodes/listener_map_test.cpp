#include <tonotope/listener_map.hpp>

#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

using Numbers = std::vector<double>;

TEST_CASE("a map keeps its released facts, and takes the place of one in the other unit") {
  Stream stream;
  const ListenerMap steered{.unit = ListenerMap::Unit::kMicroamps,
                            .electrodes = {1, 2},
                            .t = {50, 60},
                            .c = {500, 600},
                            .ceilings = {700, 800},
                            .bands = {{"", 100, 200, 300}},
                            .c_is_fitted = true};
  steered.attach_to(stream);
  CHECK(stream.fact_list("t_levels_ua") == steered.t);
  CHECK(stream.fact_list("m_levels_ua") == steered.c);
  CHECK(stream.fact_list("max_currents_ua") == steered.ceilings);
  CHECK(stream.fact_list("bands_hz") == Numbers{100, 200, 300});
  CHECK(ListenerMap::of(stream).value().is_steered());

  ListenerMap{.electrodes = {22}, .t = {100}, .c = {200}, .volume = 0.5, .law = kCic3}.attach_to(
      stream);
  CHECK(stream.fact_list("t_levels") == Numbers{100});
  const ListenerMap found = ListenerMap::of(stream).value();
  CHECK_FALSE(found.in_microamps());
  CHECK_FALSE(found.is_steered());
  CHECK_FALSE(found.c_is_fitted);
  CHECK(found.ceilings == Numbers{200});
  CHECK(found.volume == 0.5);
  CHECK(found.law == kCic3);
}

TEST_CASE("a profile that a plugin of release 0.2 wrote ends its scale at its ceiling") {
  const Stream stream{.facts = {{"device_limits", {25, 400, 7, 1000, 12, 1000, 1, 2, 0, 0, 10}},
                                {"electrode_places_mm", {7, 8}}}};
  CHECK(CurrentLaw::of(stream) == CurrentLaw{10, 1000});
  CHECK(CurrentLaw::of({}) == kCic4);
  CHECK_FALSE(ListenerMap::of(stream));
}

TEST_CASE("the neurogram knows which levels were fitted") {
  const auto fitted = [](const char* keys) {
    const FlatGraph graph = graph_with(
        {"ace: {graph: ace, in: audio, c_levels: 255}",
         text("fit: {type: fit-levels, in: ace.pulses, fibres: 16", keys, "}"),
         "spikes: {type: fibres, in: fit, fibres: 16}", "out: {type: neurogram, in: spikes}"});
    const ListenerMap map = ListenerMap::of(through(graph, sine(1000, 160)).stream).value();
    return std::pair(map.t_is_fitted, map.c_is_fitted);
  };
  CHECK(fitted("") == std::pair(true, true));
  CHECK(fitted(", t_levels: 1") == std::pair(false, true));
  CHECK(fitted(", own_c: 1") == std::pair(true, false));
  CHECK(fitted(", own_t: 1, c_levels: 255") == std::pair(false, false));
  CHECK(fitted(", t_levels_ua: 1, m_levels_ua: 255") == std::pair(true, true));
}

}  // namespace
}  // namespace tonotope::test
