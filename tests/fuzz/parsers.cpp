#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <map>
#include <sstream>
#include <tonotope/core/error.hpp>
#include <tonotope/core/expand.hpp>
#include <tonotope/core/log.hpp>
#include <tonotope/core/table.hpp>
#include <tonotope/core/text_file.hpp>

#include "files/maps/cci_map.hpp"
#include "files/matlab/mat_reader.hpp"
#include "files/pulses/pulse_rows.hpp"
#include "files/pulses/sequence.hpp"
#include "files/pulses/sequence_reader.hpp"
#include "files/pulses/timed_pulses.hpp"
#include "files/sound/sound_reader.hpp"
#include "files/tables/csv_reader.hpp"
#include "files/tables/npy_reader.hpp"
#include "formula/calculator.hpp"
#include "networks/network.hpp"
#include "pitch/f0_file.hpp"

namespace tonotope {
namespace {

constexpr std::size_t kSomeFrames = 1000;

const Library& library() {
  static const Library shipped({.nodes = {FUZZ_NODES}, .graphs = {FUZZ_GRAPHS}});
  return shipped;
}

Value yaml_of(const std::string& typed) { return parse_yaml(typed, Place::of("typed.yaml", 1, 1)); }

void apply_to_ace(const Value& document, Settings settings = {}) {
  settings.add_document(document);
  expand(library(), *library().graph(Value::of("ace")), settings);
}

void fuzz_graph(const std::string& typed) { expand(library(), parse_graph(yaml_of(typed)), {}); }

/// A first line with "=" is an assignment, and the rest a parameter file.
void fuzz_settings(const std::string& typed) {
  const std::string first = typed.substr(0, typed.find('\n'));
  Settings settings;
  const bool assigns = first.find('=') != std::string::npos;
  if (assigns) settings.add_assignment(first);
  apply_to_ace(yaml_of(typed.substr(assigns ? first.size() : 0)), settings);
}

void fuzz_csv(const std::string& typed) {
  if (typed.size() % 3 == 0) {
    parse_f0_file(typed, "typed.csv");
    return;
  }
  parse_table(typed, "typed.csv",
              typed.size() % 2 == 0 ? std::vector<std::string>{"time_s", "f0_hz"}
                                    : std::vector<std::string>{});
}

void fuzz_frames(const std::string& typed) { in_memory(csv_frames(typed, "typed.csv")); }

void fuzz_npy(const std::string& bytes) {
  in_memory(npy_frames(std::make_unique<std::istringstream>(bytes), "typed.npy"));
}

void fuzz_pulses(const std::string& typed) {
  const Stream wire{.kind = "pulses", .rate = 8000};
  const TablePieces rows = parse_pulse_rows(typed, "typed.csv");
  std::vector<Remark> remarks;
  const Feed feed = typed.size() % 2 == 0
                        ? pulses_on_wire(rows, "typed.csv", wire, remarks)
                        : pulses_as_input(rows, "typed.csv", std::nullopt, remarks);
  constexpr std::int64_t kMostSlots = 1000;
  std::vector<float> slots(static_cast<std::size_t>(std::min(feed.frames, kMostSlots)) *
                           feed.stream.floats());
  feed.read(0, slots);
}

void fuzz_map(const std::string& typed) { apply_to_ace(CciMap(typed, "typed.m").settings("")); }

void fuzz_formula(const std::string& typed) try {
  constexpr std::size_t kValues = 3;
  formula::Calculator(formula::read_formula(typed, {{"x"}, {"prev"}, {"p", 1.5}}), kValues)
      .compute(kValues);
} catch (const formula::Mistake& mistake) {
  throw Error(mistake.what());
}

void fuzz_sequence(const std::string& typed) {
  const TablePieces rows = parse_pulse_rows(typed, "typed.seq.csv");
  if (is_sequence(rows)) SequenceReader(rows, "typed.seq.csv").read(kSomeFrames);
}

void fuzz_network(const std::string& bytes) try {
  // In a graph, the engine limits a node's memory.
  std::size_t left = std::size_t{1} << 24;
  tt_setup setup{};
  setup.context = &left;
  setup.claim = [](void* context, std::size_t asked) {
    std::size_t& free = *static_cast<std::size_t*>(context);
    if (asked > free) return 0;
    free -= asked;
    return 1;
  };
  detail::creating = &setup;
  std::istringstream file(bytes);
  neural::Network network(file);
  for (std::size_t i = 0; i < network.inputs().size(); ++i)
    std::ranges::fill(network.input(i), 1.0F);
  network.step();
  network.step();
} catch (const std::runtime_error& refusal) {
  throw Error(refusal.what());
} catch (const std::bad_alloc&) {
  throw Error("too large");
}

/// For the readers that take only files. It lies in the current folder.
std::filesystem::path file_of(const std::string& bytes, const char* name) {
  std::ofstream(name, std::ios::binary) << bytes;
  return name;
}

void fuzz_mat(const std::string& bytes) {
  StoredFrames stored;
  tonotope_mat_reader(file_of(bytes, "fuzzed.mat"), stored);
}

void fuzz_sound(const std::string& bytes) {
  constexpr int kMostBlocks = 100;
  SoundReader reader(file_of(bytes, "fuzzed.sound"));
  for (int i = 0; i < kMostBlocks; ++i) {
    if (reader.read(kSomeFrames).empty()) break;
  }
}

struct Target {
  void (*parse)(const std::string&);
  bool takes_text = true;
};

}  // namespace

/// libFuzzer's entry. TONOTOPE_FUZZ names the parser. A refusal is right; anything else is a find.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto target = [] {
    set_log_handler([](Severity, const std::string&) {});
    const std::map<std::string, Target> targets{
        {"graph", {fuzz_graph}},       {"settings", {fuzz_settings}},
        {"csv", {fuzz_csv}},           {"frames", {fuzz_frames}},
        {"npy", {fuzz_npy, false}},    {"pulses", {fuzz_pulses}},
        {"map", {fuzz_map}},           {"formula", {fuzz_formula}},
        {"sequence", {fuzz_sequence}}, {"network", {fuzz_network, false}},
        {"mat", {fuzz_mat, false}},    {"sound", {fuzz_sound, false}}};
    const char* name = std::getenv("TONOTOPE_FUZZ");
    return targets.at(name != nullptr ? name : "graph");
  }();
  try {
    const std::string bytes(data, data + size);
    target.parse(target.takes_text ? decode_text(bytes, "typed") : bytes);
  } catch (const Error&) {
    return 0;
  }
  return 0;
}

}  // namespace tonotope
