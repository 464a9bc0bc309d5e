#include <speex/speex_resampler.h>

#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

TEST_CASE("resampling keeps a tone, its time and both ends, at any rate") {
  for (const Ratio from : {Ratio(44100), Ratio(48000), Ratio(8000), Ratio(1234), Ratio(15625),
                           Ratio(192000), Ratio(16001)}) {
    CAPTURE(from.value());
    const FlatGraph graph = graph_with({"out: {type: resample, in: audio}"});
    const auto count = static_cast<std::size_t>(from.value() / 2) + 1;
    const Signal out = through(graph, sine(300, count, 1, from));
    CHECK(out.frames() ==
          static_cast<std::size_t>(std::ceil(static_cast<double>(count) * 16000 / from.value())));
    CHECK_NEAR(out.stream.first_s, 0, 1e-12);
    double worst = 0;
    for (std::size_t n = 1600; n < 6400; ++n)
      worst = std::max(
          worst, std::abs(out.values[n] - std::sin(kTwoPi * 300 * static_cast<double>(n) / 16000)));
    CHECK(worst < 1e-3);
    const Signal step = through(graph, sound(Floats(count, 1), from));
    // An edge is at half height or more, and rings by less than 15%.
    CHECK_NEAR(step.values.front(), 0.8, 0.35);
    CHECK_NEAR(step.values[7999], 0.8, 0.35);
  }
}

TEST_CASE("resampling removes what would alias") {
  CHECK(rms(std::span<const float>(through(graph_with({"out: {type: resample, in: audio}"}),
                                           sine(9000, 44100, 1, 44100))
                                       .values)
                .subspan(1000, 14000)) < 1e-4);
}

Floats by_speex(const Floats& in, spx_uint32_t from, spx_uint32_t to, int quality) {
  SpeexResamplerState* state = speex_resampler_init(1, from, to, quality, nullptr);
  speex_resampler_skip_zeros(state);
  Floats out(in.size() * to / from);
  auto taken = static_cast<spx_uint32_t>(in.size()), given = static_cast<spx_uint32_t>(out.size());
  speex_resampler_process_float(state, 0, in.data(), &taken, out.data(), &given);
  speex_resampler_destroy(state);
  out.resize(given);
  return out;
}

TEST_CASE("resampling gives the sound that SpeexDSP gives") {
  const Floats noise = white_noise(12000).values;
  // An error of -60 dB moves the response by less than 0.01 dB.
  for (int quality = 0; quality <= 10; ++quality) {
    const double most_error_db = quality <= 2 ? -60 : -80;
    for (const spx_uint32_t from : {8000, 22050, 32000, 44100, 48000, 96000}) {
      CAPTURE(quality);
      CAPTURE(from);
      const FlatGraph graph = graph_with(
          {"out: {type: resample, in: audio, quality: " + std::to_string(quality) + "}"});
      const Floats ours = through(graph, sound(noise, from)).values;
      Floats error = by_speex(noise, from, 16000, quality);
      REQUIRE(error.size() > 1000);
      const double level = rms(error);
      for (std::size_t n = 0; n < error.size(); ++n) error[n] -= ours.at(n);
      CHECK(to_db(rms(error) / level) < most_error_db);
    }
  }
}

TEST_CASE("resampling at an odd ratio is as exact as at a simple one") {
  // These ratios have too many phases to store. A tone high in the passband shows an error most.
  for (const int from : {11027, 16001, 44101, 192001}) {
    CAPTURE(from);
    const double hz = 0.4 * std::min(from, 16000);
    const Signal out = through(graph_with({"out: {type: resample, in: audio, quality: 10}"}),
                               sine(hz, static_cast<std::size_t>(from / 2), 1, from));
    double worst = 0;
    for (std::size_t n = 1600; n < 6400; ++n) {
      const double expected = std::sin(kTwoPi * hz * static_cast<double>(n) / 16000);
      worst = std::max(worst, std::abs(out.values.at(n) - expected));
    }
    CHECK(to_db(worst) < -100);
  }
}

TEST_CASE("frame rates change as the toolbox's do") {
  const Signal ramp = sound({0, 1, 2, 3, 4}, 1000);
  const auto converted = [&](const char* keys) {
    return through(graph_with({text("out: {type: frame-rate, in: audio, ", keys, "}")}), ramp)
        .values;
  };
  CHECK(converted("rate_hz: 1800") == Floats{0, 0, 1, 1, 2, 2, 3, 3, 4});
  CHECK(converted("rate_hz: 450") == Floats{0, 2});
  CHECK(converted("rate_hz: 500") == Floats{0, 2, 4});
  CHECK(converted("rate_hz: 2000, method: linear") == Floats{0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4});
  CHECK(converted("rate_hz: 800, method: linear") == Floats{0, 1.25, 2.5, 3.75});
}

TEST_CASE("columns are split, merged and multiplied") {
  const Signal in = sound({1, 2, 3, 4, 5, 6}, 16000, 3);
  const FlatGraph graph = graph_with({"parts: {type: split, in: audio, columns: [3, 1]}",
                                      "out: {type: merge, in: [parts.rest, parts]}",
                                      "product: {type: multiply, in: [audio, parts.rest, out]}"});
  CHECK(through(graph, in).values == Floats{2, 3, 1, 5, 6, 4});
  CHECK(through(graph, in, "product").values == Floats{4, 12, 6, 100, 150, 120});
}

TEST_CASE("complex wires multiply as complex numbers") {
  Signal in = sound({1, 2});
  in.stream.is_complex = true;
  CHECK(through(graph_with({"out: {type: multiply, in: [audio, audio]}"}), in).values ==
        Floats{-3, 4});
}

TEST_CASE("noise is mixed in at the ratio asked for") {
  const Signal tone = sine(500, 32000, 0.1);
  Signal mixed = through(graph_with({"noise: {type: noise, in: audio}",
                                     "out: {type: mix, in: [audio, noise], snr_db: 7}"}),
                         tone);
  for (std::size_t n = 0; n < tone.frames(); ++n) mixed.values[n] -= tone.values[n];
  CHECK_NEAR(to_db(rms(tone.values) / rms(mixed.values)), 7, 0.1);
}

}  // namespace
}  // namespace tonotope::test
