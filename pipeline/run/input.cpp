#include "pipeline/run/input.hpp"

#include <algorithm>

#include "files/common/memory_reader.hpp"
#include "files/formats/formats.hpp"
#include "files/pulses/pulse_rows.hpp"
#include "files/pulses/sequence_reader.hpp"
#include "pipeline/loading/loading.hpp"
#include "pipeline/records/digest.hpp"

namespace tonotope {
namespace {

std::string sha256_of_values(std::span<const float> values) {
  return sha256_of_bytes({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
}

std::string sha256_of_frames(const StoredFrames& stored) {
  std::vector<float> values(static_cast<std::size_t>(stored.frames) * stored.floats());
  if (!values.empty()) stored.read(0, values);
  return sha256_of_values(values);
}

}  // namespace

RunInput::RunInput(const Run& run) : run_(run), fingerprint_(run.source.fingerprint) {
  const Source& source = run.source;
  check_source(run, source.kind != Source::Kind::kNothing);
  std::vector<FlatGraph::WireId> wires;
  for (const auto& [wire, name, file, frames] : run.feeds) {
    fed_.push_back(
        {wire, name, frames ? *frames : read_frames(file), run.conditions.channel, run.library});
    wires.push_back(wire);
  }
  const FlatGraph unfed = unfed_inputs(*run.graph, wires);
  if (source.kind == Source::Kind::kFile) {
    open_file(unfed);
  } else if (source.kind == Source::Kind::kSound) {
    source_ = open_sound(unfed);
  } else if (source.kind != Source::Kind::kNothing) {
    source_ = std::make_unique<MemoryReader>(source.name, source.stream, source.values);
    return;
  }
  // A sequence has slots of its own, so it can be the graph's input as it is.
  if (takes_only_pulses(*run.graph) && fed_.size() == 1 && fed_[0].wire == 0) {
    const StoredFrames stored = fed_.front().stored;
    if (stored.pulse_rows && is_sequence(stored.pulse_rows)) {
      auto sequence = std::make_unique<SequenceReader>(stored.pulse_rows, stored.name);
      if (!sequence->is_sparse()) {
        source_ = std::move(sequence);
        fed_.clear();
      }
    }
  }
  sound_ = dynamic_cast<SoundReader*>(source_.get());
  const auto has_channels = [](const FedWire& fed) {
    return fed.stored.is_sound && fed.stored.width > 1;
  };
  if (sound_ == nullptr)
    run.conditions.check_without_sound(std::ranges::any_of(fed_, has_channels));
  if (run.conditions.noise) mixture_.emplace(unfed.inputs, *sound_);
}

void RunInput::open_file(const FlatGraph& unfed) {
  const std::filesystem::path file = run_.source.name;
  if (takes_only_pulses(unfed) && may_hold_pulses(file)) {
    const Value& name = unfed.inputs[0].name;
    fed_.push_back({wire_to_feed(*run_.graph, name), name.scalar, read_pulses(file)});
    return;
  }
  if (has_format_for(file, Format::Holds::kPulses)) {
    fail(file,
         "this graph takes sound, not pulses; for those, run vocoders/noise or "
         "analysis/electrodogram");
  }
  try {
    source_ = open_sound(unfed);
  } catch (const Error&) {
    std::error_code error;
    if (!has_format_for(file, Format::Holds::kAnyKind) || !std::filesystem::exists(file, error))
      throw;
    fail(file, "cannot read it as sound; to feed it to a wire, write ",
         run_.conditions.are_options ? "-i WIRE=" + file.string() : "inputs={WIRE: FILE}");
  }
}

std::unique_ptr<Reader> RunInput::open_sound(const FlatGraph& unfed) const try {
  const Source& source = run_.source;
  const Conditions& conditions = run_.conditions;
  std::size_t channels = sound_channels(unfed);
  if (conditions.noise) channels = speech_channels(unfed.inputs);
  if (source.kind == Source::Kind::kSound) {
    return std::make_unique<SoundReader>(source.name, source.stream, source.values, channels,
                                         conditions.channel);
  }
  const bool is_read_twice = conditions.level_db_spl || conditions.seed > 0 || run_.settings;
  return std::make_unique<SoundReader>(source.name, channels, conditions.channel, is_read_twice);
} catch (const TooFewChannels& error) {
  if (run_.conditions.noise) throw;
  throw Error(error.place, "", error.cause + hint_to_add_noise(unfed.inputs));
}

Fingerprint RunInput::fingerprint() {
  if (fingerprint_) return *fingerprint_;
  Fingerprint& made = fingerprint_.emplace();
  if (sound_ != nullptr) {
    sound_->preview([&](std::span<const float> samples) { made.add(samples); });
  } else {
    for (const UsedFile& file : used_files()) {
      const std::vector<float> digits(file.sha256.begin(), file.sha256.end());
      made.add(digits);
    }
  }
  return made;
}

void RunInput::prepare(const std::function<double()>& full_scale_db_spl) {
  const Conditions& conditions = run_.conditions;
  if (mixture_) {
    mixture_->prepare(conditions.noise.value(), seed(), conditions.level_db_spl,
                      full_scale_db_spl(), [&] {
                        if (run_.poll) run_.poll(nullptr);
                      });
  } else if (sound_ != nullptr && conditions.level_db_spl) {
    sound_->scale_to(*conditions.level_db_spl, full_scale_db_spl());
  }
}

void RunInput::finish(const std::function<double()>& full_scale_db_spl) const {
  if (sound_ != nullptr && !mixture_ && rms() > 1) sound_->check_level(full_scale_db_spl());
}

double RunInput::rms() const {
  if (mixture_) return mixture_->rms();
  return sound_ != nullptr ? sound_->rms() : run_.source.rms;
}

std::vector<UsedFile> RunInput::used_files() const {
  const Source& source = run_.source;
  std::vector<UsedFile> files;
  if (source.kind == Source::Kind::kFile) {
    files.push_back({"Input", source_ ? source_->name() : source.name,
                     sound_ != nullptr ? sha256_of(*sound_->bytes()) : sha256_of_file(source.name),
                     source.seed});
  } else if (source.kind == Source::Kind::kSound) {
    const std::size_t width = source.stream.width();
    files.push_back({"Input",
                     text(source.values.size() / width, " x ", width, " float32 samples at ",
                          source.stream.rate_hz(), " Hz"),
                     sha256_of_values(source.values)});
  }
  for (const Fed& fed : run_.feeds) {
    files.push_back(fed.file.empty()
                        ? UsedFile{"Fed array", fed.frames->name, sha256_of_frames(*fed.frames)}
                        : UsedFile{"Fed file", fed.file, sha256_of_file(fed.file)});
  }
  return files;
}

}  // namespace tonotope
