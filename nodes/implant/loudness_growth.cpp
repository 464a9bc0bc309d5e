#include <tonotope/kit.hpp>

#include "dsp/kernels/channels.hpp"
#include "dsp/loudness.hpp"
#include "implant/levels.hpp"

namespace tonotope {
namespace {

class LoudnessGrowth {
 public:
  static void declare(Declaration& node) {
    node.name("loudness-growth")
        .about(
            "Compresses envelopes into magnitudes from 0 to 1, by ln(1 + alpha r) / ln(1 + alpha). "
            "Here r runs from 0 at the base level to 1 at saturation; below the base there is no "
            "pulse.");
    node.input("envelopes").kind("envelopes");
    node.output("magnitudes").kind("magnitudes");
    node.number("t_db_spl", 25)
        .range(-40, 140)
        .unit("dB SPL")
        .about("The level of speech that just reaches the T levels.");
    declare_c_db_spl(node);
    node.number("q", 20).range(2, 70).unit("%").about(
        "The magnitude lost 10 dB under saturation. It sets alpha.");
    node.number("saturation_level", 1).range(1e-6, 1e6).about("The envelope that gives 1.");
    node.number("base_level")
        .range(1e-9, 1e6)
        .about(
            "The least envelope that gives a pulse; without this, c_db_spl - t_db_spl under "
            "saturation.");
  }

  explicit LoudnessGrowth(Setup& setup) {
    const double saturation = setup.number("saturation_level");
    const double base =
        setup.has("base_level")
            ? setup.number("base_level")
            : saturation / from_db(setup.number("c_db_spl") - setup.number("t_db_spl"));
    const double range_db = to_db(saturation / base);
    if (range_db <= 10 + 1e-9) {
      refuse(setup.has("base_level") ? "base_level saturation_level" : "t_db_spl c_db_spl",
             "expected more than 10 dB from the base level up to saturation, but found ", range_db,
             " dB");
    }
    const auto alpha = dsp::alpha_for(setup.number("q"), base, saturation);
    if (!alpha)
      refuse("q", "no growth curve over ", range_db, " dB loses ", setup.number("q"),
             "% in its last 10 dB");
    curve_ = {static_cast<float>(base), static_cast<float>(saturation), static_cast<float>(*alpha)};
    setup.out().holds("magnitudes", setup.real_in().columns).facts["loudness_growth"] = {
        base, saturation, *alpha};
  }

  void process(const Block& block) {
    const auto counts =
        dsp::grow_loudness(curve_, block.in().data(), block.in().size(), block.out().data());
    counts_.audible += counts.audible;
    counts_.saturated += counts.saturated;
  }

  void report(const Report& report) const {
    const auto audible = static_cast<double>(std::max<std::size_t>(counts_.audible, 1));
    report("saturated", 100 * static_cast<double>(counts_.saturated) / audible,
           "% of the pulses that are not idle");
  }

 private:
  dsp::GrowthCurve curve_{};
  dsp::GrowthCounts counts_;
};

const Register<LoudnessGrowth> loudness_growth_type;

}  // namespace
}  // namespace tonotope
