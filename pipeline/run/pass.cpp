#include "pipeline/run/pass.hpp"

#include <algorithm>
#include <limits>
#include <tonotope/kit/units.hpp>
#include <utility>

#include "files/formats/formats.hpp"

namespace tonotope {
namespace {

bool gives_frames(const Tap& tap) { return tap.keeps || !tap.file.empty(); }

}  // namespace

Pass::Pass(Run run) : run_(std::move(run)), input_(run_) {
  if (run_.taps.empty()) {
    run_.taps.push_back({graph().outputs.front().wire});
    run_.counts_pulses = true;
  }
  if (run_.conditions.seed > 0)
    run_.graph = &seeded_.emplace(with_own_seeds(*run_.graph, input_.seed(), input_.fingerprint()));
  if (!input_.fed().empty()) connect_feeds();
}

void Pass::connect_feeds() {
  std::vector<FlatGraph::WireId> wanted;
  wanted.reserve(run_.taps.size());
  for (const Tap& tap : run_.taps) wanted.push_back(tap.wire);
  std::optional<Feeding::Input> source;
  if (const Reader* reader = input_.reader())
    source = Feeding::Input{reader->name(), reader->stream(), reader->announced_frames()};
  if (!source) run_.backdrop.reset();
  feeding_.emplace(*run_.graph, input_.fed(), std::move(source), wanted, run_.sound_rate);
  for (Tap& tap : run_.taps) tap.wire = feeding_->wire(tap.wire);
}

/// If a tap carries frequencies, the backdrop is requested too, last.
Plan Pass::make_run_plan() {
  std::vector<FlatGraph::WireId> wires;
  wires.reserve(run_.taps.size() + 1);
  for (const Tap& tap : run_.taps) wires.push_back(tap.wire);
  const Reader* reader = input_.reader();
  const auto inputs =
      reader != nullptr ? input_streams(graph(), reader->stream()) : std::vector<Stream>{};
  Plan made = make_plan(graph(), inputs, wires);
  if (run_.counts_pulses && tap_made_pulses(made)) return make_run_plan();
  const auto has_frequencies = [&](auto wire) { return made.stream(wire).kind == "frequencies"; };
  if (!run_.backdrop || !input_.is_sound() || std::ranges::none_of(wires, has_frequencies))
    return made;
  wires.push_back(*run_.backdrop);
  return make_plan(graph(), inputs, wires);
}

/// Has each output of pulses that the plan makes checked. Returns whether that took a new tap.
bool Pass::tap_made_pulses(const Plan& made) {
  const std::size_t known = run_.taps.size();
  for (const FlatGraph::Output& output : graph().outputs) {
    const std::optional<Stream>& carried = made.wires[output.wire].stream;
    if (!carried || carried->kind != "pulses") continue;
    const auto found = std::ranges::find(run_.taps, output.wire, &Tap::wire);
    Tap& tap = found != run_.taps.end() ? *found : run_.taps.emplace_back(Tap{output.wire});
    tap.name = output.name;
    tap.checks_pulses = true;
  }
  return run_.taps.size() > known;
}

const Plan& Pass::plan() {
  if (engine_) return engine_->plan();
  engine_.emplace(make_run_plan(),
                  [this](std::size_t request, InFrames frames) { receive(request, frames); });
  if (!run_.settings_file.empty()) settings_file_.emplace(run_.settings_file, false);
  for (std::size_t tap = 0; tap < run_.taps.size(); ++tap) open_outlet(tap);
  return engine_->plan();
}

void Pass::open_outlet(std::size_t index) {
  const Tap& tap = run_.taps[index];
  const Stream& carried = stream(index);
  Outlet& outlet = outlets_.emplace_back();
  if (run_.conditions.output_level && gives_frames(tap) && OutputLevel::acts_on(carried))
    outlet.held.emplace();
  if (tap.checks_pulses && carried.kind == "pulses") outlet.check.emplace(carried, tap.name);
  if (outlet.check && run_.counts_pulses) outlet.count.emplace(carried);
  if (tap.file.empty()) return;
  WriterOptions options = run_.writer;
  if (options.picture.title.empty())
    options.picture.title =
        run_.graph_name.empty() ? tap.name : text(run_.graph_name, ": ", tap.name);
  if (plan().requested.size() > run_.taps.size()) options.backdrop = &stream(run_.taps.size());
  outlet.writer = open_writer(tap.file, carried, options);
}

const Calibration& Pass::calibration() {
  if (!calibration_) calibration_.emplace(graph(), plan());
  return *calibration_;
}

double Pass::full_scale_db_spl() {
  const std::optional<double>& given = run_.conditions.full_scale_db_spl;
  return given ? *given : calibration().full_scale_db_spl;
}

void Pass::remark(bool on_settings) {
  const Conditions& conditions = run_.conditions;
  const auto warn_if = [&](bool is_idle, const char* option, const char* reason) {
    if (is_idle)
      log(Severity::kWarning, text(conditions.name_of(option), " has no effect: ", reason));
  };
  if (feeding_) {
    feeding_->remark();
    const bool ignores_source = input_.reader() != nullptr && !feeding_->needs_input();
    const char* reason = "the results depend only on what is fed";
    warn_if(ignores_source && conditions.level_db_spl, "level", reason);
    warn_if(ignores_source && conditions.noise, "noise", reason);
  }
  if (!on_settings) return;
  // A run that sets or shows the level uses the calibration, even if its node is not run.
  const bool uses_level = conditions.level_db_spl || run_.shows_level;
  if (uses_level) log_each(calibration().remarks);
  log_remarks(graph(), plan(), uses_level ? calibration().nodes : std::vector<std::size_t>{});
  const auto is_held = [](const Outlet& outlet) { return outlet.held.has_value(); };
  warn_if(conditions.output_level && std::ranges::none_of(outlets_, is_held), "output-level",
          conditions.are_options ? "no sound is saved" : "no output is sound");
  remark_on_seeds();
}

void Pass::remark_on_seeds() {
  const Conditions& conditions = run_.conditions;
  std::vector<double> seeds = seeds_in_use(graph(), plan());
  if (conditions.seed > 0) {
    if (!seeds.empty() || conditions.noise || run_.source.fingerprint) return;
    log(Severity::kWarning, conditions.name_of("seed") +
                                " has no effect: no noise is added, and no node that is run makes "
                                "any; the model nerve has a setting of that name");
    return;
  }
  if (seeds.empty() ||
      std::ranges::all_of(outlets_, [](const Outlet& each) { return !each.writer; }))
    return;
  std::ranges::sort(seeds);
  const bool has_twins = std::ranges::adjacent_find(seeds) != seeds.end();
  if (!has_twins && !run_.source.is_one_of_many) return;
  log(Severity::kNote,
      text(has_twins ? "several nodes, such as the vocoders of two ears, make the"
                     : "every file gets the",
           " same noise; to give each its own, set ", conditions.name_of("seed"), " to 1 or more"));
}

void Pass::receive(std::size_t request, InFrames frames) {
  if (run_.poll) run_.poll(nullptr);
  if (request == 0) frames_ += frames.frames();
  if (request == outlets_.size()) {
    for (const Outlet& outlet : outlets_) {
      if (outlet.writer) outlet.writer->write_backdrop(frames);
    }
  } else if (auto& held = outlets_[request].held) {
    held->append(frames);
  } else {
    deliver(request, frames);
  }
}

void Pass::deliver(std::size_t tap, InFrames frames) {
  Outlet& outlet = outlets_[tap];
  if (outlet.check) outlet.check->check(frames);
  if (outlet.count) outlet.count->add(frames);
  if (outlet.writer) outlet.writer->write(frames);
  if (run_.taps[tap].take) run_.taps[tap].take(frames);
  if (run_.taps[tap].keeps) outlet.kept.insert(outlet.kept.end(), frames.begin(), frames.end());
}

void Pass::read_source(const std::function<void(std::span<const float>)>& take) {
  Reader* reader = input_.reader();
  if (reader == nullptr) return;
  input_.prepare([&] { return full_scale_db_spl(); });
  // Small blocks are cut from larger reads, which would otherwise each be a call to the system.
  constexpr std::size_t kLeastFramesPerRead = 4096;
  const std::size_t read = run_.block * ((kLeastFramesPerRead - 1) / run_.block + 1);
  const std::size_t floats = run_.block * reader->stream().floats();
  for (auto frames = reader->read(read); !frames.empty(); frames = reader->read(read)) {
    for (std::size_t at = 0; at < frames.size(); at += floats)
      take(frames.subspan(at, std::min(floats, frames.size() - at)));
    if (run_.poll) run_.poll(reader);
  }
  input_.finish([&] { return full_scale_db_spl(); });
  if (feeding_) feeding_->remark_on_lengths(reader->frames_read());
}

Outcome Pass::play() {
  plan();
  if (!run_.source.values.empty()) {
    constexpr double kTailS = 0.1;  // more than most wires run on after the input
    const Reader& reader = *input_.reader();
    const double duration_s =
        reader.stream().time_s(reader.announced_frames().value_or(0)) + kTailS;
    for (std::size_t tap = 0; tap < outlets_.size(); ++tap) {
      const auto frames =
          static_cast<std::size_t>(std::max(0.0, duration_s * stream(tap).rate_hz()));
      if (run_.taps[tap].keeps) outlets_[tap].kept.reserve(frames * stream(tap).floats());
    }
  }
  read_source([&](std::span<const float> frames) { push(frames); });
  return finish();
}

Outcome Pass::finish() {
  engine_->finish();
  for (std::size_t tap = 0; tap < outlets_.size(); ++tap) {
    const Outlet& outlet = outlets_[tap];
    if (!outlet.held) continue;
    outlet.held->release(run_.conditions.output_level.value(), input_.rms(),
                         outlet.writer ? outlet.writer->name() : run_.taps[tap].name,
                         [&](InFrames frames) { deliver(tap, frames); });
  }
  Outcome result = outcome();
  if (settings_file_) {
    settings_file_->write(run_.settings->yaml(result.used_files));
    settings_file_->finish();
  }
  for (const Outlet& outlet : outlets_) {
    if (outlet.writer) outlet.writer->finish();
  }
  for (const Outlet& outlet : outlets_) {
    if (outlet.writer) outlet.writer->commit();
  }
  if (settings_file_) settings_file_->commit();
  return result;
}

Outcome Pass::outcome() {
  Outcome result;
  result.duration_s = static_cast<double>(frames_) / stream(0).rate_hz();
  if (const Reader* reader = input_.reader()) {
    Outcome::Input& shown =
        result.input.emplace(Outcome::Input{reader->name(), reader->stream().rate_hz()});
    result.duration_s = reader->stream().time_s(reader->frames_read());
    if (run_.conditions.noise) shown.noise = run_.conditions.noise->words();
    if (input_.is_sound() && run_.shows_level) {
      const double rms = input_.speech_rms();
      shown.level_db_spl =
          rms > 0 ? level_of(rms, full_scale_db_spl()) : -std::numeric_limits<double>::infinity();
    }
  }
  const FlatGraph::WireId wire = run_.taps.front().wire;
  const auto output = std::ranges::find(graph().outputs, wire, &FlatGraph::Output::wire);
  result.output = output != graph().outputs.end() ? output->name : graph().wires[wire].name;
  result.frames = frames_;
  result.delay_s = stream(0).delay_s;
  result.figures = engine_->figures();
  for (std::size_t tap = 0; tap < outlets_.size(); ++tap) {
    if (const auto& count = outlets_[tap].count)
      result.figures.push_back({run_.taps[tap].name, "total rate",
                                count->rate_hz(result.duration_s), "pulses a second"});
  }
  if (run_.settings) result.used_files = input_.used_files();
  return result;
}

std::vector<float> Pass::take(std::size_t tap) { return std::exchange(outlets_[tap].kept, {}); }

std::vector<Signal> record(Run run) {
  const std::size_t taps = run.taps.size();
  Pass pass(std::move(run));
  pass.remark();
  pass.play();
  std::vector<Signal> signals;
  signals.reserve(taps);
  for (std::size_t tap = 0; tap < taps; ++tap)
    signals.push_back({pass.stream(tap), pass.take(tap)});
  return signals;
}

}  // namespace tonotope
