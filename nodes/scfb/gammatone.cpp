#include <tonotope/kit.hpp>

#include "dsp/bands.hpp"
#include "dsp/hop.hpp"
#include "dsp/kernels/scfb.hpp"
#include "scfb/channel_lags.hpp"
#include "scfb/mirror_filter.hpp"

namespace tonotope {
namespace {

class Gammatone {
 public:
  static void declare(Declaration& node) {
    node.name("gammatone")
        .about(
            "A bank of gammatone filters, each a cascade of equal complex one-pole stages. "
            "Low channels are later than high ones; the delay given is the middle channel's. "
            "Complex bands of a map, or of several ERB, are cut off at half the rate if they reach "
            "it.");
    node.input("audio").kind("audio");
    node.output("bands")
        .sets(facts::kChannelLags)
        .kind("bands")
        .about("A sine at a channel's centre reads its amplitude.");
    node.integer("channels", 200).range(1, kMostChannels).about("How many.");
    node.number("low_hz", 100).range(10, 1e6).unit("Hz").about("The lowest centre.");
    node.number("high_hz", 5000).range(10, 1e6).unit("Hz").about("The highest centre.");
    node.choice("spacing", "log erb electrodes")
        .about(
            "Even in log frequency or on the ERB scale; or the bands of a map, with their own "
            "widths.");
    node.numbers("centres_hz")
        .range(10, 1e6)
        .unit("Hz")
        .about("The centres, in place of a spacing.");
    node.choice("bandwidth", "q erb")
        .about("The centre over q, or the ear's 24.7 + 0.108 centre (Glasberg and Moore 1990).");
    node.number("q", 4).range(0.5, 100).about(
        "The centre over the equivalent rectangular bandwidth.");
    node.number("erbs", 1).range(0.1, 10).about("How many of the ear's bandwidths a band is wide.");
    node.integer("order", 4).range(3, 4).about("The stages of each filter.");
    node.flag("complex", true)
        .about("Gives the nearly analytic signal, and not only its real part.");
    node.number("extend_to_hz")
        .range(10, 1e6)
        .unit("Hz")
        .about("Adds channels below low_hz, at the same spacing, until they reach this.");
    dsp::declare_bands(node);
  }

  explicit Gammatone(Setup& setup)
      : is_complex_(setup.flag("complex")), order_(setup.count("order")) {
    const double rate_hz = setup.mono_in().rate_hz();
    const bool of_map = !setup.has("centres_hz") && setup.word("spacing") == "electrodes";
    Output& out =
        setup.out().holds("bands", of_map ? dsp::read_bands(setup, rate_hz) : own_bands(setup));
    out.is_complex = is_complex_;
    channels_ = out.width();
    groups_.resize((channels_ + dsp::kChannelGroup - 1) / dsp::kChannelGroup);
    const auto order = static_cast<double>(order_);
    // A pole's half-width for each Hz of equivalent rectangular bandwidth (Holdsworth et al. 1988).
    const double pole_width = order_ == 4 ? 1.019 : 0.849;
    std::vector<double> delays;
    for (std::size_t c = 0; c < channels_; ++c) {
      Column& band = out.columns[c];
      // A band of several ERB may overhang half the rate, as the top one of a CIS filterbank does.
      const bool is_wide = !of_map && setup.word("bandwidth") == "erb" && setup.number("erbs") > 1;
      if ((is_wide ? band.centre_hz : band.high_hz) >= rate_hz / 2) {
        refuse("high_hz centres_hz band_edges_hz q", "the band at ", band.centre_hz, " Hz reaches ",
               band.high_hz, " Hz, but must end below half the rate, ", rate_hz / 2, " Hz");
      }
      const double radius = std::exp(-kTwoPi * pole_width * (band.high_hz - band.low_hz) / rate_hz),
                   angle = kTwoPi * band.centre_hz / rate_hz;
      if (is_wide)
        band = {"", std::max(band.low_hz, 0.0), band.centre_hz,
                std::min(band.high_hz, rate_hz / 2)};
      dsp::GammatoneGroup& group = groups_[c / dsp::kChannelGroup];
      group.pole_re[c % dsp::kChannelGroup] = static_cast<float>(radius * std::cos(angle));
      group.pole_im[c % dsp::kChannelGroup] = static_cast<float>(radius * std::sin(angle));
      group.gain[c % dsp::kChannelGroup] = static_cast<float>(2 * std::pow(1 - radius, order));
      delays.push_back(order * radius / (1 - radius));
      if (is_complex_ && (is_wide || of_map) && reaches_half_rate(radius, angle)) {
        mirrors_.emplace_back(c);
        delays.back() += MirrorFilter::delay_at(angle);
      }
    }
    declare_channel_delays(out, setup.in(), delays);
    delay_frames_ = out.lag;
  }

