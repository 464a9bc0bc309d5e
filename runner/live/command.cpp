#include "live/command.hpp"

#include <chrono>
#include <cstdlib>
#include <tonotope/kit/units.hpp>

#include "live/console.hpp"
#include "live/device.hpp"
#include "live/player.hpp"
#include "live/voice_maker.hpp"

namespace tonotope {
namespace {

/// A file in memory at the device's rate, played round and round.
class Loop {
 public:
  Loop(const Library& library, const LiveOptions& options, const Stream& input,
       double full_scale_db_spl)
      : channels_(input.width()), block_(Voice::kMostFrames * channels_) {
    FlatGraph graph = resampling_graph(library, options.file, input.rate_hz());
    graph.inputs.front().channels = channels_;
    Run run{.graph = &graph,
            .source = Source::file(options.file),
            .conditions = options.conditions,
            .taps = {{.wire = graph.outputs.front().wire, .keeps = true}}};
    run.conditions.full_scale_db_spl = full_scale_db_spl;
    samples_ = record(std::move(run)).front().values;
    if (samples_.empty()) fail(options.file, "it holds no sound");
  }

  std::span<const float> next(std::size_t frames) {
    const std::span block = std::span(block_).first(frames * channels_);
    for (float& x : block)
      x = samples_[std::exchange(at_, at_ + 1 == samples_.size() ? 0 : at_ + 1)];
    return block;
  }

 private:
  std::size_t channels_, at_ = 0;
  std::vector<float> samples_, block_;
};

/// The control thread: it follows keys and saved files, writes recordings and shows the status.
class Controller {
 public:
  Controller(const LiveOptions& options, VoiceMaker& maker, Device& device, Player& player,
             Stream input)
      : options_(options),
        maker_(maker),
        device_(device),
        player_(player),
        input_(std::move(input)) {}

  void run() {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = Clock::now();
    while (std::chrono::duration<double>(Clock::now() - start).count() <
           options_.duration_s.value_or(1e18)) {
      const char key = console_.key().value_or(' ');
      if (key == 'q') return;
      if (!device_.is_alive()) fail(Place{}, "the audio device has stopped");
      maker_.drain_recordings();
      const auto number = static_cast<std::size_t>(key - '1');
      if (key >= '1' && key <= '9' && number < options_.graphs.size()) wanted_ = number;
      // An editor may save in several steps, so the files must first be still for a moment.
      const bool changed = maker_.has_changed(chosen_);
      if (changed) wanted_ = wanted_.value_or(chosen_);
      if (player_.settle() && wanted_ && !changed) swap_to(*std::exchange(wanted_, std::nullopt));
      if (player_.settle() && console_.is_due()) show();
    }
  }

 private:
  void swap_to(std::size_t index) {
    console_.clear();
    chosen_ = index;
    try {
      player_.swap_to(maker_.make(index, input_));
      playing_ = index;
      log(Severity::kNote, "playing " + options_.graphs[index]);
    } catch (const std::exception& error) {
      log(Severity::kError, text(error.what(), "\nthe earlier graph plays on"));
    }
  }

  void show() {
    Voice& voice = player_.voice();
    console_.show(
        {text(options_.graphs.size() > 1 ? text(playing_ + 1, " ") : "", options_.graphs[playing_]),
         voice.take_levels(), voice.f0_hz(),
         level_of(player_.take_input_rms(), maker_.full_scale_db_spl()), voice.delay_s(),
         device_.buffers_s(), device_.load(), device_.dropouts(), player_.take_limited()});
  }

  const LiveOptions& options_;
  VoiceMaker& maker_;
  Device& device_;
  Player& player_;
  Stream input_;
  Console console_;
  std::size_t chosen_ = 0, playing_ = 0;  // they differ while the chosen graph is broken
  std::optional<std::size_t> wanted_;
};

/// Ends the process, because nothing that the audio thread is still using may be destroyed.
[[noreturn]] void leave_stuck_graph(VoiceMaker& maker) {
  log(Severity::kError, "a node of the graph does not return");
  try {
    maker.close_recordings();
  } catch (const std::exception& error) {
    log(Severity::kError, error.what());
  }
  std::_Exit(kRefused);
}

}  // namespace

ExitStatus tonotope_live(Library& library, const LiveOptions& options) {
  if (options.lists_devices) {
    const Device device;
    print(Device::listing());
    return kDone;
  }
  if (options.graphs.empty() || options.graphs.size() > 9)
    fail(Place{}, "expected from one to nine graphs; see --help");
  if (options.file.empty() && (options.conditions.level_db_spl || options.conditions.channel.mix ||
                               options.conditions.channel.first > 0)) {
    fail(Place{}, "--level and --channel are for a file, given with -i");
  }
  if (!options.file.empty() && !options.input_device.empty())
    log(Severity::kWarning, "--input-device has no effect, since -i plays a file in its place");
  VoiceMaker maker(library, options);
  // The device is declared last, so that it stops before what it plays is destroyed.
  std::optional<Loop> loop;
  std::optional<Player> player;
  Device device;
  const double rate_hz = device.open(options, options.file.empty() ? maker.input_channels() : 0);
  const Stream input{.rate = Ratio::nearest(rate_hz),
                     .columns = std::vector<Column>(maker.input_channels())};
  maker.check_at(input.rate);
  if (!options.file.empty()) loop.emplace(library, options, input, maker.full_scale_db_spl());
  player.emplace(maker.make(0, input), input, from_db(options.limit_db));
  std::optional<Controller> controller(std::in_place, options, maker, device, *player, input);
  device.start([&](std::span<const float> in, std::span<float> stereo) {
    player->process(loop ? loop->next(stereo.size() / 2) : in, stereo);
  });
  log(Severity::kNote,
      text("from ", device.description(), "; ",
           options.graphs.size() > 1 ? text("keys 1 to ", options.graphs.size(), " switch, and ")
                                     : "",
           "q or Ctrl-C stops"));
  std::exception_ptr failure;
  try {
    controller->run();
  } catch (...) {
    failure = std::current_exception();
  }
  controller.reset();
  if (!device.stop()) leave_stuck_graph(maker);
  maker.close_recordings();  // what was heard until a failure is still worth keeping
  if (failure) std::rethrow_exception(failure);
  return kDone;
}

}  // namespace tonotope
