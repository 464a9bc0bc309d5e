#include "request.hpp"

#include <variant>

#include "fed_frames.hpp"
#include "pipeline/feeds/feeding.hpp"
#include "pipeline/loading/loading.hpp"

namespace tonotope {
namespace {

namespace nb = nanobind;

template <class Type>
Type field(nb::handle request, const char* name) {
  return nb::cast<Type>(request.attr(name));
}

Value typed(nb::handle value, const char* name) {
  return value.is_none() ? Value{}
                         : Value::of(nb::cast<std::string>(nb::str(value)), Place::of(name));
}

}  // namespace

ChannelChoice channel_choice_of(nb::handle channel) {
  return ChannelChoice::parse(typed(channel, "channel"));
}

Request::Request(nb::handle request) {
  using Outputs = std::vector<std::pair<std::string, std::string>>;
  for (const auto& [wire, file] : field<Outputs>(request, "outputs"))
    run_.taps.push_back({0, wire, file, {}, file.empty(), file.empty()});
  for (const auto& [wire, fed] : field<nb::dict>(request, "feeds")) {
    const auto [file, frames] = nb::cast<std::pair<std::string, std::optional<GivenFrames>>>(fed);
    Fed& feed = run_.feeds.emplace_back(Fed{0, nb::cast<std::string>(wire), file});
    if (frames) feed.frames = stored_frames_of(*frames);
  }
  read_source(request);
  read_conditions(request);
  run_.settings_file = field<std::string>(request, "settings_file");
  command_ = field<std::vector<std::string>>(request, "command");
}

void Request::read_source(nb::handle request) {
  Source& source = run_.source;
  source.kind = field<Source::Kind>(request, "source");
  source.name = field<std::string>(request, "name");
  source.rms = field<double>(request, "rms");
  source.seed = field<std::optional<std::uint64_t>>(request, "own_seed");
  if (const auto hash = field<std::optional<std::uint64_t>>(request, "fingerprint"))
    source.fingerprint = Fingerprint{*hash};
  samples_ = field<std::optional<GivenArray>>(request, "samples");
  const auto form = field<std::optional<std::variant<double, Description>>>(request, "form");
  if (form && std::holds_alternative<double>(*form)) {
    run_.sound_rate = Ratio::nearest(std::get<double>(*form));
    source.stream.rate = *run_.sound_rate;
    if (samples_) source.stream.columns.resize(samples_->shape(1));
  } else if (form) {
    source.stream = stream_of(std::get<Description>(*form));
  }
  if (samples_) source.values = {samples_->data(), samples_->size()};
}

void Request::read_conditions(nb::handle request) {
  Conditions& conditions = run_.conditions;
  conditions.are_options = false;
  conditions.level_db_spl = field<std::optional<double>>(request, "level");
  conditions.channel = channel_choice_of(request.attr("channel"));
  if (const Value level = typed(request.attr("output_level"), "output_level"))
    conditions.output_level = OutputLevel::parse(level);
  const nb::object noise = request.attr("noise");
  if (nb::isinstance<nb::bytes>(noise)) {
    noise_name_ = nb::cast<std::string>(noise);
  } else if (!noise.is_none()) {
    noise_samples_ = nb::cast<GivenArray>(noise);
  }
  noise_.snr_db = field<double>(request, "snr");
  conditions.seed = field<std::uint64_t>(request, "seed");
}

Run Request::run_of(const Library& library, const FlatGraph& graph) const {
  Run run = run_;
  run.graph = &graph;
  run.library = &library;
  for (Tap& tap : run.taps) tap.wire = graph.find_wire(Value::of(tap.name));
  for (Fed& fed : run.feeds) fed.wire = wire_to_feed(graph, Value::of(fed.name));
  if (run.source.kind == Source::Kind::kDevice) {
    run.source.stream.columns.resize(sound_channels(graph));
    if (graph.inputs.empty()) run.source.kind = Source::Kind::kNothing;
  }
  if (!adds_noise()) return run;
  AddedNoise& noise = run.conditions.noise.emplace(noise_);
  if (noise_samples_) {
    const Stream stream{.rate = run.sound_rate.value_or(1),
                        .columns = std::vector<Column>(noise_samples_->shape(1))};
    noise.source = std::make_shared<const Noise>(
        library,
        SoundReader("the noise", stream, {noise_samples_->data(), noise_samples_->size()}, 0, {}));
  } else {
    noise.source = std::make_shared<const Noise>(library, noise_name_);
  }
  return run;
}

std::shared_ptr<const SavedSettings> Request::settings_of(const Run& run,
                                                          const FlatGraph& plain) const {
  if (command_.empty()) return nullptr;
  return tonotope::settings_of(run, plain, command_line(command_));
}

}  // namespace tonotope
