#include "live/voice.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <tonotope/core/signal.hpp>

namespace tonotope {

Voice::Voice(const FlatGraph& graph, const Stream& input, FlatGraph::WireId sound,
             const std::vector<FlatGraph::WireId>& saved)
    : recordings_(saved.size()),
      engine_(plan(graph, input, sound, saved),
              [this](std::size_t request, InFrames frames) { take(request, frames); }) {
  const Plan& planned = engine_.plan();
  const Stream& stream = planned.stream(sound);
  if (stream.width() > 2)
    fail(graph.place, "its sound has ", stream.width(), " channels, but live plays one or two");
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
  if (pulses_request_)
    levels_ = std::vector<std::atomic<float>>(
        electrodes_.emplace(planned.stream(planned.requested[*pulses_request_])).rows().size());
}

Plan Voice::plan(const FlatGraph& graph, const Stream& input, FlatGraph::WireId sound,
                 std::vector<FlatGraph::WireId> wires) {
  wires.push_back(sound);
  for (const auto& [name, wire] : graph.outputs) {
    std::optional<std::size_t>* shown = name == "f0"               ? &f0_request_
                                        : name.ends_with("pulses") ? &pulses_request_
                                                                   : nullptr;
    if (shown == nullptr || *shown) continue;
    *shown = wires.size();
    wires.push_back(wire);
  }
  return make_plan(graph, input_streams(graph, input), wires);
}

void Voice::take(std::size_t request, InFrames frames) {
  if (request < recordings_.size()) {
    if (records_ && recordings_[request] != nullptr) recordings_[request]->offer(frames);
    return;
  }
  for (std::size_t n = 0; n < frames.frames(); ++n) {
    const auto frame = frames.frame(n);
    if (request == f0_request_) {
      f0_hz_.store(frame[0], std::memory_order_relaxed);
    } else if (request == pulses_request_) {
      const auto [row, height] = electrodes_->stem(frame);
      if (height > levels_[row].load(std::memory_order_relaxed))
        levels_[row].store(height, std::memory_order_relaxed);
    } else {
      std::ranges::copy(std::array{frame.front(), frame.back()},
                        &queue_[2 * written_++ & (queue_.size() - 1)]);
    }
  }
}

void Voice::play(std::span<const float> in, std::span<float> stereo, bool records) {
  records_ = records;
  engine_.push(in);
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