  std::int64_t length(std::size_t /*output*/, std::int64_t frames) const {
    return dsp::run_on_length(frames, delay_frames_);
  }

  void process(const Block& block) {
    dsp::run_gammatones(groups_.data(), channels_, order_, block.in().data(), block.in().frames(),
                        is_complex_, block.out().data());
    for (MirrorFilter& mirror : mirrors_) mirror.process(block.out());
  }

 private:
  /// The ERB scale is logarithmic in frequency plus this.
  static constexpr double kErbCornerHz = 1000 / 4.37;
  static constexpr std::size_t kMostChannels = 16384;

  bool reaches_half_rate(double radius, double angle) const {
    constexpr double kLeastGain = 0.05;  // 26 dB under the centre
    const double stage_gain = (1 - radius) / std::abs(1.0 + std::polar(radius, angle));
    return std::pow(stage_gain, order_) > kLeastGain;
  }

  static std::vector<double> spaced_centres(const Setup& setup) {
    const double shift = setup.word("spacing") == "erb" ? kErbCornerHz : 0,
                 low = setup.number("low_hz") + shift, high = setup.number("high_hz") + shift;
    if (high < low) refuse("low_hz high_hz", "expected low_hz at most high_hz");
    const double steps = std::max(setup.number("channels") - 1, 1.0);
    const auto centre = [&](double c) { return low * std::pow(high / low, c / steps) - shift; };
    std::size_t added = 0;
    if (setup.has("extend_to_hz") && setup.number("extend_to_hz") < setup.number("low_hz")) {
      while (centre(-static_cast<double>(added)) > setup.number("extend_to_hz")) {
        ++added;
        if (added + setup.count("channels") > kMostChannels ||
            centre(-static_cast<double>(added)) <= 0)
          refuse("extend_to_hz channels", "channels at this spacing cannot reach ",
                 setup.number("extend_to_hz"), " Hz");
      }
    }
    std::vector<double> centres(added + setup.count("channels"));
    for (std::size_t c = 0; c < centres.size(); ++c)
      centres[c] = centre(static_cast<double>(c) - static_cast<double>(added));
    return centres;
  }

  static std::vector<Column> own_bands(const Setup& setup) {
    std::vector<double> centres = setup.numbers("centres_hz");
    if (centres.empty()) centres = spaced_centres(setup);
    dsp::warn_if_in_khz(setup, "centres_hz high_hz", std::ranges::max(centres));
    std::vector<Column> bands;
    for (const double hz : centres) {
      const double width = setup.word("bandwidth") == "erb"
                               ? setup.number("erbs") * 24.7 * (1 + hz / kErbCornerHz)
                               : hz / setup.number("q");
      bands.push_back({"", hz - width / 2, hz, hz + width / 2});
    }
    return bands;
  }

  bool is_complex_;
  std::size_t order_, channels_ = 0;
  double delay_frames_ = 0;
  std::vector<dsp::GammatoneGroup> groups_;
  std::vector<MirrorFilter> mirrors_;
};

const Register<Gammatone> gammatone_type;

}  // namespace
}  // namespace tonotope
