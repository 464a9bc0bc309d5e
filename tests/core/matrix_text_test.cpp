#include <tonotope/core/matrix_text.hpp>

#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

TEST_CASE("rows with names, under a blank corner, keep their header and their numbers") {
  const Table table = parse_matrix(",x\nfirst,1\nsecond,2\n0,3\n", "t.csv");
  CHECK(table.columns == Strings{"x"});
  CHECK(table.numbers == std::vector<double>{1, 2, 3});
  CHECK(table.lines == std::vector<int>{2, 3, 4});
}

TEST_CASE("faulty first rows are refused, however many there are") {
  for (const char* rows : {"a,1\n0,3\n", "a,1\nb,2\n0,3\n", "a,1\n# note\nb,2\nc,3\n0,3\n"}) {
    CHECK_HAS(error_of([&] { parse_matrix(text("x,y\n", rows), "t.csv"); }),
              "t.csv:2: row 1, column 1");
  }
}

TEST_CASE("notes above the header are left out, even if they have numbers") {
  const Table table = parse_matrix("name,value\nrate,100\nx,y\n1,2\n", "t.csv");
  CHECK(table.columns == Strings{"x", "y"});
  CHECK(table.numbers == std::vector<double>{1, 2});
}

}  // namespace
}  // namespace tonotope::test
