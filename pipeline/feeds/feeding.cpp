#include "pipeline/feeds/feeding.hpp"

#include <algorithm>
#include <cmath>
#include <exception>
#include <tonotope/core/limits.hpp>
#include <tonotope/core/signal.hpp>

#include "pipeline/feeds/wiring.hpp"

namespace tonotope {
namespace {

constexpr int kUsualSoundRateHz = 16000;

double duration_of(const Feed& feed) {
  return static_cast<double>(feed.frames) / feed.stream.rate_hz();
}

}  // namespace

FlatGraph::WireId wire_to_feed(const FlatGraph& graph, const Value& name) {
  for (FlatGraph::WireId wire = 0; wire < graph.inputs.size(); ++wire) {
    if (graph.inputs[wire].name.scalar == name.scalar) return wire;
  }
  return graph.find_wire(name);
}

FlatGraph unfed_inputs(const FlatGraph& graph, const std::vector<FlatGraph::WireId>& fed) {
  FlatGraph unfed;
  unfed.place = graph.place;
  for (FlatGraph::WireId wire = 0; wire < graph.inputs.size(); ++wire) {
    if (std::ranges::count(fed, wire) == 0) unfed.inputs.push_back(graph.inputs[wire]);
  }
  return unfed;
}

Feeding::Feeding(const FlatGraph& graph, std::vector<FedWire> fed, std::optional<Input> input,
                 const std::vector<FlatGraph::WireId>& wanted, std::optional<Ratio> sound_rate)
    : original_(graph), fed_(std::move(fed)), input_(std::move(input)) {
  std::vector<FlatGraph::WireId> wires;
  std::vector<Feed> bare;  // enough to tell what depends on what
  for (const FedWire& each : fed_) {
    wires.push_back(each.wire);
    bare.push_back({each.wire, each.stored.name, {}});
  }
  unfed_ = unfed_inputs(graph, wires);
  check_names();
  const FedGraph wiring(graph, bare, true);
  std::vector<FlatGraph::WireId> moved = wanted;
  for (FlatGraph::WireId& wire : moved) wire = wiring.wire(wire);
  const std::string need = why_input_is_needed(wiring.graph(), moved);
  needs_input_ = !need.empty();
  if (needs_input_ && !input_) {
    fail(Place{}, "this run needs an input: '", fed_.front().name, "' is fed, but ", need,
         "; name the sound as well, or feed that too");
  }

  if (input_) sound_rate = input_->stream.rate;
  match_at_first_rate_that_fits(sound_rate ? std::vector{*sound_rate} : rates_to_try());
  if (input_) {
    tie_to_input();
  } else {
    remark_on_uneven_feeds();
  }
  fed_graph_.emplace(graph, feeds_, input_.has_value());
  const std::vector<bool> needed = wires_behind(wiring.graph(), moved);
  remark_on_unused(needed);
  remark_on_skipped_stages(wanted, needed);
  credit_settings();
}

void Feeding::check_names() const {
  for (const FedWire& each : fed_) {
    const FedWire& first = *std::ranges::find(fed_, each.wire, &FedWire::wire);
    if (&first != &each)
      fail(each.stored.name, "'", each.name, "' is fed already, from ", first.stored.name);
  }
}

std::vector<Ratio> Feeding::rates_to_try() const {
  std::vector<Ratio> rates{kUsualSoundRateHz};
  for (const FedWire& each : fed_) {
    const double rate_hz = std::round(stored_rate_hz(each.stored).value_or(0));
    if (rate_hz >= 1 && rate_hz <= limits::kMostRateHz) rates.emplace_back(std::llround(rate_hz));
  }
  rates.insert(rates.end(), {44100, 48000, 8000, 22050, 32000});
  return rates;
}

void Feeding::match_at_first_rate_that_fits(const std::vector<Ratio>& rates) {
  const MutedLog muted;  // the nodes that are run will warn again
  std::exception_ptr first_refusal;
  for (const Ratio rate : rates) {
    try {
      match_at(rate);
      if (rates.size() > 1) remark_on_guessed_rate(rate);
      return;
    } catch (const Error&) {
      if (!first_refusal) first_refusal = std::current_exception();
    }
  }
  // Sound is resampled only now, so that files which agree on a rate keep it.
  if (std::ranges::none_of(fed_, &FedWire::library)) std::rethrow_exception(first_refusal);
  for (FedWire& each : fed_) each.may_resample = each.library != nullptr;
  match_at(rates.front());
}

std::shared_ptr<Feeding::Unchanged> Feeding::plan_unchanged(Ratio sound_rate,
                                                            std::vector<Feed>& feeds,
                                                            std::vector<Remark>& remarks) const {
  std::vector<Feed> inputs;
  std::vector<FlatGraph::WireId> inner;
  for (std::size_t i = 0; i < fed_.size(); ++i) {
    if (!is_input(fed_[i])) {
      inner.push_back(fed_[i].wire);
      continue;
    }
    feeds[i] = match_input(fed_[i], original_, sound_rate, remarks);
    if (input_) {
      const Grid frames(sound_rate / feeds[i].stream.rate, 0);
      feeds[i].length = [frames](std::int64_t count) { return frames.count_below(count); };
    }
    inputs.push_back(feeds[i]);
  }
  auto unchanged = std::make_shared<Unchanged>(Unchanged{FedGraph(original_, inputs, true)});
  if (inner.empty()) return unchanged;
  for (const GraphFile::Input& input : unfed_.inputs) {
    if (input_ || input.kind == "audio") continue;
    fail(Place{}, "this run needs an input: what the fed wires carry depends on its ", input.kind);
  }
  const auto streams =
      input_ ? input_streams(unfed_, input_->stream) : audio_inputs(unfed_, sound_rate);
  unchanged->plan = make_plan(unchanged->fed_inputs.graph(), streams, inner);
  return unchanged;
}

void Feeding::match_at(Ratio sound_rate) {
  remarks_.clear();
  feeds_.assign(fed_.size(), {});
  unchanged_ = plan_unchanged(sound_rate, feeds_, remarks_);
  for (std::size_t i = 0; i < fed_.size(); ++i) {
    if (is_input(fed_[i])) continue;
    const FlatGraph::WireId wire = fed_[i].wire;
    feeds_[i] = match_wire(fed_[i], unchanged_->plan.stream(wire), remarks_);
  }
}

void Feeding::remark_on_guessed_rate(Ratio sound_rate) {
  const auto tells_rate = [](const FedWire& each) {
    return stored_rate_hz(each.stored) || each.stored.pulse_rows;
  };
  if (std::ranges::any_of(fed_, tells_rate)) return;
  // The guess matters only if a wire's rate changes with that of the sound.
  std::vector<Feed> feeds(fed_.size());
  std::vector<Remark> ignored;
  std::shared_ptr<Unchanged> other;
  try {
    other = plan_unchanged(sound_rate * 3, feeds, ignored);
  } catch (const Error&) {
    return;
  }
  for (std::size_t i = 0; i < fed_.size(); ++i) {
    if (!is_input(fed_[i]) && other->plan.stream(fed_[i].wire).rate == feeds_[i].stream.rate)
      continue;
    remarks_.push_back({Severity::kWarning,
                        text(feeds_[i].name, ": it gives no rate, so '", fed_[i].name, "' runs at ",
                             feeds_[i].stream.rate_hz(), " Hz, as for sound at ",
                             sound_rate.value(), " Hz; for another rate, name the sound too")});
  }
}

std::int64_t Feeding::expected_frames(std::size_t i, std::int64_t input_frames) const {
  if (is_input(fed_[i])) return feeds_[i].length(input_frames);
  return wire_length(unchanged_->plan, fed_[i].wire, input_frames);
}

/// A wire that keeps pace with the input gives vocoded sound the input's exact length.
void Feeding::tie_to_input() {
  for (std::size_t i = 0; i < fed_.size(); ++i) {
    if (is_input(fed_[i])) continue;
    Feed& feed = feeds_[i];
    if (!needs_input_ && input_->frames && !fed_[i].stored.pulse_rows &&
        feed.frames != expected_frames(i, *input_->frames)) {
      remarks_.push_back(
          {Severity::kNote, text(feed.name, ": it has ", feed.frames, " frames, where ",
                                 input_->name, " would give ", expected_frames(i, *input_->frames),
                                 "; the results have the length of the fed frames")});
      continue;
    }
    feed.length = [unchanged = unchanged_, wire = feed.wire,
                   frames = feed.frames](std::int64_t input_frames) {
      return std::max(frames, wire_length(unchanged->plan, wire, input_frames));
    };
  }
}

void Feeding::remark_on_uneven_feeds() {
  const auto [shortest, longest] = std::ranges::minmax_element(feeds_, {}, duration_of);
  // Wires of one sound are rounded up to whole frames, each at its own rate.
  const auto frame_s = [](const Feed& feed) {
    return feed.stream.fact(facts::kPulsesPerFrame, 1) / feed.stream.rate_hz();
  };
  const bool share_rate = shortest->stream.rate == longest->stream.rate;
  const double allowed_s = share_rate ? 0 : 2 * std::max(frame_s(*shortest), frame_s(*longest));
  if (duration_of(*longest) - duration_of(*shortest) <= allowed_s) return;
  remarks_.push_back(
      {Severity::kWarning,
       text(shortest->name, " lasts ", duration_of(*shortest), " s, but ", longest->name, " lasts ",
            duration_of(*longest), " s; where they meet, ", "a node ends with its first input")});
}

void Feeding::remark_on_unused(const std::vector<bool>& needed) {
  for (const FedWire& each : fed_) {
    if (needed[wire(each.wire)]) continue;
    remarks_.push_back({Severity::kWarning, text(each.stored.name, " has no effect: no result of ",
                                                 "this run depends on '", each.name, "'")});
  }
}

void Feeding::remark_on_skipped_stages(const std::vector<FlatGraph::WireId>& wanted,
                                       const std::vector<bool>& needed) {
  const std::vector<bool> needed_unfed = wires_behind(original_, wanted);
  for (const auto& [name, after] : original_.stages) {
    if (!needed_unfed[after] || needed[after]) continue;
    const auto hides_stage = [&, end = after](const FedWire& each) -> bool {
      return needed[wire(each.wire)] && wires_behind(original_, {each.wire})[end];
    };
    const auto fed = std::ranges::find_if(fed_, hides_stage);
    if (fed == fed_.end()) continue;
    remarks_.push_back(
        {Severity::kWarning,
         text(fed->stored.name, ": the stage '", name, "' is not run, since what is fed to '",
              fed->name,
              "' takes the place of its result; the frames must have been through it already")});
  }
}

void Feeding::credit_settings() {
  for (std::size_t i = 0; i < original_.settings.size(); ++i) {
    const FlatGraph::Setting& setting = original_.settings[i];
    if (setting.source == FlatGraph::Setting::Source::kGraphFile) continue;
    for (const FedWire& each : fed_) {
      if (!is_input(each) &&
          shapes_wire(setting, unchanged_->fed_inputs.graph(), unchanged_->plan, each.wire))
        fed_graph_->count_as_acting(i, each.wire);
    }
  }
}

void Feeding::remark() const { log_each(remarks_); }

void Feeding::remark_on_lengths(std::int64_t input_frames) const {
  for (std::size_t i = 0; i < fed_.size(); ++i) {
    const Feed& feed = feeds_[i];
    if (!feed.length) continue;
    const std::int64_t expected = expected_frames(i, input_frames);
    // A list of pulses does not tell how long the silence after its last one lasts.
    if (feed.frames == expected || (feed.frames < expected && fed_[i].stored.pulse_rows)) continue;
    const bool is_cut = feed.frames > expected && is_input(fed_[i]);
    const char* outcome = feed.frames < expected ? "zeros fill the rest"
                          : is_cut               ? "the rest is not used"
                                                 : "the input ends before it";
    log(is_cut ? Severity::kNote : Severity::kWarning,
        text(feed.name, ": it has ", feed.frames, " frames (", text<4>(duration_of(feed)),
             " s), but ", input_->name, " gives '", fed_[i].name, "' ", expected, "; ", outcome));
  }
}

}  // namespace tonotope
