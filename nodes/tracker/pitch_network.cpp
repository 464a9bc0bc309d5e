#include <array>
#include <tonotope/kit.hpp>

#include "dsp/affine.hpp"
#include "dsp/kernels/dense.hpp"
#include "tracker/candidate_range.hpp"
#include "tracker/probability.hpp"

namespace tonotope {
namespace {

class PitchNetwork : EvidenceLayout {
 public:
  static void declare(Declaration& node) {
    node.name("pitch-network")
        .about(
            "A small recurrent network that scores each candidate F0, a quarter tone apart, by the "
            "evidence at and between its harmonics. All candidates share its weights, and pass "
            "their state on to their neighbours.");
    node.input("short").kind("evidence").about("From a 32 ms window, every 10 ms.");
    node.input("long").kind("evidence").about("From a 64 ms window that ends with it.");
    node.output("salience")
        .kind("salience")
        .about("Log probabilities, but for a constant; all 0 in silence.");
    node.output("voicing").kind("values").about("The probability of a voice within the range.");
    node.table("weights", "weight")
        .required()
        .range(-1000, 1000)
        .about("As scripts/train-tracker writes them.");
    CandidateRange::declare(node);
    node.number("delay_s", 0.035)
        .range(0, 10)
        .unit("s")
        .about(
            "The most delay, resampling included. It takes 15, 25 or 35 ms; more is more "
            "accurate.");
  }

  explicit PitchNetwork(Setup& setup)
      : weights_(Buffer::of(setup.numbers("weights"))), range_(setup), head_(head_for(setup)) {
    if (setup.real_in(0).width() != kWidth || setup.real_in(1).width() != kWidth)
      refuse("", "expected the whole of two evidence wires");
    if (weights_.size() != used_)
      refuse("weights", "expected ", used_, " weights, but found ", weights_.size());
    if (std::ranges::any_of(std::span(&weights_[spread_], kState * dsp::kSpread),
                            [](float w) { return w < 0 || w > 1; }))
      refuse("weights", "these are not the weights of this network");
    for (std::size_t c = 0; c < kCandidates; ++c)
      places_[c] = 2 * static_cast<float>(c) / (kCandidates - 1) - 1;
    const double head_s = kFirstHeadS + kHeadStepS * static_cast<double>(head_);
    const double lag = (head_s - kShortCentreS) * setup.in().rate_hz();
    setup.out(0).holds("salience", range_.columns).lags(lag);
    setup.out(1).holds("values", {{"voicing"}}).lags(lag);
  }

  void process(const Block& block) {
    for (std::size_t n = 0; n < block.in().frames(); ++n) {
      const std::array windows{block.in(0).frame(n).data(), block.in(1).frame(n).data()};
      see(windows);
      remember();
      const auto scores = block.out(0).frame(n);
      const float voicing = judge(scores);
      // The first frame describes an instant before the sound, and has no past to go by.
      block.out(1)[n] = block.position() == 0 && n == 0 ? 0 : voicing;
      if (!is_silent(windows[1])) continue;
      block.out(1)[n] = 0;
      std::ranges::fill(scores, 0.0F);
    }
  }

 private:
  static constexpr std::size_t kHidden = 24, kState = 16, kJudge = 16, kHeads = 3;
  /// The heads were trained on instants 12.75, 22.75 and 32.75 ms before the end of the windows.
  static constexpr double kFirstHeadS = 0.01275, kHeadStepS = 0.01;
  /// Where harmonics 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7 and 8 of a candidate lie on the grid.
  static constexpr std::array<std::size_t, 12> kShifts{0,  24, 38, 48, 56, 62,
                                                       67, 72, 80, 86, 91, 96};
  static constexpr std::size_t kSeenInWindow = 2 * kShifts.size() + 3;
  static constexpr std::size_t kSeen = 2 * kSeenInWindow + 1, kBothLevels = 2 * kLevelCount;
  static constexpr std::size_t kMargin = 8;  ///< zeros between the rows, to spread over
  static constexpr std::size_t kRow = kCandidates + kMargin;
  static constexpr float kAny = 1e9F;

  using Rows = std::array<const float*, kHidden + kState>;
  using Active = std::array<std::uint64_t, kCandidates / dsp::kRun>;

  static std::size_t head_for(const Setup& setup) {
    constexpr double kLeastDelayS = 0.015;
    const double spare_s = setup.number("delay_s") - kLeastDelayS;
    if (spare_s < 0)
      refuse("delay_s", "expected at least ", kLeastDelayS,
             " s; only the large model can be sooner");
    return std::min(kHeads - 1, static_cast<std::size_t>(spare_s / kHeadStepS + 1e-6));
  }

  std::size_t take(std::size_t count) { return std::exchange(used_, used_ + count); }

  /// A layer whose inputs are the same for all candidates. Each row of it ends with a bias.
  dsp::Affine take_affine(std::size_t inputs, std::size_t outputs) {
    const std::size_t start = take(outputs * (inputs + 1));
    dsp::Affine layer;
    layer.resize(inputs, outputs);
    // Too few weights are refused once all layers are counted.
    for (std::size_t o = 0; o < outputs && used_ <= weights_.size(); ++o) {
      const float* row = &weights_[start + o * (inputs + 1)];
      for (std::size_t i = 0; i < inputs; ++i) layer.weight(o, i) = row[i];
      layer.biases[o] = row[inputs];
    }
    return layer;
  }

