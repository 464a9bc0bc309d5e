// Swaps voices between two real threads, under ThreadSanitizer.
#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>

#include <thread>
#include <tonotope/kit/units.hpp>

#include "files/tables/npy.hpp"
#include "live/player.hpp"
#include "pipeline/loading/loading.hpp"
#include "support/watch.hpp"

extern "C" std::size_t __sanitizer_get_current_allocated_bytes();  // NOLINT

namespace tonotope {
namespace {

const Stream kInput;

std::unique_ptr<Voice> voice_of(const FlatGraph& graph, Recording* recording = nullptr) {
  auto voice = std::make_unique<Voice>(graph, kInput, graph.find_wire(Value::of("sound")),
                                       std::vector<FlatGraph::WireId>{0});
  voice->record(0, recording);
  return voice;
}

/// An audio thread that plays a steady tone, and notes what would be heard as a click.
class ToneThread {
 public:
  explicit ToneThread(Player& player) : thread_([this, &player] { run(player); }) {}
  void stop() {
    stops_ = true;
    thread_.join();
  }

  std::atomic<std::size_t> samples = 0, allowed = 0;
  std::size_t forbidden_uses = 0;
  double largest = 0, largest_rest = 0;

 private:
  void run(Player& player) {
    std::array<float, 96> in{};
    std::array<float, 2 * in.size()> out{};
    std::array<double, 2> past{};
    for (; !stops_; samples += in.size()) {
      while (samples > allowed && !stops_) std::this_thread::yield();
      for (std::size_t n = 0; n < in.size(); ++n)
        in[n] = static_cast<float>(0.01 * std::sin(kTwoPi * static_cast<double>(samples + n) / 16));
      const std::size_t before = test::allocations_and_locks();
      player.process(in, out);
      forbidden_uses += test::allocations_and_locks() - before;
      for (std::size_t i = 0; i < out.size(); i += 2) {
        // This recursion leaves nothing of a sine at 1000 Hz, and all of a step.
        const double rest = out[i] - 2 * std::cos(kTwoPi / 16) * past[0] + past[1];
        past = {out[i], past[0]};
        largest = std::max<double>(largest, out[i]);
        if (samples > 1600) largest_rest = std::max(largest_rest, std::abs(rest));
      }
    }
  }

  std::atomic<bool> stops_ = false;
  std::thread thread_;
};

TEST_CASE("100 swaps during a steady tone make no click, lose no input and leak nothing") {
  const Library library;
  // One sine vocoder band each, at different delays and levels.
  const auto graph = [&](const char* rate, const char* gain) {
    return Recipe(library, {"ace", {}, {"vocoder=vocoders/sine", "maxima=1", rate, gain}})
        .load(library)
        .graph;
  };
  const std::array graphs{graph("rate_hz=900", "input_gain_db=0"),
                          graph("rate_hz=250", "input_gain_db=-6")};
  const std::filesystem::path file =
      std::filesystem::temp_directory_path() / text("tonotope-swap-", getpid(), ".npy");
  Recording recording(file, kInput, {});
  Player player(voice_of(graphs[0], &recording), kInput, 0.5);
  ToneThread audio(player);
  std::size_t early_bytes = 0;
  for (std::size_t swap = 1; swap <= 100; ++swap) {
    auto voice = voice_of(graphs[swap % 2], &recording);
    for (player.swap_to(std::move(voice)); !player.settle(); std::this_thread::yield()) {
      audio.allowed = audio.samples + 500;
      player.voice().take_levels();
      recording.drain();
    }
    if (swap == 30) early_bytes = __sanitizer_get_current_allocated_bytes();
  }
  CHECK(__sanitizer_get_current_allocated_bytes() <= early_bytes + 4096);
  audio.stop();
  recording.close();
  CHECK(audio.forbidden_uses == 0);
  CHECK(audio.largest > 0.009);
  // A cut from one voice to the other would leave about half the tone's amplitude.
  CHECK(audio.largest_rest < 0.01 * audio.largest);
  CHECK(read_npy(file).size() == audio.samples);
  std::filesystem::remove(file);
}

TEST_CASE("the limiter lets nothing past its ceiling") {
  const Library library;
  const FlatGraph graph =
      Recipe(library, {"ace", {}, {"full_scale_db_spl=40"}}).load(library).graph;
  Player player(voice_of(graph), kInput, 0.25);
  std::vector<float> in(5000), out(2 * in.size());
  for (std::size_t n = 0; n < in.size(); ++n)
    in[n] = n == 100 ? std::nanf("") : static_cast<float>(100 * std::sin(n));
  player.process(in, out);
  CHECK(std::ranges::max(out) == doctest::Approx(0.25));
  CHECK(std::ranges::all_of(out, [](float x) { return std::abs(x) <= 0.25F; }));
  CHECK(player.take_limited());
}

}  // namespace
}  // namespace tonotope
