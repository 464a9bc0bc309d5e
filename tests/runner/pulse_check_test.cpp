#include "files/pulses/pulse_check.hpp"

#include <limits>

#include "files/common/columns.hpp"
#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

/// Checks two pulses 100 us apart, of which the first has one value changed.
void check_pair_with(const std::string& column, float value, bool against_map = true) {
  const Stream stream{.kind = "pulses",
                      .rate = 10000,
                      .columns = {{"electrode"},
                                  {"current_level"},
                                  {"current_ua"},
                                  {"channel"},
                                  {"mode"},
                                  {"phase_width_us"},
                                  {"phase_gap_us"},
                                  {"offset_s"}},
                      .facts = {{"electrodes", {22, 20}}, {"c_levels", {255, 150}}}};
  Floats values{22, 255, 1750, 1, -3, 25, 7, 0, 20, 0, 0, 2, -3, 25, 7, 0};
  values.at(find_column(stream, column).value_or(values.size())) = value;
  PulseCheck pulses(stream, "p.csv", against_map);
  pulses.check({values.data(), 1, stream.floats()});
  pulses.check({values.data() + stream.floats(), 1, stream.floats()});
}

TEST_CASE("each way in which a pulse can be impossible is refused") {
  constexpr float kNan = std::numeric_limits<float>::quiet_NaN();
  const std::vector<std::tuple<std::string, float, std::string>> cases{
      {"electrode", 21.5F, "electrode is 21.5"},
      {"electrode", -1, "electrode is -1"},
      {"electrode", kNan, "electrode is nan"},
      {"electrode", 23, "electrode 23 is not in the map"},
      {"electrode", 20, "above electrode 20's C level, 150"},
      {"current_level", 256, "current_level is 256"},
      {"current_level", 99.5F, "current_level is 99.5"},
      {"current_level", 254, "level 254 does not give 1750 uA"},
      {"current_ua", 0, "level 255 does not give 0 uA"},
      {"channel", 0, "channel is 0"},
      {"mode", -4, "mode is -4"},
      {"phase_width_us", 24, "phase_width_us is 24"},
      {"phase_width_us", 41, "needs 101 us"},
      {"phase_gap_us", 0, "phase_gap_us is 0"},
      {"offset_s", -101e-6F, "outside its slot"},
      {"offset_s", kNan, "outside its slot"},
      {"offset_s", 32e-6F, "starts 68 us after"}};
  for (const auto& bent : cases) {
    CHECK_HAS(error_of([&] { check_pair_with(std::get<0>(bent), std::get<1>(bent)); }),
              std::get<2>(bent));
  }
}

/// Checks a triphasic pulse on two electrodes, of whose second row one value is changed.
void check_steered_with(pulse::Field field, float value, double max_simultaneous = 2) {
  Stream stream{.kind = "pulses", .rate = 10000, .columns = pulse::columns(pulse::kFields)};
  DeviceProfile{{10, 100, 0, 10, 0, 1000, max_simultaneous, 3, 0, 1, 0}, {20, 18, 16}}.attach_to(
      stream);
  Floats values{1, 0, 900,  1, -3, 20, 0, 0,        40, -1, 0, 20, 1,
                2, 0, -100, 1, -3, 20, 0, -100e-6F, 40, -1, 0, 20, 1};
  values.at(pulse::kFields + field) = value;
  PulseCheck(stream, "p.csv").check({values.data(), 2, stream.floats()});
}

TEST_CASE("a profile's limits and the balance of charge hold for pulses of any shape") {
  CHECK_NOTHROW(check_steered_with(pulse::kCurrent, -1000));
  CHECK_NOTHROW(check_steered_with(pulse::kOffset, -20e-6F));
  const std::vector<std::tuple<pulse::Field, float, std::string>> cases{
      {pulse::kElectrode, 4, "from 1 to 3"},
      {pulse::kElectrode, 1, "two pulses at once"},
      {pulse::kCurrent, -1001, "current_ua is -1001"},
      {pulse::kSecondWidth, 41, "not balanced"},
      {pulse::kThirdCurrent, 0.5F, "not balanced"},
      {pulse::kThirdWidth, 9, "third_width_us is 9"},
      {pulse::kSecondCurrent, -2, "second_current is -2"},
      {pulse::kGap, 1, "another shape"},
      {pulse::kOffset, -21e-6F, "overlap"}};
  for (const auto& bent : cases) {
    CHECK_HAS(error_of([&] { check_steered_with(std::get<0>(bent), std::get<1>(bent)); }),
              std::get<2>(bent));
  }
  CHECK_HAS(error_of([] { check_steered_with(pulse::kChannel, 1, 1); }), "the device allows 1");
}

TEST_CASE("pulses that name no profile are held to the limits of devices/nucleus") {
  const Signal pulses = through(shipped("ace"), white_noise(100, 0.01));
  const DeviceProfile named = DeviceProfile::of(pulses.stream).value();
  const DeviceProfile unnamed = DeviceProfile::or_nucleus({});
  CHECK(named.limits == unnamed.limits);
  REQUIRE(named.array_size() == unnamed.array_size());
  for (std::size_t e = 0; e < named.array_size(); ++e)
    CHECK_NEAR(unnamed.places_mm[e], named.places_mm[e], 1e-12);
}

TEST_CASE("pulses at the limits, and empty slots, pass") {
  CHECK_NOTHROW(check_pair_with("phase_width_us", 40.5F));
  CHECK_NOTHROW(check_pair_with("offset_s", 31e-6F));
  CHECK_NOTHROW(check_pair_with("electrode", 0));
  CHECK_NOTHROW(check_pair_with("electrode", 20, false));
}

}  // namespace
}  // namespace tonotope::test
