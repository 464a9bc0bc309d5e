#include <tonotope/core/table.hpp>
#include <tonotope/core/text_file.hpp>

#include "support/graphs.hpp"

namespace tonotope::test {
namespace {

Value yaml_of(const std::string& yaml) { return parse_yaml(yaml, Place::of("f.yaml", 1, 1)); }

TEST_CASE("numbers are decimal, and nothing else is taken for one") {
  CHECK(yaml_of("a: 010")["a"].integer() == 10);
  CHECK(yaml_of("a: 1e3")["a"].integer() == 1000);
  CHECK(yaml_of("a: \u22123")["a"].number() == -3);
  CHECK(yaml_of("a: +.5")["a"].number() == 0.5);
  for (const char* wrong : {".nan", "inf", "0x10", "1_000", "0,5", "9 Hz", "[1]", "1e999"}) {
    CHECK_HAS(error_of([&] { yaml_of(text("a: ", wrong))["a"].number(); }),
              "f.yaml:1:4: a: expected a number");
  }
}

TEST_CASE("merge keys fill in what a map lacks") {
  const Value merged = yaml_of("base: &b {x: 1, y: 2}\nmine: {<<: *b, y: 3}")["mine"];
  CHECK(merged.yaml() == "{y: 3, x: 1}");
}

TEST_CASE("YAML that would lose something is refused at its place") {
  CHECK(error_of([] { yaml_of("a: 1\nb: 2\na: 3"); }) ==
        "f.yaml:3:1: duplicate key 'a'; it is also on line 1");
  CHECK_HAS(error_of([] { yaml_of("a: 1\n---\nb: 2"); }), "f.yaml:3:1: expected one YAML document");
  CHECK_HAS(error_of([] { yaml_of("a: [1, 2\nb: 3"); }), "f.yaml:2:");
  CHECK_HAS(error_of([] { yaml_of("a: &x [*x]"); }), "inside its own anchor");
  CHECK_HAS(error_of([] { yaml_of("```yaml\na: 1\n```"); }), "take out the lines with ```");
  CHECK_HAS(error_of([] { yaml_of(","); }), "not valid YAML");
}

TEST_CASE("any text survives being written as YAML") {
  for (const std::string word : {"", "null", "a: b", "\"q\" \\", "two\nlines", "-", "#x", "é"}) {
    CHECK(yaml_of("a: " + Value::of(word).yaml())["a"].word() == word);
  }
}

TEST_CASE("text is decoded however it was saved") {
  using namespace std::string_literals;
  for (const std::string& bytes : {"\xEF\xBB\xBF"
                                   "a\xC3\xA9\r\n"s,
                                   "\xFF\xFE"
                                   "a\0\xE9\0\n\0"s,
                                   "\0a\0\xE9\0\n"s, "a\xE9\r"s}) {
    CHECK(decode_text(bytes, "f") == "a\xC3\xA9\n");
  }
  CHECK_HAS(error_of([] { decode_text("RIFF\0\0\0"s, "f"); }), "f: this is not a text file");
}

TEST_CASE("a table is found as spreadsheets save it") {
  const Strings columns{"time_s", "f0_hz"};
  for (const char* csv :
       {"time_s,f0_hz\n0.5,100\n", "My track\n\n\"F0_Hz\";Time_S;\n100;0,5;\n;;\n",
        "Time (s),F0 [Hz]\n# a remark\n0.5,100", "time_s\tnote\tf0_hz\n 0.5\ta,b\t1e2"}) {
    CHECK(parse_table(csv, "t.csv", columns).numbers == std::vector{0.5, 100.0});
  }
  CHECK_HAS(error_of([&] { parse_table("time_s,f0_hz\n0,5,100,2", "t.csv", columns); }),
            "t.csv:2: expected 2 cells");
  CHECK_HAS(error_of([&] { parse_table("time_s,f0_hz\n\n1,x", "t.csv", columns); }),
            "t.csv:3: f0_hz: expected a number");
  CHECK_HAS(error_of([&] { parse_table("time_s,f0_hz\n#N/A,1", "t.csv", columns); }),
            "t.csv:2: time_s: expected a number, but found '#N/A'");
  CHECK_HAS(error_of([&] { parse_table("time_s,pitch\n1,2", "t.csv", columns); }),
            "it lacks f0_hz");
  CHECK_HAS(error_of([&] { parse_table("t,f\n1,2", "t.csv", columns); }),
            "header line with time_s, f0_hz");
}

}  // namespace
}  // namespace tonotope::test
