#include "io/sound_reader.hpp"

#include <fcntl.h>
#include <sndfile.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <mutex>
#include <numeric>
#include <tonotope/core/log.hpp>
#include <tonotope/kit/units.hpp>

#include "io/energy.hpp"

namespace tonotope {
namespace {

/// Programs that write to a pipe announce about this many bytes, or more, for "unknown".
constexpr double kPlaceholderBytes = 0x7F000000;

/// Whether a pipe starts as a format that libsndfile reads without seeking. Nothing is consumed.
bool can_stream(const Descriptor& pipe_end) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) return false;
  const Descriptor from(ends[0]), to(ends[1]);
  std::string magic(4, '\0');
  return tee(pipe_end.get(), to.get(), magic.size(), 0) == 4 &&
         read(from.get(), magic.data(), 4) == 4 && (magic == "RIFF" || magic == "OggS");
}

Descriptor open_source(const std::filesystem::path& path, const std::string& name,
                       bool rewindable) {
  if (path == "-" && isatty(STDIN_FILENO) != 0)
    fail(name, "expected sound, but this is a terminal");
  Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file || fstat(file.get(), &status) != 0) fail_system(name, "read it");
  if (S_ISDIR(status.st_mode)) fail(name, "this is a folder; name a sound file");
  if (S_ISREG(status.st_mode) && status.st_size == 0) fail(name, "the file is empty");
  if (!S_ISFIFO(status.st_mode) && !S_ISSOCK(status.st_mode)) return file;
  if (!rewindable && can_stream(file)) return file;
  Descriptor copy = scratch_file();
  copy_rest(file, copy, name);
  return copy;
}

/// libsndfile quietly shortens a file that is cut off, and leaves only this in its log.
bool log_tells_of_missing_data(SNDFILE* file) {
  std::array<char, 8192> buffer{};
  sf_command(file, SFC_GET_LOG_INFO, buffer.data(), buffer.size());
  const std::string notes = buffer.data();
  constexpr std::string_view kShouldBe = "(should be ";
  for (const char* chunk : {"data : ", "SSND : ", "Data Size   : "}) {
    const std::size_t at = notes.find(chunk);
    if (at == std::string::npos) continue;
    const std::string line = notes.substr(at, notes.find('\n', at) - at);
    const std::size_t actual = line.find(kShouldBe);
    if (actual == std::string::npos) continue;
    const auto bytes_at = [&](std::size_t i) {
      return static_cast<double>(std::strtoll(&line[i], nullptr, 10));
    };
    const double announced = bytes_at(line.find(':') + 1);
    return announced < kPlaceholderBytes && announced > bytes_at(actual + kShouldBe.size());
  }
  return false;
}

}  // namespace

struct SoundReader::Decoder {
  SF_INFO info{};
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file{nullptr, sf_close};

  std::size_t channels() const { return static_cast<std::size_t>(info.channels); }
};

ChannelChoice ChannelChoice::parse(const Value& choice) {
  if (!choice || choice.scalar == "mix") return {0, static_cast<bool>(choice)};
  if (parse_number(choice.scalar).value_or(0) < 1) choice.expected("a channel from 1, or 'mix'");
  return {static_cast<std::size_t>(choice.integer()), false};
}

SoundReader::SoundReader(const std::filesystem::path& path, std::size_t channels,
                         ChannelChoice choice, bool rewindable)
    : Reader(path == "-" ? "standard input" : path),
      choice_(choice),
      file_(open_source(path, name_, rewindable)) {
  open();
  const SF_INFO& info = decoder_->info;
  stream_.rate = info.samplerate;
  constexpr double kMostBytesPerSample = 8;
  const double most_bytes = static_cast<double>(info.frames) * info.channels * kMostBytesPerSample;
  if (info.frames < SF_COUNT_MAX && (info.seekable != 0 || most_bytes < kPlaceholderBytes))
    announced_ = info.frames;
  choose_channels(channels);
}

SoundReader::~SoundReader() = default;

