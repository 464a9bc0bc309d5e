#include "pipeline/conditions/noise.hpp"

#include <algorithm>
#include <cmath>
#include <tonotope/core/engine.hpp>
#include <tonotope/core/log.hpp>

#include "files/sound/sound_reader.hpp"
#include "pipeline/conditions/shaped_noise.hpp"
#include "pipeline/records/digest.hpp"

namespace tonotope {

FlatGraph resampling_graph(const Library& library, const std::string& name, double rate_hz,
                           const std::string& keys) {
  const std::string yaml = text<17>(
      "{version: 1, inputs: {sound: audio}, outputs: {resampled: resampled}, nodes: {resampled: "
      "{type: resample, in: sound, sample_rate_hz: ",
      rate_hz, ", ", keys, "}}}");
  return expand(library, parse_graph(parse_yaml(yaml, Place::of(name))));
}

bool Noise::is_generated(const std::string& source) {
  return source == "white" || source == "pink" || source == "speech-shaped";
}

Noise::Noise(const Library& library, const std::string& source) : library_(library), name_(source) {
  if (is_generated(source)) return;
  std::error_code error;
  if (source != "-" && !std::filesystem::exists(source, error) && !error)
    fail(source, "there is no such noise; name a sound file, or white, pink or speech-shaped");
  SoundReader recording(source, 0, {}, true);
  keep(recording);
  sha256_ = sha256_of(*recording.bytes());
}

Noise::Noise(const Library& library, Reader&& recording)
    : library_(library), has_speech_rate_(true) {
  keep(recording);
}

void Noise::keep(Reader& recording) {
  name_ = recording.name();
  stream_ = recording.stream();
  for (auto block = recording.read(Reader::kWholeBlock); !block.empty();
       block = recording.read(Reader::kWholeBlock))
    samples_.append(block);
  rms_ = samples_.rms();
  if (rms_ == 0) fail(name_, "this noise is silent, so no SNR can be set with it");
}

Spool Noise::stretch(const Speech& speech, std::mt19937_64 random,
                     const std::function<void()>& poll) const {
  Spool noise;
  const Take take = [&](std::span<const float> samples) {
    poll();
    noise.append(samples.first(std::min(samples.size(), speech.samples.size() - noise.size())));
    return noise.size() < speech.samples.size();
  };
  if (is_recording()) {
    play(speech, random, take);
  } else {
    generate(speech, random, take);
  }
  return noise;
}

void Noise::generate(const Speech& speech, std::mt19937_64 random, const Take& take) const {
  const Stream& wanted = speech.reader.stream();
  const NoiseSpectrum spectrum =
      name_ == "white"  ? white_spectrum()
      : name_ == "pink" ? pink_spectrum(wanted.rate_hz())
                        : long_term_spectrum(speech.samples, wanted.width(), wanted.rate_hz());
  ShapedNoise generator(spectrum, wanted.width(), random);
  while (take(generator.next())) {
  }
}

void Noise::play(const Speech& speech, std::mt19937_64 random, const Take& take) const {
  const Stream& wanted = speech.reader.stream();
  check_channels(wanted.width());
  const Ratio rate = has_speech_rate_ ? wanted.rate : stream_.rate;
  const std::size_t frames = samples_.size() / stream_.width();
  const auto needed = static_cast<std::size_t>(
      std::ceil(static_cast<double>(speech.reader.frames_read()) * (rate / wanted.rate).value()));
  const bool loops = needed > frames;
  if (loops && !has_noted_loop_.exchange(true)) {
    log(Severity::kNote,
        text<3>(name_, ": this noise lasts only ", static_cast<double>(frames) / rate.value(),
                " s, so it is looped under any sound that is longer"));
  }
  // Where the noise is long enough, the stretch avoids the seam, which could click.
  const std::size_t first = random() % (loops ? frames : frames - needed + 1);
  if (rate == wanted.rate) return loop(first, wanted.width(), take);

  const FlatGraph graph = resampling_graph(library_, name_, wanted.rate_hz(), "quality: 8");
  const Stream recorded{.rate = rate, .columns = wanted.columns};
  bool wants_more = true;
  Engine resampler(make_plan(graph, {recorded}, {graph.outputs.front().wire}),
                   [&](std::size_t /*request*/, InFrames resampled) {
                     wants_more = take({resampled.data(), resampled.size()});
                   });
  loop(first, wanted.width(), [&](std::span<const float> samples) {
    resampler.push(samples);
    return wants_more;
  });
}

void Noise::loop(std::size_t first, std::size_t channels, const Take& take) const {
  constexpr std::size_t kFramesPerRead = 4096;
  const std::size_t width = stream_.width();
  const std::size_t frames = samples_.size() / width;
  std::vector<float> recorded;
  std::vector<float> chosen;
  do {
    const std::size_t count = std::min(kFramesPerRead, frames - first);
    recorded.resize(count * width);
    samples_.read(first * width, recorded);
    chosen.clear();
    for (std::size_t n = 0; n < count; ++n) {
      for (std::size_t c = 0; c < channels; ++c)
        chosen.push_back(recorded[n * width + (width == 1 ? 0 : c)]);
    }
    first = (first + count) % frames;
  } while (take(chosen));
}

void Noise::check_channels(std::size_t wanted) const {
  const std::size_t found = stream_.width();
  if (found > 1 && found < wanted) {
    fail(name_, "this noise has ", found, " channels, but the graph takes ", wanted,
         "; give it one channel for all, or one for each");
  }
  if (found > wanted && !has_noted_channels_.exchange(true)) {
    log(Severity::kNote, text(name_, " has ", found, " channels; the noise is ",
                              wanted == 1 ? "channel 1" : text("the first ", wanted)));
  }
}

}  // namespace tonotope
