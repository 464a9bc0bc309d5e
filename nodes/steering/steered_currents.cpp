#include <array>
#include <numeric>
#include <tonotope/kit.hpp>

#include "dsp/implant.hpp"
#include "steering/hires.hpp"

namespace tonotope {
namespace {

class SteeredCurrents {
 public:
  static void declare(Declaration& node) {
    node.name("steered-currents")
        .about(
            "HiRes 120's map. Each channel drives two neighbouring electrodes, each through its "
            "own T and M levels, and they share the current. Neither T nor M is a limit: only the "
            "ceiling is.");
    node.input("magnitudes")
        .reads(facts::kPlaces)
        .reads(facts::kDeviceLimits)
        .kind("magnitudes")
        .about("From log-magnitudes.");
    node.input("shares").kind("values").about("What the more basal electrode gets, from 0 to 1.");
    node.input("gains").kind("values").optional().about("Factors on the mapped currents.");
    ListenerMap::set_on(node.output("apical"), ListenerMap::Unit::kMicroamps)
        .sets(facts::kBands)
        .sets(facts::kTargets)
        .sets(facts::kLoudnessGrowth)
        .kind("currents");
    node.output("basal").sets(facts::kTargets).kind("currents");
    node.integers("electrodes")
        .range(1, 1000)
        .about(
            "One more than there are channels, from the apex on; without this, the most apical.");
    dsp::declare_thresholds(node, 50, 500);
    node.numbers("idr_db").by_default(60).range(1, 200).unit("dB").about(
        "The input dynamic range, from T to M: one for all electrodes, or one each.");
    node.numbers("gains_db")
        .by_default(0)
        .range(-100, 100)
        .unit("dB")
        .about("A gain for all electrodes, or one each.");
    node.numbers("max_current_ua")
        .by_default(2048)
        .range(0, 1e5)
        .unit("uA")
        .about("The ceiling: one for all electrodes, or one each.");
  }

  explicit SteeredCurrents(Setup& setup) : basal_is_wanted_(setup.out(1).wanted) {
    hires::expect_same_width(setup, 1);
    hires::expect_same_width(setup, 2);
    const DeviceProfile device = dsp::device_of(setup);
    const std::size_t count = setup.real_in().width() + 1;
    const std::vector<double> electrodes = dsp::read_map_electrodes(setup, device, count);
    ListenerMap listener = dsp::read_thresholds(setup, electrodes, setup.in().columns);
    const std::vector<double> idr_db = setup.each("idr_db", count, "electrodes"),
                              gains_db = setup.each("gains_db", count, "electrodes");
    listener.ceilings = setup.each("max_current_ua", count, "electrodes");
    dsp::check_current(device, "max_current_ua device", std::ranges::max(listener.ceilings));
    for (std::size_t e = 0; e < count; ++e) {
      const double ua_per_db = (listener.c[e] - listener.t[e]) / idr_db[e];
      slopes_.push_back(static_cast<float>(ua_per_db * hires::kComfortableDb));
      at_one_.push_back(static_cast<float>(listener.c[e] + ua_per_db * gains_db[e]));
      ceilings_.push_back(static_cast<float>(listener.ceilings[e]));
    }
    ones_.assign(count, 1);

    setup.out(1).holds("currents", setup.in().columns, "uA").facts[facts::kTargets] = {
        electrodes.begin() + 1, electrodes.end()};
    Output& out = setup.out(0).holds("currents", setup.in().columns, "uA");
    out.facts[facts::kTargets] = {electrodes.begin(), electrodes.end() - 1};
    listener.attach_to(out);
    // With this base and alpha, the growth curve that a vocoder inverts is linear in dB.
    const double range =
        from_db(std::reduce(idr_db.begin(), idr_db.end()) / static_cast<double>(count));
    out.facts[facts::kLoudnessGrowth] = {1 / range, 1, range - 1};
  }

  void process(const Block& block) const {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const Frame frame{block.in(0).frame(n), block.in(1).frame(n).data(),
                        block.in(2) ? block.in(2).frame(n).data() : ones_.data()};
      map<false>(frame, block.out(0).frame(n).data());
      if (basal_is_wanted_) map<true>(frame, block.out(1).frame(n).data());
    }
  }

 private:
  struct Frame {
    std::span<const float> magnitudes;
    const float *shares, *gains;
  };

  template <bool Basal>
  void map(const Frame& frame, float* __restrict currents) const {
    for (std::size_t c = 0; c < frame.magnitudes.size(); ++c) {
      const std::size_t e = Basal ? c + 1 : c;
      const float mapped = frame.gains[c] * (at_one_[e] + slopes_[e] * (frame.magnitudes[c] - 1));
      const float share = std::min(std::max(0.0F, frame.shares[c]), 1.0F);
      currents[c] = std::min(std::max(0.0F, mapped), ceilings_[e]) * (Basal ? share : 1 - share);
    }
  }

  bool basal_is_wanted_;
  std::vector<float> slopes_, at_one_, ceilings_, ones_;  // for each electrode
};

const Register<SteeredCurrents> steered_currents_type;

}  // namespace
}  // namespace tonotope
