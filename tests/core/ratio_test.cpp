#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

TEST_CASE("typed rates become the fractions that were meant") {
  CHECK(Ratio::nearest(16000) == Ratio(16000));
  CHECK(Ratio::nearest(976.5625) == Ratio(15625, 16));
  CHECK(Ratio::nearest(16000.0 / 18) == Ratio(8000, 9));
  CHECK(Ratio::nearest(0.1) == Ratio(1, 10));
  CHECK_THROWS(Ratio(INT64_MAX, 3) * Ratio(INT64_MAX - 2, 5));
}

TEST_CASE("a grid is exact after years, and its inverse and its walk agree with it") {
  const Grid grid(Ratio(441, 160), -2.5);
  CHECK(grid(0) == -3);
  CHECK(grid(160'000'000'000'000'000) == 441'000'000'000'000'000 - 3);
  std::int64_t n = 0;
  grid.walk(0, 500, [&](std::int64_t index) {
    CHECK(index == grid(n));
    CHECK(grid.count_below(index) == n);
    CHECK(grid.count_below(index + 1) == ++n);
  });
}

TEST_CASE("a walk over a far slower stream agrees with the grid, from any start") {
  for (const Ratio step : {Ratio(1, 80), Ratio(1, 16), Ratio(10, 163), Ratio(160, 44100)}) {
    const Grid grid(step, -2.3);
    for (const std::int64_t first : {0, 1, 79, 1000}) {
      std::int64_t n = first;
      grid.walk(first, 500, [&](std::int64_t index) { CHECK(index == grid(n++)); });
      CHECK(n == first + 500);
    }
  }
}

}  // namespace
}  // namespace tonotope::test
