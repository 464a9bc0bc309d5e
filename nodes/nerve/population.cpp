#include "nerve/population.hpp"

#include <tonotope/device.hpp>

#include "dsp/kernels/nerve.hpp"
#include "dsp/random.hpp"
#include "nerve/fibre_table.hpp"

namespace tonotope::nerve {
namespace {

constexpr double kUsualSpread = 0.06, kUsualAbsoluteS = 0.4e-3, kUsualRelativeS = 0.8e-3;
constexpr double kUsualReferenceUa = 250;
constexpr std::size_t kMostFibres = 1'000'000;

/// Thresholds rise by so many dB for each mm from an electrode.
std::vector<Fibre> fibres_along_the_cochlea(const Setup& setup,
                                            const std::vector<double>& places_mm,
                                            const std::vector<double>& reference_ua,
                                            dsp::Random& random) {
  constexpr double kThresholdRangeDb = 6;
  const std::vector<double> slopes = setup.each("slope_db_per_mm", places_mm.size(), "electrodes");
  const std::size_t count = setup.count("fibres");
  claim_memory(count * places_mm.size() * sizeof(double));
  std::vector<Fibre> fibres;
  for (std::size_t f = 0; f < count; ++f) {
    Fibre fibre{place_of(f, count), kUsualSpread, kUsualAbsoluteS, kUsualRelativeS, {}};
    const double own_db = kThresholdRangeDb * random.uniform();
    for (std::size_t e = 0; e < places_mm.size(); ++e) {
      const double distance_db = slopes[e] * std::abs(fibre.place_mm - places_mm[e]);
      fibre.thresholds_ua.push_back(reference_ua[e] * from_db(distance_db + own_db));
    }
    fibres.push_back(std::move(fibre));
  }
  return fibres;
}

std::vector<double> lowest_thresholds(const std::vector<Fibre>& fibres) {
  std::vector<double> lowest = fibres.front().thresholds_ua;
  for (const Fibre& fibre : fibres) {
    for (std::size_t e = 0; e < lowest.size(); ++e)
      lowest[e] = std::min(lowest[e], fibre.thresholds_ua[e]);
  }
  return lowest;
}

/// PHAST's spread of parameters among fibres (van Gendt et al. 2016).
void draw_parameters(Fibre& fibre, dsp::Random& random) {
  constexpr double kSpreadDeviation = 0.04, kAbsoluteDeviationS = 0.1e-3,
                   kRelativeDeviationS = 0.5e-3;
  constexpr double kShortestS = 1e-9;
  const auto skewed = [&] {
    const double z = random.gaussian();
    return z < 0 ? z / 2 : z;
  };
  fibre.spread = std::max(0.0, kUsualSpread + kSpreadDeviation * random.gaussian());
  fibre.absolute_s = std::max(kShortestS, kUsualAbsoluteS + kAbsoluteDeviationS * skewed());
  fibre.relative_s = std::max(kShortestS, kUsualRelativeS + kRelativeDeviationS * skewed());
}

void remove_the_dead(const Setup& setup, std::vector<Fibre>& fibres, dsp::Random& random) {
  const std::vector<double> ends = setup.numbers("dead_regions");
  const double survival = setup.number("survival");
  for (Fibre& fibre : fibres) {
    if (random.uniform() >= survival) fibre.thresholds_ua.clear();
  }
  for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
    if (!(ends[i] >= 0 && ends[i] < ends[i + 1] && ends[i + 1] <= kCochleaMm))
      refuse("dead_regions", "expected a stretch between 0 and ", kCochleaMm, " mm, but found ",
             ends[i], " to ", ends[i + 1]);
    for (Fibre& fibre : fibres) {
      if (fibre.place_mm >= ends[i] && fibre.place_mm <= ends[i + 1]) fibre.thresholds_ua.clear();
    }
  }
}

}  // namespace

