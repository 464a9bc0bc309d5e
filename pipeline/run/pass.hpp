#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "files/pulses/pulse_check.hpp"
#include "pipeline/conditions/calibration.hpp"
#include "pipeline/run/input.hpp"
#include "pipeline/run/pulse_count.hpp"

namespace tonotope {

/// Carries out a run, once. Either `play` it, or `push` its frames and then `finish`.
/// Its files appear together, when all of them are whole.
class Pass {
 public:
  /// Opens the source and the feeds. The graph must outlive it.
  explicit Pass(Run run);
  Pass(const Pass&) = delete;
  Pass& operator=(const Pass&) = delete;

  /// The first call makes the plan and opens the files that are saved.
  const Plan& plan();
  const Stream& stream(std::size_t tap) { return plan().stream(plan().requested[tap]); }
  const Calibration& calibration();
  const Run& run() const { return run_; }
  RunInput& input() { return input_; }

  /// Logs what the user should know before the run. A corpus asks for the part `on_settings` once.
  void remark(bool on_settings = true);

  Outcome play();
  /// In place of `play`: hands over what the graph's inputs would get, and runs nothing.
  void read_source(const std::function<void(std::span<const float>)>& take);
  /// After `plan`, this allocates nothing unless a tap does.
  void push(std::span<const float> frames) { engine_->push(frames); }
  Outcome finish();

  /// The frames that a tap has kept since this was last called.
  std::vector<float> take(std::size_t tap);

 private:
  /// The working parts of a tap.
  struct Outlet {
    std::optional<HeldSound> held;
    std::optional<PulseCheck> check;
    std::optional<PulseCount> count;
    std::unique_ptr<Writer> writer;
    std::vector<float> kept;
  };

  const FlatGraph& graph() const { return feeding_ ? feeding_->graph() : *run_.graph; }
  void connect_feeds();
  void remark_on_seeds();
  Plan make_run_plan();
  bool tap_made_pulses(const Plan& made);
  void open_outlet(std::size_t tap);
  void receive(std::size_t request, InFrames frames);
  void deliver(std::size_t tap, InFrames frames);
  double full_scale_db_spl();
  Outcome outcome();

  Run run_;
  RunInput input_;
  std::optional<FlatGraph> seeded_;  // takes the place of the run's graph
  std::optional<Feeding> feeding_;
  std::optional<Engine> engine_;
  std::optional<Calibration> calibration_;
  std::deque<Outlet> outlets_;  // one for each tap
  std::optional<OutputFile> settings_file_;
  std::size_t frames_ = 0;  // of the first tap
};

/// Plays a run, with all its remarks, and gives what its taps keep.
std::vector<Signal> record(Run run);

}  // namespace tonotope