void SoundReader::open() {
  decoder_ = std::make_unique<Decoder>();
  const bool is_pipe = lseek(file_.get(), 0, SEEK_SET) < 0;
  // libsndfile keeps the error of an open in a global. A pipe may block, so it goes unguarded.
  static std::mutex mutex;
  std::unique_lock lock(mutex, std::defer_lock);
  if (!is_pipe) lock.lock();
  decoder_->file.reset(sf_open_fd(dup(file_.get()), SFM_READ, &decoder_->info, SF_TRUE));
  if (decoder_->file) return;
  std::string cause = sf_strerror(nullptr);
  if (cause.ends_with('.')) cause.pop_back();
  fail(name_, "cannot read it as sound (", cause,
       "); convert it to WAV or FLAC, for example with: ffmpeg -i INPUT converted.wav");
}

void SoundReader::choose_channels(std::size_t channels) {
  const std::size_t found = decoder_->channels(), wanted = channels == 0 ? found : channels;
  const bool chosen = choice_.mix || choice_.first > 0;
  choice_.first = std::max<std::size_t>(choice_.first, 1);
  if (choice_.mix && wanted > 1)
    fail(name_, "the graph takes ", wanted, " channels, so they cannot be mixed into one");
  if (choice_.first - 1 + wanted > found) {
    fail(name_, "it has ", found, found == 1 ? " channel" : " channels", ", but ",
         wanted == 1 ? text("channel ", choice_.first, " is asked for")
                     : text("the graph takes ", wanted,
                            chosen ? text(" from channel ", choice_.first) : ""));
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
  frames = std::min(frames, kMostSamples / decoder_->channels());
  block_.resize(frames * decoder_->channels());
  const auto count = static_cast<std::size_t>(
      sf_readf_float(decoder_->file.get(), block_.data(), static_cast<sf_count_t>(frames)));
  if (count == 0) {
    ended_ = true;
    if (!gain_) warn_if_cut_short();
    return {};
  }
  pick_channels(count);
  const std::span<float> samples(block_.data(), count * stream_.width());
  if (gain_) {
    for (float& x : samples) x = static_cast<float>(x * *gain_);
  }
  measure(samples);
  frames_read_ += static_cast<std::int64_t>(count);
  return samples;
}

void SoundReader::pick_channels(std::size_t frames) {
  const std::size_t found = decoder_->channels(), width = stream_.width();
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
  const auto frame = frames_read_ + (bad - samples.begin()) / std::ssize(stream_.columns);
  fail(name_, "sample ", frame, ", at ", stream_.time_s(frame), " s, is not finite (",
       std::isnan(*bad) ? "NaN" : "infinity", ")");
}

void SoundReader::warn_if_cut_short() {
  SNDFILE* file = decoder_->file.get();
  if (sf_error(file) == SF_ERR_SYSTEM) fail(name_, "cannot read it: ", sf_strerror(file));
  // An MP3 file may only estimate its length.
  const bool is_exact = (decoder_->info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_MPEG;
  if ((is_exact && frames_read_ < announced_.value_or(0)) || sf_error(file) != 0 ||
      log_tells_of_missing_data(file)) {
    log(Severity::kWarning, text(name_, ": the file is truncated or damaged; read ",
                                 stream_.time_s(frames_read_), " s (", frames_read_, " samples)"));
  }
}

void SoundReader::scale_to(double db_spl, double full_scale_db_spl) {
  while (!read(kWholeBlock).empty()) {
  }
  if (rms() == 0) log(Severity::kWarning, name_ + ": it is silent, so its level cannot be set");
  gain_ = rms() > 0 ? rms_at(db_spl, full_scale_db_spl) / rms() : 1;
  announced_ = std::exchange(frames_read_, 0);
  energy_ = 0;
  ended_ = false;
  open();
}

double SoundReader::rms() const {
  return frames_read_ == 0
             ? 0
             : std::sqrt(energy_ / static_cast<double>(frames_read_ * std::ssize(stream_.columns)));
}

}  // namespace tonotope
