#include "live/device.hpp"

#include <fcntl.h>
#include <pa_jack.h>

#include <algorithm>

namespace tonotope {
namespace {

/// While one lives, standard error is dropped: ALSA and JACK complain of all that they do not find.
class Hush {
 public:
  Hush() : saved_(dup(STDERR_FILENO)) {
    dup2(Descriptor(::open("/dev/null", O_WRONLY)).get(), STDERR_FILENO);
  }
  Hush(const Hush&) = delete;
  Hush& operator=(const Hush&) = delete;
  ~Hush() { dup2(saved_.get(), STDERR_FILENO); }

 private:
  Descriptor saved_;
};

void check(PaError error, const std::string& doing) {
  if (error < 0) fail(Place{}, "cannot ", doing, ": ", Pa_GetErrorText(error));
}

int channels_of(PaDeviceIndex device, bool is_input) {
  return is_input ? Pa_GetDeviceInfo(device)->maxInputChannels
                  : Pa_GetDeviceInfo(device)->maxOutputChannels;
}

/// By number, by name or part of it, or the default; within one host API, if `partner` is given.
PaDeviceIndex find_device(const std::string& wanted, bool is_input, PaDeviceIndex partner) {
  const PaHostApiInfo* api =
      partner >= 0 ? Pa_GetHostApiInfo(Pa_GetDeviceInfo(partner)->hostApi) : nullptr;
  const PaDeviceIndex usual =
      api != nullptr ? (is_input ? api->defaultInputDevice : api->defaultOutputDevice)
                     : (is_input ? Pa_GetDefaultInputDevice() : Pa_GetDefaultOutputDevice());
  if (wanted.empty() && usual >= 0) return usual;
  PaDeviceIndex found = paNoDevice;
  for (PaDeviceIndex device = Pa_GetDeviceCount(); device-- > 0;) {
    const std::string name = Pa_GetDeviceInfo(device)->name;
    if (channels_of(device, is_input) == 0) continue;
    if (wanted == text(device) || wanted == name) return device;
    if (!parse_number(wanted) && lower_case(name).find(lower_case(wanted)) != std::string::npos)
      found = device;
  }
  if (found >= 0) return found;
  fail(Place{}, "there is no audio ", is_input ? "input" : "output", " device",
       wanted.empty() ? "" : " '" + wanted + "'",
       Pa_GetDeviceCount() == 0 ? "; connect one, or start a sound server such as JACK"
                                : "; see --list-devices");
}

}  // namespace

Device::Device() {
  const Hush hush;
  PaJack_SetClientName("tonotope");
  check(Pa_Initialize(), "start the audio system");
}

Device::~Device() {
  stop();
  if (!is_lost_) Pa_Terminate();
}

std::string Device::listing() {
  if (Pa_GetDeviceCount() == 0) find_device("", false, paNoDevice);
  std::vector<std::vector<std::string>> rows{
      {"number", "name", "system", "inputs", "outputs", "rate"}};
  for (PaDeviceIndex device = 0; device < Pa_GetDeviceCount(); ++device) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
    rows.push_back({text(device), info.name, Pa_GetHostApiInfo(info.hostApi)->name,
                    text(info.maxInputChannels), text(info.maxOutputChannels),
                    text(info.defaultSampleRate, " Hz")});
  }
  return tabulate(rows);
}

double Device::open(const LiveOptions& options, std::size_t input_channels) {
  const PaDeviceIndex named_input = input_channels > 0 && !options.input_device.empty()
                                        ? find_device(options.input_device, true, paNoDevice)
                                        : paNoDevice;
  const PaDeviceIndex output = find_device(options.output_device, false, named_input);
  const PaDeviceInfo& info = *Pa_GetDeviceInfo(output);
  input_channels_ = input_channels;
  output_channels_ = static_cast<std::size_t>(std::min(info.maxOutputChannels, 2));
  const PaStreamParameters out{output, static_cast<int>(output_channels_), paFloat32,
                               info.defaultLowOutputLatency, nullptr};
  PaStreamParameters in = out;
  description_ = options.file;
  if (input_channels > 0) {
    in.device = find_device(options.input_device, true, output);
    in.channelCount = static_cast<int>(input_channels);
    in.suggestedLatency = Pa_GetDeviceInfo(in.device)->defaultLowInputLatency;
    description_ = Pa_GetDeviceInfo(in.device)->name;
  }
  const double rate_hz = options.rate_hz.value_or(info.defaultSampleRate);
  description_ += text(" to ", info.name, " at ", rate_hz, " Hz");
  const Hush hush;
  check(Pa_OpenStream(&stream_, input_channels > 0 ? &in : nullptr, &out, rate_hz, options.block,
                      paDitherOff, on_audio, this),
        "play from " + description_);
  return rate_hz;
}

void Device::start(Callback callback) {
  callback_ = std::move(callback);
  seen_at_ = std::chrono::steady_clock::now();
  check(Pa_StartStream(stream_), "play from " + description_);
}

void Device::stop() {
  // PortAudio would wait ten minutes for a server that has gone.
  if (stream_ == nullptr || is_lost_) return;
  const Hush hush;
  Pa_CloseStream(std::exchange(stream_, nullptr));
}

bool Device::is_alive() {
  const auto now = std::chrono::steady_clock::now();
  if (std::exchange(calls_seen_, calls_) != calls_seen_) seen_at_ = now;
  is_lost_ = now - seen_at_ > std::chrono::seconds(3);
  return !is_lost_;
}

double Device::buffers_s() const {
  return Pa_GetStreamInfo(stream_)->inputLatency + Pa_GetStreamInfo(stream_)->outputLatency;
}

int Device::on_audio(const void* in, void* out, unsigned long frames,
                     const PaStreamCallbackTimeInfo* /*time*/, PaStreamCallbackFlags flags,
                     void* context) {
  Device& self = *static_cast<Device*>(context);
  ++self.calls_;
  if ((flags & ~paPrimingOutput) != 0) ++self.dropouts_;
  auto* to = static_cast<float*>(out);
  for (std::size_t done = 0, count = 0; done < frames; done += count) {
    count = std::min<std::size_t>(frames - done, self.stereo_.size() / 2);
    const std::span stereo = std::span(self.stereo_).first(2 * count);
    self.callback_(
        {static_cast<const float*>(in) + done * self.input_channels_, count * self.input_channels_},
        stereo);
    for (std::size_t i = 0; i < stereo.size(); i += 2) {
      *to++ = self.output_channels_ == 2 ? stereo[i] : (stereo[i] + stereo[i + 1]) / 2;
      if (self.output_channels_ == 2) *to++ = stereo[i + 1];
    }
  }
  return paContinue;
}

}  // namespace tonotope
