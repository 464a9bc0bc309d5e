#include <numeric>
#include <tonotope/core/host.hpp>

#include "dsp/autocorrelation.hpp"
#include "dsp/kernels/evidence.hpp"
#include "networks/pitch_head.hpp"
#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

Buffer positive_noise(std::size_t count) {
  Buffer values = Buffer::of(white_noise(count).values);
  for (float& value : values) value = std::abs(value);
  return values;
}

TEST_CASE("a spectrum's autocorrelation is its sum of cosines, on a parabola between whole lags") {
  for (const std::size_t half : {96U, 101U, 250U, 512U}) {
    CAPTURE(half);
    const Buffer spectrum = positive_noise(half + 1);
    const auto at_whole = [&](double lag) {
      double total = 0;
      for (std::size_t k = 0; k <= half; ++k)
        total += (k % half == 0 ? 1.0 : 2.0) * spectrum[k] *
                 std::cos(kPi * lag * static_cast<double>(k) / static_cast<double>(half));
      return total;
    };
    std::vector<double> lags(dsp::kDotSize * (half / dsp::kDotSize + 1));
    std::iota(lags.begin(), lags.end(), 2.25);
    dsp::Autocorrelation autocorrelation(host(), half + 1, lags);
    std::ranges::copy(spectrum, autocorrelation.spectrum());
    Buffer found(lags.size());
    autocorrelation.compute(found.data());
    for (std::size_t i = 0; i < lags.size(); ++i) {
      const double whole = lags[i] - 0.25;
      const double between =
          (-3 * at_whole(whole - 1) + 30 * at_whole(whole) + 5 * at_whole(whole + 1)) / 32;
      CHECK(std::abs(found[i] - (whole < static_cast<double>(half) ? between / at_whole(0) : 0)) <
            2e-6);
    }
  }
}

TEST_CASE("a band's height over the floor is a quarter of a logarithm") {
  constexpr std::size_t kBands = 176;
  Buffer sizes(kBands), floor(kBands), shape(kBands), height(kBands);
  for (std::size_t i = 0; i < kBands; ++i) sizes[i] = std::exp(-0.07F * static_cast<float>(i));
  dsp::shape_and_height(sizes.data(), floor.data(), 1, kBands, shape.data(), height.data());
  for (std::size_t i = 0; i < kBands; ++i)
    CHECK(std::abs(height[i] - std::log1p(1000.0 * sizes[i]) / 4) < 3e-7);
}

TEST_CASE("each bin loses the floor of its own band, however far apart the bands lie") {
  constexpr std::size_t kBins = 256;
  const Buffer floor = positive_noise(200);
  Buffer powers(kBins), tilt(kBins), found(kBins);
  std::ranges::fill(powers, 4.0F);
  std::ranges::fill(tilt, 3.0F);
  std::vector<std::int32_t> bands;
  for (std::size_t k = 0; k < kBins; ++k)
    bands.push_back(static_cast<std::int32_t>(11 * std::sqrt(k)));
  dsp::subtract_floor(powers.data(), floor.data(), bands.data(), tilt.data(), kBins, found.data());
  for (std::size_t k = 0; k < kBins; ++k)
    CHECK(found[k] == doctest::Approx(3 * std::max(2.0 - floor[bands[k]], 0.4)));
}

TEST_CASE("the largest value is found at every place, and nothing past the end is counted") {
  for (std::size_t count = 1; count <= 50; ++count) {
    for (std::size_t place = 0; place < count; ++place) {
      Floats values(count, -2);
      values[place] = -1;
      values.resize(count + TT_SLACK, 7);
      CHECK(dsp::largest(values.data(), count) == -1);
      CHECK(dsp::index_of_largest(values.data(), count) == place);
    }
  }
}

TEST_CASE("scores that are the logarithms of 1 to 20 give those shares of 210") {
  Buffer scores(20);
  for (std::size_t i = 0; i < scores.size(); ++i)
    scores[i] = std::log(static_cast<float>(i + 1)) - 5;
  CHECK(probability_of(scores, 0, 20) == 1);
  CHECK(probability_of(scores, 0, 3) == doctest::Approx(6.0 / 210));
  CHECK(probability_of(scores, 4, 15) == doctest::Approx(110.0 / 210));
}

}  // namespace
}  // namespace tonotope::test
