#include <complex>

#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

TEST_CASE("gammatones follow their closed form within 0.1 dB down to -40 dB") {
  Floats impulse(4000);
  impulse[0] = 1;
  for (const char* design : {"channels: 5", "channels: 3, spacing: erb, bandwidth: erb, low_hz: 60",
                             "centres_hz: [7000], q: 8"}) {
    const Signal out = through(
        graph_with({text("out: {type: gammatone, in: audio, ", design, "}")}), sound(impulse));
    for (std::size_t c = 0; c < out.stream.width(); ++c) {
      const Column& band = out.stream.columns[c];
      const double erb = band.high_hz - band.low_hz, a = std::exp(-kTwoPi * 1.019 * erb / 16000);
      for (const double off : {-3.05, -1.0, 0.0, 0.5, 2.0, 3.05}) {
        std::complex<double> found;
        for (std::size_t n = 0; n < out.frames(); ++n) {
          found += std::complex<double>(out.frame(n)[2 * c], out.frame(n)[2 * c + 1]) *
                   std::polar(0.5, -kTwoPi * (band.centre_hz + off * erb) * static_cast<double>(n) /
                                       16000);
        }
        CHECK_NEAR(to_db(std::abs(found)),
                   4 * to_db((1 - a) / std::abs(1.0 - std::polar(a, -kTwoPi * off * erb / 16000))),
                   0.1);
      }
    }
  }
}

TEST_CASE("gammatone centres and widths follow their scales") {
  const auto bands = [](const char* design) {
    return through(
               graph_with({text("out: {type: gammatone, in: audio, channels: 3, ", design, "}")}),
               sound({}))
        .stream.columns;
  };
  const Column log = bands("low_hz: 250, high_hz: 4000")[1],
               erb = bands("spacing: erb, bandwidth: erb")[1];
  CHECK_NEAR(log.centre_hz, 1000, 1e-9);
  CHECK_NEAR(log.high_hz - log.low_hz, 250, 1e-9);
  const auto number = [](double hz) { return 21.4 * std::log10(1 + 0.00437 * hz); };
  CHECK_NEAR(number(erb.centre_hz), (number(100) + number(5000)) / 2, 1e-9);
  CHECK_NEAR(erb.high_hz - erb.low_hz, 24.7 * (4.37 * erb.centre_hz / 1000 + 1), 1e-9);
  CHECK_HAS(plan_error([] { return shipped("analysis/scfb", {"high_hz=7200"}); }),
            "high_hz: the band at 7200 Hz reaches 8100 Hz");
}

TEST_CASE("a locked channel gives the tone's amplitude and the tone itself, in both forms") {
  for (const char* form : {"recursive", "fir"}) {
    const FlatGraph graph =
        graph_with({"bank: {type: gammatone, in: audio, centres_hz: 1000}",
                    text("out: {type: fdl-triplet, in: bank, form: ", form, "}")});
    CHECK_NEAR(settled_rms(through(graph, sine(1000, 8000, 0.1), "out.amplitudes")), 0.1, 1e-4);
    CHECK_NEAR(settled_rms(through(graph, sine(1000, 8000, 0.1), "out.signals")),
               0.1 / std::sqrt(2), 1e-4);
  }
}

}  // namespace
}  // namespace tonotope::test