void Population::declare(Declaration& node) {
  node.integer("fibres", 3200).range(1, kMostFibres).about("How many, evenly along 35 mm.");
  node.table("fibre_table", "spread absolute_us relative_us threshold_ua_N")
      .about("Each fibre's own values, from the base on, with a threshold for each electrode N.");
  node.numbers("reference_ua")
      .range(1e-3, 1e6)
      .unit("uA")
      .about(
          "The lowest threshold, for phases of 25 us: one for all electrodes, or one each. Without "
          "this it is 250, or the table's lowest.");
  node.numbers("slope_db_per_mm")
      .by_default(1.2)
      .range(0, 100)
      .unit("dB/mm")
      .about("How fast thresholds rise with the distance from an electrode: one, or one each.");
  node.number("survival", 1).range(0, 1).about("The chance that a fibre is alive.");
  node.table("dead_regions", "from_mm to_mm").about("Stretches with no live fibre, from the base.");
  node.numbers("tau_s")
      .by_default("[0.039, 0.276, 5.12]")
      .range(1e-6, 1e6)
      .unit("s")
      .about("The time constant of each term of a fibre's memory; at most eight.");
  node.numbers("adaptation")
      .by_default("[0.01044, 0.00292, 0.0000724]")
      .range(0, 10)
      .about("What a spike adds to each term, as a share of the threshold.");
  node.numbers("accommodation")
      .by_default("[0.0004176, 0.0001168, 0.000002896]")
      .range(0, 10)
      .about("What a pulse adds to each term, as a share of its current.");
  node.flag("noise", true).about("Whether thresholds and refractory times vary at random.");
  node.number("refractory_jitter", 0.05)
      .range(0, 0.25)
      .about("How much the refractory times vary from pulse to pulse.");
  node.choice("draw_fibres", "auto true false")
      .about(
          "Whether each fibre draws its own spread and refractory times, if there is noise; with "
          "auto, unless a table gives them.");
  node.integer("seed", 1).range(0, 4294967295).about("For the fibres and their noise.");
}

Population::Population(const Setup& setup, std::size_t trials)
    : tau_s(setup.numbers("tau_s")),
      adaptation(setup.each("adaptation", tau_s.size(), "time constants")),
      accommodation(setup.each("accommodation", tau_s.size(), "time constants")),
      is_noisy(setup.flag("noise")) {
  if (tau_s.size() > dsp::kMostMemoryTerms)
    refuse("tau_s", "expected at most ", dsp::kMostMemoryTerms, " terms, but found ", tau_s.size());
  const bool has_table = setup.has("fibre_table");
  if (is_noisy) jitter = setup.number("refractory_jitter");
  if (is_noisy || !has_table || setup.number("survival") < 1) seed = setup.count("seed");
  dsp::Random random(seed);
  const auto references = [&](const std::vector<double>& otherwise) {
    return setup.has("reference_ua") ? setup.each("reference_ua", otherwise.size(), "electrodes")
                                     : otherwise;
  };
  if (has_table) {
    fibres = fibres_of_the_table(setup);
    reference_ua = references(lowest_thresholds(fibres));
  } else {
    const std::vector<double> places_mm = DeviceProfile::or_nucleus(setup.in()).places_mm;
    reference_ua = references(std::vector(places_mm.size(), kUsualReferenceUa));
    fibres = fibres_along_the_cochlea(setup, places_mm, reference_ua, random);
  }
  remove_the_dead(setup, fibres, random);

  const std::size_t count = fibres.size();
  if (count * trials > kMostFibres)
    refuse("trials fibres", "expected at most ", kMostFibres, " fibres over all trials");
  claim_memory(count * (trials - 1) * reference_ua.size() * sizeof(double));
  fibres.reserve(count * trials);
  for (std::size_t f = count; f < count * trials; ++f) fibres.push_back(fibres[f - count]);
  if (!is_noisy) return;
  const std::string draws = setup.word("draw_fibres");
  if (draws == "false" || (draws == "auto" && has_table)) return;
  for (Fibre& fibre : fibres) draw_parameters(fibre, random);
}

}  // namespace tonotope::nerve
