// Plays a graph as `live` does, in blocks of 64 samples: block-times GRAPH FILE. Prints the CPU
// time of the 99.9th-percentile block as a share of its deadline, and the delay in milliseconds.
#include <cstdio>
#include <ctime>

#include "files/sound/sound_reader.hpp"
#include "live/player.hpp"
#include "pipeline/loading/loading.hpp"

namespace {

double thread_cpu_s() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

int main(int argc, char** argv) {
  using namespace tonotope;
  if (argc != 3) return 2;
  constexpr std::size_t kBlock = 64;
  const Library library;
  const FlatGraph graph = Recipe(library, {argv[1]}).load(library).graph;
  const Signal sound = SoundReader(argv[2]).read_all();
  const Stream input{.columns = std::vector<Column>(sound_channels(graph))};
  Player player(std::make_unique<Voice>(graph, input, graph.find_wire(Value::of("sound"))), input,
                0.5);
  std::vector<float> in(kBlock * input.width()), out(2 * kBlock);
  std::vector<double> times_s;
  for (std::size_t at = 0; at + kBlock <= sound.frames(); at += kBlock) {
    for (std::size_t i = 0; i < in.size(); ++i) in[i] = sound.values[at + i / input.width()];
    const double start_s = thread_cpu_s();
    player.process(in, out);
    times_s.push_back(thread_cpu_s() - start_s);
  }
  std::ranges::sort(times_s);
  std::printf("%g %g\n", times_s[times_s.size() * 999 / 1000] * input.rate_hz() / kBlock,
              1000 * player.voice().delay_s());
}
