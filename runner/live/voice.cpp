#include "live/voice.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace tonotope {

Voice::Voice(FlatGraph graph, const Stream& input, FlatGraph::WireId sound,
             const std::vector<FlatGraph::WireId>& saved)
    : graph_(std::move(graph)), recordings_(saved.size()), pass_(run_for(input, sound, saved)) {
  const Plan& planned = pass_.plan();
  const Stream& stream = planned.stream(sound);
  if (stream.width() > 2)
    fail(graph_.place, "its sound has ", stream.width(), " channels, but live plays one or two");
  // Frame n is known by input sample n + delay_frames_, so the queue never runs dry.
  delay_frames_ = written_ = static_cast<std::size_t>(
      std::ceil((stream.first_s + stream.delay_s) * stream.rate_hz() - 1e-6));
  delay_s_ = static_cast<double>(delay_frames_) / stream.rate_hz() - stream.first_s;
  // A delay node gives its frames early.
  std::size_t early = 0;
  for (const auto& step : planned.steps) {
    early += static_cast<std::size_t>(static_cast<double>(step.outputs.front().lead + 1) /
                                      step.clock_rate.value() * stream.rate_hz());
  }
  queue_.resize(2 * std::bit_ceil(delay_frames_ + early + 2 * kMostFrames));
  if (pulses_tap_)
    levels_ = std::vector<std::atomic<float>>(
        electrodes_.emplace(pass_.stream(*pulses_tap_)).rows().size());
}

Run Voice::run_for(const Stream& input, FlatGraph::WireId sound,
                   const std::vector<FlatGraph::WireId>& saved) {
  Run run{.graph = &graph_, .source = Source::device(input), .shows_level = true};
  for (std::size_t i = 0; i < saved.size(); ++i) {
    run.taps.push_back({.wire = saved[i], .take = [this, i](InFrames frames) {
                          if (records_ && recordings_[i] != nullptr) recordings_[i]->offer(frames);
                        }});
  }
  run.taps.push_back({.wire = sound, .take = [this](InFrames frames) { take_sound(frames); }});
  for (const auto& [name, wire] : graph_.outputs) {
    if (name == "f0") {
      has_f0_ = true;
      run.taps.push_back({.wire = wire, .take = [this](InFrames f0) {
                            if (f0.frames() > 0)
                              f0_hz_.store(f0.frame(f0.frames() - 1)[0], std::memory_order_relaxed);
                          }});
    } else if (name.ends_with("pulses") && !pulses_tap_) {
      pulses_tap_ = run.taps.size();
      run.taps.push_back({.wire = wire, .take = [this](InFrames slots) { take_pulses(slots); }});
    }
  }
  return run;
}

void Voice::take_sound(InFrames frames) {
  for (std::size_t n = 0; n < frames.frames(); ++n, ++written_) {
    const auto frame = frames.frame(n);
    std::ranges::copy(std::array{frame.front(), frame.back()},
                      &queue_[2 * written_ & (queue_.size() - 1)]);
  }
}

void Voice::take_pulses(InFrames slots) {
  for (std::size_t n = 0; n < slots.frames(); ++n) {
    const auto [row, height] = electrodes_->stem(slots.frame(n));
    if (height > levels_[row].load(std::memory_order_relaxed))
      levels_[row].store(height, std::memory_order_relaxed);
  }
}

void Voice::play(std::span<const float> in, std::span<float> stereo, bool records) {
  records_ = records;
  pass_.push(in);
  for (std::size_t i = 0; i < stereo.size(); ++i)
    stereo[i] = read_ + i / 2 < written_ ? queue_[(2 * read_ + i) & (queue_.size() - 1)] : 0;
  read_ += stereo.size() / 2;
}

std::vector<std::pair<int, float>> Voice::take_levels() {
  std::vector<std::pair<int, float>> levels;
  for (std::size_t row = 0; row < levels_.size(); ++row)
    levels.emplace_back(electrodes_->rows()[row].electrode, levels_[row].exchange(0));
  return levels;
}

}  // namespace tonotope
