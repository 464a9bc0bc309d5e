#include "pipeline/feeds/fed_sound.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <tonotope/core/engine.hpp>
#include <tonotope/core/limits.hpp>

#include "pipeline/conditions/noise.hpp"

namespace tonotope {
namespace {

void scale_integers(StoredFrames& stored, std::vector<Remark>& remarks) {
  constexpr float kInt16FullScale = 32768;
  if (stored.numbers == StoredFrames::Numbers::kOtherIntegers) {
    fail(stored.name, "its samples are integers with no known full scale; save them as double, ",
         "with a full scale of 1");
  }
  remarks.push_back({Severity::kNote, text(stored.name, ": its samples are int16, so they are ",
                                           "divided by ", kInt16FullScale)});
  stored.read = [read = stored.read](std::int64_t first, std::span<float> to) {
    read(first, to);
    for (float& sample : to) sample /= kInt16FullScale;
  };
}

/// As for the run's input, but a sound that has just the wire's channels is taken as it is.
void pick_fed_channels(StoredFrames& stored, ChannelChoice choice, std::size_t wanted,
                       std::vector<Remark>& remarks) {
  const std::size_t found = stored.width, skipped = std::max<std::size_t>(choice.first, 1) - 1;
  const bool is_chosen = choice.mix || choice.first > 0;
  // A wide array is more likely transposed, or meant for another wire.
  const bool may_be_sound = is_chosen && static_cast<std::size_t>(stored.frames) > found;
  if (found <= wanted || !(stored.is_sound || may_be_sound) || (choice.mix && wanted > 1)) return;
  if (skipped + wanted > found)
    fail(stored.name, "it has ", found, " channels, but channel ", skipped + wanted, " is needed");
  if (!is_chosen) {
    remarks.push_back(
        {Severity::kNote, text(stored.name, " has ", found, " channels; taking ",
                               wanted == 1 ? "channel 1" : text("the first ", wanted))});
  }
  stored.width = wanted;
  stored.titles.clear();
  stored.read = [=, read = stored.read](std::int64_t first, std::span<float> to) {
    std::vector<float> all(to.size() / wanted * found);
    read(first, all);
    for (std::size_t n = 0; n * wanted < to.size(); ++n) {
      const float* frame = &all[n * found];
      std::copy_n(frame + skipped, wanted, &to[n * wanted]);
      if (!choice.mix) continue;
      to[n] = static_cast<float>(std::accumulate(frame, frame + found, 0.0) /
                                 static_cast<double>(found));
    }
  };
}

/// Resamples frames as they are asked for, in order.
class ResampledFrames {
 public:
  ResampledFrames(const Library& library, StoredFrames stored, Ratio rate, const Stream& wire)
      : stored_(std::move(stored)),
        graph_(resampling_graph(library, stored_.name, wire.rate_hz())),
        stream_{.rate = rate, .columns = wire.columns} {}

  std::int64_t frames() const {
    return wire_length(plan(), graph_.outputs.front().wire, stored_.frames);
  }

  void read(std::int64_t first, std::span<float> to) {
    if (first == 0) start();
    while (ready_.size() < to.size() && !has_ended_) push_block();
    const auto count = static_cast<std::ptrdiff_t>(std::min(ready_.size(), to.size()));
    std::copy_n(ready_.begin(), count, to.begin());
    ready_.erase(ready_.begin(), ready_.begin() + count);
  }

 private:
  Plan plan() const { return make_plan(graph_, {stream_}, {graph_.outputs.front().wire}); }

  void start() {
    pushed_ = 0;
    has_ended_ = false;
    ready_.clear();
    engine_ = std::make_unique<Engine>(plan(), [this](std::size_t /*request*/, InFrames frames) {
      ready_.insert(ready_.end(), frames.begin(), frames.end());
    });
  }

  void push_block() {
    constexpr std::int64_t kFramesPerPush = 4096;
    const std::int64_t count = std::min(kFramesPerPush, stored_.frames - pushed_);
    has_ended_ = count == 0;
    if (has_ended_) return engine_->finish();
    std::vector<float> block(static_cast<std::size_t>(count) * stored_.width);
    stored_.read(pushed_, block);
    const auto bad = std::ranges::find_if(block, [](float x) { return !std::isfinite(x); });
    if (bad != block.end()) {
      const auto row = pushed_ + (bad - block.begin()) / std::ssize(stream_.columns);
      fail(stored_.name, "the value in row ", row + 1, " is not finite");
    }
    engine_->push(block);
    pushed_ += count;
  }

  StoredFrames stored_;
  FlatGraph graph_;
  Stream stream_;
  std::unique_ptr<Engine> engine_;
  std::int64_t pushed_ = 0;
  bool has_ended_ = false;
  std::vector<float> ready_;
};

void resample_fed(StoredFrames& stored, const FedWire& fed, const Stream& wire,
                  std::vector<Remark>& remarks) {
  constexpr double kLeastSoundRateHz =
      4000;  // anything slower is more likely meant for another wire
  const double rate_hz = stored.rate_hz.value_or(0);
  const bool starts_at_0 = stored.times_s.empty() || stored.times_s.front() == 0;
  if (!(rate_hz >= kLeastSoundRateHz && rate_hz <= limits::kMostRateHz) ||
      is_rate_of(wire, rate_hz) || !starts_at_0 || stored.width != wire.width())
    return;
  remarks.push_back(
      {Severity::kNote, text(stored.name, ": it is resampled from ", rate_hz, " Hz to the ",
                             wire.rate_hz(), " Hz of '", fed.name, "'")});
  const auto resampled =
      std::make_shared<ResampledFrames>(*fed.library, stored, Ratio::nearest(rate_hz), wire);
  stored.frames = resampled->frames();
  stored.rate_hz = wire.rate_hz();
  stored.times_s.clear();
  stored.read = [resampled](std::int64_t first, std::span<float> to) {
    resampled->read(first, to);
  };
}

}  // namespace

StoredFrames fitted_sound(const FedWire& fed, StoredFrames stored, const Stream& wire,
                          std::vector<Remark>& remarks) {
  if (stored.is_complex || wire.is_complex) return stored;
  if (stored.numbers != StoredFrames::Numbers::kFractions) scale_integers(stored, remarks);
  pick_fed_channels(stored, fed.channel, wire.width(), remarks);
  if (fed.may_resample) resample_fed(stored, fed, wire, remarks);
  return stored;
}

}  // namespace tonotope
