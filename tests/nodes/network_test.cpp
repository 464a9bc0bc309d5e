#include <complex>

#include "correlation/controllers/harmonic_powers.hpp"
#include "correlation/store/hierarchy.hpp"
#include "correlation/store/running_slice.hpp"
#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

double direct_sum(const Floats& x, std::int64_t from, std::int64_t to, std::int64_t lag) {
  long double sum = 0;
  for (auto j = static_cast<std::size_t>(from); j < static_cast<std::size_t>(to); ++j)
    sum += static_cast<long double>(x[j]) * x[j + static_cast<std::size_t>(lag)];
  return static_cast<double>(sum);
}

Store store_of(const Floats& frames, std::size_t channels = 1) {
  Store store(channels, frames.size());
  store.push(frames.data(), frames.size() / channels);
  return store;
}

TEST_CASE("a combination's correlation equals that of the combined signal") {
  const Floats x = white_noise(4000).values;
  Store store = store_of(x, 2);
  const std::vector<LagTap> taps{{0, 0, 1}, {0, 37, -1}, {1, -20, 0.5}};
  const auto y = [&](std::size_t j) {
    return double{x[2 * j]} - x[2 * (j + 37)] + 0.5 * x[2 * (j - 20) + 1];
  };
  std::vector<double> found(120);
  Combiner(found.size()).correlate(store, taps, {500, 400}, -10, found);
  for (std::size_t i = 0; i < found.size(); ++i) {
    double sum = 0;
    for (std::size_t j = 501; j <= 900; ++j) sum += y(j) * y(j + i - 10);
    CHECK_NEAR(found[i], sum, 1e-9 * 400);
  }
  CHECK_THROWS_AS(store.r(0, 0, {1900, 400}, 0), std::out_of_range);
}

TEST_CASE("fractional times, lags and windows agree with a sine's closed form") {
  for (const double period : {2.6, 7.3, 100.5}) {
    Store store = store_of(sine(16000 / period, 2000).values);
    const double window = 5 * period;
    CHECK_NEAR(store.r(0, 0, {300.37, window}, 12.81) / window,
               std::cos(kTwoPi * 12.81 / period) / 2, 5e-5);
  }
}

TEST_CASE("the hierarchy gives true sums over the span that it reports") {
  const Floats x = white_noise(300000).values;
  Store store(1, 2000);
  Hierarchy hierarchy({0, 0, 0, 3}, 300000);
  for (std::size_t at = 0; at < x.size(); at += 1000) {
    store.push(&x[at], 1000);
    hierarchy.update(store);
  }
  std::vector<double> sums(3);
  for (const auto wanted : std::vector<Hierarchy::Span>{{299001, 299990},
                                                        {298500, 298510},
                                                        {123456, 299777},
                                                        {0, 299000},
                                                        {20000, 200000},
                                                        {250000, 290001}}) {
    const Hierarchy::Span span = hierarchy.slice(store, wanted, sums);
    CHECK_NEAR(sums[2], direct_sum(x, span.from, span.to, 2), 1e-7);
    // Recent ends are exact, and old ones within a seventh of their age.
    CHECK(std::abs(span.from - wanted.from) <=
          (wanted.from > 298000 ? 0 : (300000 - wanted.from) / 7));
    CHECK(std::abs(span.to - wanted.to) <= (wanted.to > 298100 ? 0 : (300000 - wanted.to) / 7));
  }
}

TEST_CASE(
    "after an hour of loud sound and an 80 dB drop, correlations are right to 1e-9 of the energy") {
  constexpr std::size_t kSecond = 16000;
  const Floats loud = white_noise(kSecond).values, quiet = white_noise(kSecond, 1e-4, 2).values;
  Store store(1, 2 * kSecond);
  Hierarchy hierarchy({0, 0, 0, 2}, 3600 * kSecond);
  for (int second = 0; second <= 3600; ++second) {
    store.push((second < 3600 ? loud : quiet).data(), kSecond);
    hierarchy.update(store);
  }
  const std::int64_t drop = 3600 * kSecond;
  const double energy = direct_sum(quiet, 1, 401, 0);
  CHECK_NEAR(store.r(0, 0, {static_cast<double>(drop), 400}, 100), direct_sum(quiet, 1, 401, 100),
             1e-9 * energy);
  std::vector<double> sums(2);
  hierarchy.slice(store, {drop + 3, drop + 15000}, sums);
  CHECK_NEAR(sums[1], direct_sum(quiet, 3, 15000, 1), 1e-9 * energy);
  hierarchy.slice(store, {0, drop}, sums);
  CHECK_NEAR(sums[0] / (3600 * direct_sum(loud, 0, kSecond, 0)), 1, 1e-9);
}

TEST_CASE("a running slice centres every lag, and forgets loud sound") {
  Floats x = white_noise(3000).values;
  for (std::size_t n = 1000; n < x.size(); ++n) x[n] *= 1e-4F;
  RunningSlice slice(200, 80, 131);
  REQUIRE(slice.window() == 200);
  for (std::size_t at = 0; at <= 1600; at += 80) slice.update(&x[at]);
  for (const std::int64_t lag : {0, 1, 64, 131}) {
    const std::int64_t from = 1600 + 66 - (lag + 1) / 2;
    CHECK_NEAR(slice.r(static_cast<std::size_t>(lag)), direct_sum(x, from, from + 200, lag),
               1e-6 * 200e-8);
    CHECK_NEAR(slice.energies(static_cast<std::size_t>(lag)),
               direct_sum(x, from, from + 200, 0) + direct_sum(x, from + lag, from + lag + 200, 0),
               2e-6 * 200e-8);
  }
}

TEST_CASE("with T = N = 128, the adaptive spectrum is exact") {
  const Floats period = white_noise(128).values;
  Floats x;
  for (int repeat = 0; repeat < 4; ++repeat) x.insert(x.end(), period.begin(), period.end());
  const Store store = store_of(x);
  for (const char* method : {"paper", "tapered", "dft"}) {
    std::vector<double> powers(63);
    HarmonicPowers(method, 128).measure(store, std::vector<LagTap>{{0, 0, 1}}, 250, 128, powers);
    for (std::size_t k = 1; k <= powers.size(); ++k) {
      std::complex<double> bin;
      for (std::size_t i = 0; i < 128; ++i)
        bin += double{period[i]} * std::polar(2.0 / 128, kTwoPi * static_cast<double>(i * k) / 128);
      CHECK_NEAR(10 * std::log10(powers[k - 1] / (std::norm(bin) / 2)), 0, 1e-6);
    }
  }
}

}  // namespace
}  // namespace tonotope::test