  /// The hidden rows, and then those of `state`.
  Rows hidden_and(const float* state) const {
    Rows rows{};
    for (std::size_t i = 0; i < rows.size(); ++i)
      rows[i] = i < kHidden ? &hidden_[i * kRow] : state + (i - kHidden) * kRow;
    return rows;
  }

  /// The upper harmonics of high candidates lie past the last band, where the evidence is zero.
  static Active within_bands() {
    Active active{};
    for (std::size_t run = 0; run < active.size(); ++run) {
      for (std::size_t i = 0; i < kSeen; ++i) {
        const std::size_t row = i % kSeenInWindow,
                          band = run * dsp::kRun + kShifts[row % kShifts.size()];
        if (row >= 2 * kShifts.size() || band < kBands) active[run] |= std::uint64_t{1} << i;
      }
    }
    return active;
  }

  void see(const std::array<const float*, 2>& windows) {
    const float** row = seen_rows_.data();
    for (std::size_t w = 0; w < windows.size(); ++w) {
      for (const std::size_t start : {kShape, kAboveNoise}) {
        for (const std::size_t shift : kShifts) *row++ = windows[w] + start + shift;
      }
      for (std::size_t octave = 0; octave < 3; ++octave)
        *row++ = windows[w] + kPeriodicity + octave * kPerOctave;
      std::copy_n(windows[w] + kLevels, kLevelCount, &summary_[kState + w * kLevelCount]);
    }
    *row = places_.data();
    const float* biases = see_context_.apply(&summary_[kState]);
    dsp::apply_layer({&weights_[see_], biases, kSeen, kHidden, 0, kAny, seen_.data()},
                     seen_rows_.data(), kCandidates, hidden_.data(), kRow);
  }

  float* states() { return &state_[kMargin]; }

  void remember() {
    const Rows& rows = with_moved_;
    // Over a run of candidates, nearly half of these rows are all zeros.
    Active active{};
    dsp::find_active(rows.data(), rows.size(), kCandidates, active.data());
    float* best = summary_.data();
    const float* to_propose = propose_context_.apply(best);
    const float* to_keep = keep_context_.apply(best);
    dsp::apply_layer({&weights_[propose_], to_propose, kHidden + kState, kState, 0, dsp::kMostState,
                      active.data()},
                     rows.data(), kCandidates, proposed_.data(), kRow);
    dsp::apply_layer({&weights_[keep_], to_keep, kHidden, kState, -kAny, kAny, active.data()},
                     rows.data(), kCandidates, kept_.data(), kRow);
    dsp::step_states({kState, kCandidates, kRow, &weights_[spread_], kept_.data(), proposed_.data(),
                      states(), moved_.data()},
                     best);
  }

  /// Gives the scores within the range, and returns the probability of all those together.
  float judge(std::span<float> scores) {
    const float no_bias = 0;
    dsp::apply_layer({&weights_[score_ + head_ * (kHidden + kState)], &no_bias, kHidden + kState, 1,
                      -kAny, kAny},
                     with_state_.data(), kCandidates, scores_.data(), kRow);
    std::copy_n(&scores_[range_.first], scores.size(), scores.begin());
    const std::span judged(judge_.apply(summary_.data()), kJudge);
    for (float& value : judged) value = std::max(value, 0.0F);
    scores_[kCandidates] = unvoiced_.apply(judged.data())[head_];
    return probability_of(scores_, range_.first, range_.first + scores.size());
  }

  Buffer weights_;
  CandidateRange range_;
  std::size_t head_, used_ = 0;
  // The layers, in the order of the weights. A number is where a layer starts among them.
  std::size_t see_ = take(kHidden * kSeen);
  dsp::Affine see_context_ = take_affine(kBothLevels, kHidden);
  std::size_t spread_ = take(kState * dsp::kSpread);
  std::size_t propose_ = take(kState * (kHidden + kState));
  dsp::Affine propose_context_ = take_affine(kState, kState);
  std::size_t keep_ = take(kState * kHidden);
  dsp::Affine keep_context_ = take_affine(kState, kState);
  std::size_t score_ = take(kHeads * (kHidden + kState));
  dsp::Affine judge_ = take_affine(kState + kBothLevels, kJudge);
  dsp::Affine unvoiced_ = take_affine(kJudge, kHeads);

  Active seen_ = within_bands();
  std::array<float, kState + kBothLevels> summary_{};  // each state's largest value, and the levels
  Buffer places_{kCandidates}, hidden_{kHidden * kRow}, scores_{kCandidates + 1};
  Buffer state_{kMargin + kState * kRow}, moved_{kState * kRow}, proposed_{kState * kRow},
      kept_{kState * kRow};
  Rows with_moved_ = hidden_and(moved_.data()), with_state_ = hidden_and(states());
  std::array<const float*, kSeen> seen_rows_{};
};

const Register<PitchNetwork> pitch_network_type;

}  // namespace
}  // namespace tonotope
