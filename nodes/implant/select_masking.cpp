#include <tonotope/kit.hpp>

#include "implant/selector.hpp"

namespace tonotope {
namespace {

class SelectMasking : public Selector {
 public:
  static void declare(Declaration& node) {
    node.name("select-masking")
        .about(
            "Keeps the channels that the others mask least, in the manner of MP3000. It picks the "
            "channel furthest above the masked threshold, adds the power of its triangular masking "
            "pattern, and repeats.");
    declare_shared(node);
    node.number("down_db_per_bark", 50)
        .range(0, 200)
        .unit("dB/Bark")
        .about("The slope of masking towards lower channels.");
    node.number("up_db_per_bark", 37)
        .range(0, 200)
        .unit("dB/Bark")
        .about("The slope towards higher channels.");
    node.number("offset_db", 10)
        .range(-20, 100)
        .unit("dB")
        .about("How far a pattern's peak lies under its masker.");
    node.number("quiet_level", 0.01)
        .range(1e-9, 1e6)
        .about("The threshold in quiet, as an envelope.");
  }

  explicit SelectMasking(Setup& setup)
      : Selector(setup),
        quiet_(std::pow(setup.number("quiet_level"), 2)),
        thresholds_(setup.in().width()) {
    const std::vector<Column>& bands = setup.in().columns;
    constexpr std::size_t kMostChannels = 2000;
    if (!bands.front().is_band() || bands.size() > kMostChannels)
      refuse("", "expected at most ", kMostChannels, " channels, each with a frequency band");
    const auto bark = [](const Column& band) {  // Zwicker and Terhardt (1980)
      return 13 * std::atan(0.00076 * band.centre_hz) +
             3.5 * std::atan(std::pow(band.centre_hz / 7500, 2));
    };
    claim_memory(bands.size() * bands.size() * sizeof(double));
    for (const Column& masker : bands) {
      for (const Column& masked : bands) {
        const double above = bark(masked) - bark(masker);
        spread_.push_back(
            from_db(-2 * (setup.number("offset_db") +
                          std::abs(above) *
                              setup.number(above > 0 ? "up_db_per_bark" : "down_db_per_bark"))));
      }
    }
  }

  void process(const Block& block) {
    choose_each(block, [this](const Buffer& scores, std::span<const float> values,
                              std::span<float> out, Buffer& kept) {
      std::ranges::fill(thresholds_, quiet_);
      std::ranges::fill(out, 0.0F);
      for (float& number : kept) {
        const std::size_t best = least_masked(scores);
        number = static_cast<float>(best + 1);
        out[best] = values[best];
        for (std::size_t c = 0; c < values.size(); ++c)
          thresholds_[c] += double{values[best]} * values[best] * spread_[best * values.size() + c];
        thresholds_[best] = -std::numeric_limits<double>::infinity();
      }
      std::ranges::sort(kept);
    });
  }

 private:
  /// A channel that is already kept has a negative threshold.
  std::size_t least_masked(const Buffer& scores) const {
    std::size_t best = 0;
    double most = -1;
    for (std::size_t c = 0; c < scores.size(); ++c) {
      const double margin = double{scores[c]} * scores[c] / thresholds_[c];
      if (thresholds_[c] > 0 && margin >= most) std::tie(best, most) = std::pair(c, margin);
    }
    return best;
  }

  double quiet_;
  std::vector<double> thresholds_, spread_;
};

const Register<SelectMasking> select_masking_type;

}  // namespace
}  // namespace tonotope
