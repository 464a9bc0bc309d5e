#include <array>
#include <sstream>
#include <tonotope/kit.hpp>

#include "networks/network.hpp"
#include "networks/pitch_head.hpp"

namespace tonotope {
namespace {

class PitchNetwork : dsp::EvidenceLayout {
 public:
  static void declare(Declaration& node) {
    node.name("pitch-network")
        .about(
            "A small recurrent network that scores each candidate F0, a quarter tone apart, by the "
            "evidence at and between its harmonics. All candidates share its weights, and pass "
            "their state on to their neighbours.");
    node.input("short").kind("evidence").about("From a 32 ms window, every 10 ms.");
    node.input("long").kind("evidence").about("From a 64 ms window that ends with it.");
    node.table("weights", "weight")
        .required()
        .range(-1000, 1000)
        .about("As scripts/train-tracker writes them.");
    PitchHead::declare(
        node, "The probability of a voice within the range.",
        "The most delay, resampling included. It takes 15, 25 or 35 ms; more is more accurate.");
  }

  explicit PitchNetwork(Setup& setup)
      : head_(setup, kAgesS), network_(load(setup.numbers("weights"), head_.index)) {
    if (setup.real_in(0).width() != kWidth || setup.real_in(1).width() != kWidth)
      refuse("", "expected the whole of two evidence wires");
    const std::span<float> ramp = network_.input(kWindows);
    for (std::size_t c = 0; c < kCandidates; ++c)
      ramp[c] = 2 * static_cast<float>(c) / (kCandidates - 1) - 1;
  }

  void process(const Block& block) {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      for (std::size_t w = 0; w < kWindows; ++w)
        std::copy_n(block.in(w).frame(n).data(), kWidth, network_.input(w).data());
      const std::span<const float> scores = network_.step();
      // The first frame describes an instant before the sound, and has no past to go by.
      const bool is_first = block.position() == 0 && n == 0;
      head_.write(block, n, scores,
                  is_first ? 0 : probability_of(scores, head_.first, head_.first + head_.count));
    }
  }

 private:
  /// The weights were trained on `ramp`, which a `places` layer would round differently.
  static constexpr const char* kLayers = R"(tonotope network 1
short input 580
long input 580
ramp input 112
short_rows taps 27x112 linear short
short_levels taps 4 linear short
long_rows taps 27x112 linear long
long_levels taps 4 linear long
place taps 1x112 linear ramp
seen dense 24x112 relu short_rows long_rows place short_levels long_levels
state memory 16x112 linear seen
best largest 16 linear state
scores dense 1x112 linear seen state
judged dense 16 relu best short_levels long_levels
unvoiced dense 1 linear judged
head join 113 linear scores unvoiced
weights
)";
  static constexpr std::size_t kWindows = 2, kRows = 55, kSeen = 24, kState = 16, kJudged = 16;
  static constexpr std::size_t kWeightCount = 3755;
  /// The heads were trained on instants this long before the end of the windows.
  static constexpr std::array kAgesS{0.01275, 0.02275, 0.03275};
  /// Where harmonics 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7 and 8 of a candidate lie on the grid.
  static constexpr std::array<std::size_t, 12> kShifts{0,  24, 38, 48, 56, 62,
                                                       67, 72, 80, 86, 91, 96};

  /// Lays the table out as a network's file, with only the head that is in use.
  static neural::Network load(const std::vector<double>& table, std::size_t head) {
    if (table.size() != kWeightCount)
      refuse("weights", "expected ", kWeightCount, " weights, but found ", table.size());
    std::stringstream file;
    file << kLayers;
    const auto put = [&](auto number) {
      const auto weight = static_cast<float>(number);
      file.write(reinterpret_cast<const char*>(&weight), sizeof weight);
    };
    for (std::size_t w = 0; w < kWindows; ++w) {
      for (const std::size_t shift : kShifts) put(kShape + shift);
      for (const std::size_t shift : kShifts) put(kAboveNoise + shift);
      for (const std::size_t octave : {0, 1, 2}) put(kPeriodicity + octave * kPerOctave);
      for (std::size_t level = 0; level < kLevelCount; ++level) put(kLevels + level);
    }
    put(0);  // where `place` starts

    const double* next = table.data();
    const auto take = [&](std::size_t count) { return std::exchange(next, next + count); };
    // The table has a matrix for the rows, and then one for the other values and the bias.
    const auto put_dense = [&](std::size_t outputs, std::size_t rows, std::size_t others) {
      const double* of_rows = take(outputs * rows);
      const double* of_others = take(outputs * (others + 1));
      for (std::size_t o = 0; o < outputs; ++o) {
        std::for_each_n(of_rows + o * rows, rows, put);
        std::for_each_n(of_others + o * (others + 1), others, put);
      }
      for (std::size_t o = 0; o < outputs; ++o) put(of_others[o * (others + 1) + others]);
    };
    const auto put_head = [&](std::size_t count) {
      std::for_each_n(take(kAgesS.size() * count) + head * count, count, put);
    };
    put_dense(kSeen, kRows, kWindows * kLevelCount);
    std::for_each_n(take(kState * dsp::kSpread), kState * dsp::kSpread, put);
    put_dense(kState, kSeen + kState, kState);  // the memory's proposal
    put_dense(kState, kSeen, kState);           // its gate
    put_head(kSeen + kState);
    put(0);  // the scores have no bias
    put_dense(kJudged, 0, kState + kWindows * kLevelCount);
    put_head(kJudged + 1);
    try {
      return neural::Network(file);
    } catch (const std::runtime_error&) {
      refuse("weights", "these are not the weights of this network");
    }
  }

  PitchHead head_;
  neural::Network network_;
};

const Register<PitchNetwork> pitch_network_type;

}  // namespace
}  // namespace tonotope
