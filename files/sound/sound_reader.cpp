#include "files/sound/sound_reader.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tonotope/core/log.hpp>
#include <tonotope/kit/units.hpp>

#include "files/common/energy.hpp"
#include "files/sound/decoding/sound_file.hpp"
#include "files/sound/sound_level.hpp"

namespace tonotope {

ChannelChoice ChannelChoice::parse(const Value& choice) {
  if (!choice || choice.scalar == "mix") return {0, static_cast<bool>(choice)};
  if (parse_number(choice.scalar).value_or(0) < 1) choice.expected("a channel from 1, or 'mix'");
  return {static_cast<std::size_t>(choice.integer()), false};
}

SoundReader::SoundReader(const std::filesystem::path& path, std::size_t channels,
                         ChannelChoice choice, bool rewindable)
    : Reader(path == "-" ? "standard input" : path),
      choice_(choice),
      bytes_(std::make_unique<ByteSource>(path, name_)) {
  if (rewindable) bytes_->keep_all();
  file_ = std::make_unique<SoundFile>(*bytes_);
  stream_.rate = file_->rate_hz();
  announced_ = file_->announced();
  stored_channels_ = file_->channels();
  choose_channels(channels);
}

SoundReader::SoundReader(std::string name, const Stream& stored, std::span<const float> samples,
                         std::size_t channels, ChannelChoice choice, std::int64_t first_frame)
    : Reader(std::move(name)),
      choice_(choice),
      in_memory_(samples),
      stored_channels_(stored.width()),
      first_frame_(first_frame),
      decoded_(samples) {
  stream_.rate = stored.rate;
  choose_channels(channels);
  announced_ = samples.size() / stored_channels_;
}

SoundReader::~SoundReader() = default;

void SoundReader::choose_channels(std::size_t channels) {
  const std::size_t found = stored_channels_, wanted = channels == 0 ? found : channels;
  const bool chosen = choice_.mix || choice_.first > 0;
  choice_.first = std::max<std::size_t>(choice_.first, 1);
  if (choice_.mix && wanted > 1)
    fail(name_, "the graph takes ", wanted, " channels, so they cannot be mixed into one");
  if (choice_.first - 1 + wanted > found) {
    throw TooFewChannels(
        Place::of(name_), "",
        text("it has ", found, found == 1 ? " channel" : " channels", ", but ",
             wanted == 1 ? text("channel ", choice_.first, " is asked for")
                         : text("the graph takes ", wanted,
                                chosen ? text(" from channel ", choice_.first) : "")));
  }
  if (!chosen && found > wanted) {
    log(Severity::kNote,
        text(name_, " has ", found, " channels; taking ",
             wanted == 1 ? "channel 1 (see --channel)" : text("the first ", wanted)));
  }
  stream_.columns.resize(wanted);
}

std::span<const float> SoundReader::read(std::size_t frames) {
  if (ended_) return {};
  constexpr std::size_t kMostSamples = std::size_t{1} << 22;
  const std::span samples = next_block(std::min(frames, kMostSamples / stored_channels_));
  if (samples.empty()) {
    ended_ = true;
    if (is_rewound_ || !file_) return {};  // the first reading makes the remarks
    for (const auto& [severity, remark] : file_->remarks()) log(severity, remark);
    return {};
  }
  measure(samples);
  frames_read_ += static_cast<std::int64_t>(samples.size() / stream_.width());
  return samples;
}

std::span<const float> SoundReader::next_block(std::size_t frames) {
  if (!file_ && !gain_ && stored_channels_ == stream_.width()) {  // so there is no need to copy
    const std::span samples = decoded_.first(std::min(decoded_.size(), frames * stored_channels_));
    decoded_ = decoded_.subspan(samples.size());
    return samples;
  }
  const std::size_t count = fill_block(frames);
  pick_channels(count);
  const std::span<float> samples(block_.data(), count * stream_.width());
  if (gain_) {
    for (float& x : samples) x = static_cast<float>(x * *gain_);
  }
  return samples;
}

std::size_t SoundReader::fill_block(std::size_t frames) {
  const std::size_t wanted = frames * stored_channels_;
  block_.clear();
  while (block_.size() < wanted) {
    if (decoded_.empty() && file_) decoded_ = file_->next();
    if (decoded_.empty()) break;
    const auto taken = decoded_.first(std::min(decoded_.size(), wanted - block_.size()));
    block_.insert(block_.end(), taken.begin(), taken.end());
    decoded_ = decoded_.subspan(taken.size());
  }
  return block_.size() / stored_channels_;
}

void SoundReader::pick_channels(std::size_t frames) {
  const std::size_t found = stored_channels_, width = stream_.width();
  for (std::size_t n = 0; n < frames && found > width; ++n) {
    const float* frame = &block_[n * found];
    if (choice_.mix) {
      block_[n] = static_cast<float>(std::accumulate(frame, frame + found, 0.0) /
                                     static_cast<double>(found));
    } else {
      for (std::size_t c = 0; c < width; ++c) block_[n * width + c] = frame[choice_.first - 1 + c];
    }
  }
}

void SoundReader::measure(std::span<const float> samples) {
  energy_ = with_energy_of(samples, energy_);
  if (std::isfinite(energy_)) return;
  const auto bad = std::ranges::find_if(samples, [](float x) { return !std::isfinite(x); });
  const auto frame =
      first_frame_ + frames_read_ + (bad - samples.begin()) / std::ssize(stream_.columns);
  fail(name_, "sample ", frame, ", at ", stream_.time_s(frame), " s, is not finite (",
       std::isnan(*bad) ? "NaN" : "infinity", ")");
}

void SoundReader::scale_to(double db_spl, double full_scale_db_spl) {
  while (!read(kWholeBlock).empty()) {
  }
  check_wanted_level(name_, rms(), db_spl);
  gain_ = rms() > 0 ? rms_at(db_spl, full_scale_db_spl) / rms() : 1;
  rewind();
}

void SoundReader::preview(const std::function<void(std::span<const float>)>& take) {
  for (auto block = read(kWholeBlock); !block.empty(); block = read(kWholeBlock)) take(block);
  rewind();
}

void SoundReader::rewind() {
  is_rewound_ = true;
  announced_ = std::exchange(frames_read_, 0);
  energy_ = 0;
  ended_ = false;
  decoded_ = in_memory_;
  if (file_) file_ = std::make_unique<SoundFile>(*bytes_);
}

void SoundReader::check_level(double full_scale_db_spl) const {
  if (!gain_) check_stored_level(name_, rms(), full_scale_db_spl);
}

double SoundReader::rms() const {
  return frames_read_ == 0
             ? 0
             : std::sqrt(energy_ / static_cast<double>(frames_read_ * std::ssize(stream_.columns)));
}

}  // namespace tonotope
