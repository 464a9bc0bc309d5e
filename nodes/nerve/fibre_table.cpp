#include "nerve/fibre_table.hpp"

#include <tonotope/device.hpp>

namespace tonotope::nerve {
namespace {

constexpr std::size_t kOwnColumns = 3;  // before the thresholds

Fibre fibre_of(std::span<const double> row, std::size_t index, double place_mm) {
  constexpr double kLongestUs = 1e6, kShortestUs = 1e-6, kLeastThresholdUa = 1e-3, kSPerUs = 1e-6;
  const auto expect = [&](bool holds, std::size_t column, const std::string& name,
                          const std::string& range) {
    if (!holds)
      refuse("fibre_table", "fibre ", index, ": expected ", name, " ", range, ", but found ",
             row[column]);
  };
  expect(row[0] >= 0 && row[0] <= 1, 0, "a spread", "from 0 to 1");
  expect(row[1] >= 0 && row[1] <= kLongestUs, 1, "absolute_us", "from 0 to a million");
  expect(row[2] >= kShortestUs && row[2] <= kLongestUs, 2, "relative_us",
         "above 0, and up to a million");
  for (std::size_t column = kOwnColumns; column < row.size(); ++column) {
    if (row[column] >= kLeastThresholdUa) continue;
    expect(false, column, text("threshold_ua_", column - kOwnColumns + 1),
           text("of at least ", kLeastThresholdUa, " microamps"));
  }
  return {
      place_mm, row[0], kSPerUs * row[1], kSPerUs * row[2], {row.begin() + kOwnColumns, row.end()}};
}

/// Values that are possible, but far more likely to be in milliamps, milliseconds or seconds.
void warn_of_other_units(const Setup& setup, const std::vector<Fibre>& fibres) {
  constexpr double kLeastLikelyUa = 5, kLeastLikelyS = 10e-6;
  std::vector<double> lowest_ua;
  double longest_s = 0;
  for (const Fibre& fibre : fibres) {
    lowest_ua.push_back(std::ranges::min(fibre.thresholds_ua));
    longest_s = std::max({longest_s, fibre.absolute_s, fibre.relative_s});
  }
  if (const double least_ua = std::ranges::min(lowest_ua); least_ua < kLeastLikelyUa)
    setup.warn("fibre_table has a threshold of only ", least_ua, " uA; are they in microamps?");
  if (longest_s < kLeastLikelyS)
    setup.warn("fibre_table has no refractory time above ", longest_s * 1e6,
               " us; are they in microseconds?");
}

/// Negative if the fibres that each electrode reaches best lie in the reverse order of the places.
double agreement_with(const std::vector<double>& places_mm, const std::vector<Fibre>& fibres) {
  std::vector<double> best_mm;
  for (std::size_t e = 0; e < fibres.front().thresholds_ua.size(); ++e) {
    const auto threshold = [e](const Fibre& fibre) { return fibre.thresholds_ua[e]; };
    best_mm.push_back(std::ranges::min_element(fibres, {}, threshold)->place_mm);
  }
  double sum = 0;
  for (std::size_t e = 1; e < best_mm.size(); ++e)
    sum += (best_mm[e] - best_mm[e - 1]) * (places_mm[e] - places_mm[e - 1]);
  return sum;
}

void check_against_device(const Setup& setup, const std::vector<Fibre>& fibres) {
  const DeviceProfile device = DeviceProfile::or_nucleus(setup.in());
  const std::size_t columns = fibres.front().thresholds_ua.size();
  if (columns > device.array_size()) {
    refuse("fibre_table device", "the table has thresholds for ", columns,
           " electrodes, but the device has ", device.array_size(),
           "; keep a column for each of those, or name another device");
  }
  if (columns > 1 && columns < device.array_size())
    setup.warn("fibre_table has thresholds for ", columns, " of the device's ", device.array_size(),
               " electrodes; is it for another device?");
  if (agreement_with(device.places_mm, fibres) < 0)
    setup.warn(
        "the places in fibre_table run against those of the device's profile; its rows must start "
        "at the base, and its columns be numbered as the device's electrodes");
}

}  // namespace

std::vector<Fibre> fibres_of_the_table(const Setup& setup) {
  const std::vector<double> numbers = setup.numbers("fibre_table");
  const std::size_t width = kOwnColumns + static_cast<std::size_t>(numbers.front());
  const std::size_t count = (numbers.size() - 1) / width;
  std::vector<Fibre> fibres;
  fibres.reserve(count);
  for (std::size_t f = 0; f < count; ++f)
    fibres.push_back(
        fibre_of(std::span(numbers).subspan(1 + f * width, width), f, place_of(f, count)));
  check_against_device(setup, fibres);
  warn_of_other_units(setup, fibres);
  return fibres;
}

}  // namespace tonotope::nerve
