#include <complex>

#include "dsp/bands.hpp"
#include "dsp/loudness.hpp"
#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

TEST_CASE("the STFT is the windowed DFT of the last samples") {
  const Signal in = white_noise(300);
  for (const auto& sizes :
       std::vector<std::pair<int, int>>{{4, 4}, {30, 30}, {128, 128}, {75, 256}}) {
    const int size = sizes.first, padded = sizes.second;
    const Signal out = through(
        graph_with({text("out: {type: stft, in: audio, hop: 100, window: hamming, size: ", size,
                         ", padded_size: ", padded, "}")}),
        in);
    REQUIRE(out.frames() == 3);
    for (int k = 0; k <= padded / 2; ++k) {
      std::complex<double> bin;
      for (int i = 0; i < size; ++i) {
        bin += (0.54 - 0.46 * std::cos(kTwoPi * i / size)) * in.values[200 - size + i] *
               std::polar(2 / (0.54 * size), -kTwoPi * i * k / padded);
      }
      CHECK(std::abs(bin - std::complex<double>(out.frame(1)[2 * k], out.frame(1)[2 * k + 1])) <
            2e-6);
    }
  }
}

TEST_CASE("with any number of electrodes, a tone in the middle of a band reads its amplitude") {
  for (std::size_t count = 1; count <= 22; ++count) {
    const std::vector<double> edges = dsp::standard_edges(count, 16000);
    CHECK(edges.front() == 187.5);
    CHECK(edges.back() == 7937.5);
    const std::string electrodes = "[" + join(Strings(count, "1")) + "]";
    for (const char* sum : {"power_sum", "vector_sum"}) {
      const FlatGraph graph = graph_with(
          {"fft: {type: stft, in: audio}", text("out: {type: band-envelopes, in: fft, sum: ", sum,
                                                ", electrodes: ", electrodes, "}")});
      const std::size_t band = count / 2;
      // A wide vector sum peaks near its edges, at most 2% above its middle.
      CHECK_NEAR(
          settled_rms(through(graph, sine((edges[band] + edges[band + 1]) / 2, 640, 0.5)), band),
          0.5, sum[0] == 'p' ? 1e-3 : 1e-2);
    }
  }
}

TEST_CASE("alpha has the values of the Nucleus Toolbox and of CCi-MOBILE") {
  CHECK_NEAR(dsp::alpha_for(20, 0.01, 1).value(), 340.8338168, 1e-6);
  CHECK_NEAR(dsp::alpha_for(20, 4.0 / 256, 150.0 / 256).value(), 416.21, 0.005);
}

}  // namespace
}  // namespace tonotope::test
