#include <algorithm>
#include <limits>
#include <tonotope/core/engine.hpp>

#include "lengths.hpp"
#include "platform/denormals.hpp"
#include "wire_buffer.hpp"

namespace tonotope {
namespace {

constexpr std::int64_t kUnknown = std::numeric_limits<std::int64_t>::max();

struct Task;

struct Reader {
  const Task* task;
  const Grid* join;
};

struct LiveWire {
  WireBuffer buffer;
  /// Whether readers see its last frame after it has ended. Sound gives silence instead.
  bool holds = false;
  bool ended = false;
  std::vector<Reader> readers = {};
  std::vector<std::size_t> requests = {};
};

/// A step of the plan, with its progress in this run.
struct Task {
  const Plan::Step* step;
  std::int64_t position = 0;     // clock frames taken
  std::int64_t last = kUnknown;  // the position at which it is done, once the clock has ended
  std::vector<std::int64_t> made = {}, lengths = {};  // for each output, without its lead
  std::vector<Buffer> joined = {};                    // for each input
  std::vector<tt_frames> inputs = {}, outputs = {};

  bool done() const { return position >= last; }
};

/// Gathers the frame of a wire that goes with each of `count` clock frames. It copies them into
/// `scratch` only if they are not side by side already.
float* join_frames(LiveWire& wire, const Grid& join, std::int64_t position, std::size_t count,
                   Buffer& scratch) {
  WireBuffer& buffer = wire.buffer;
  const std::int64_t first = join(position), end = buffer.end();
  if (join.is_shift() && first >= 0 && first + static_cast<std::int64_t>(count) <= end) {
    return buffer.frame(first);
  }
  constexpr std::size_t kVectorFloats = 4;
  const std::size_t floats = buffer.floats();
  float* to = scratch.data();
  const std::int64_t last = join(position + static_cast<std::int64_t>(count) - 1);
  if (floats <= kVectorFloats && first >= 0 && last < end) {
    // A copy of fixed size is one instruction. What it writes past the frame is overwritten by the
    // next frame, or falls in the buffer's slack.
    join.walk(position, count,
              [&to, from = buffer.frame(first), first, floats](std::int64_t index) {
                std::memcpy(to, from + static_cast<std::size_t>(index - first) * floats,
                            kVectorFloats * sizeof(float));
                to += floats;
              });
    return scratch.data();
  }
  join.walk(position, count, [&](std::int64_t index) {
    if (wire.holds) index = std::min(index, end - 1);
    if (index < 0 || index >= end) {
      std::fill_n(to, floats, 0.0F);
    } else {
      std::copy_n(buffer.frame(index), floats, to);
    }
    to += floats;
  });
  return scratch.data();
}

}  // namespace

class Engine::State {
 public:
  State(Plan planned, Sink sink)
      : plan(std::move(planned)), sink_(std::move(sink)), endings_(plan) {
    for (const auto& [stream, capacity] : plan.wires) {
      wires_.push_back(
          {{capacity, stream ? stream->floats() : 0}, stream && stream->kind != "audio"});
    }
    for (std::size_t i = 0; i < plan.requested.size(); ++i) {
      wires_[plan.requested[i]].requests.push_back(i);
    }
    for (std::size_t i = 0; i < plan.input_count; ++i) input_floats += wires_[i].buffer.floats();
    tasks_.reserve(plan.steps.size());
    std::size_t longest = 0;
    for (const Plan::Step& step : plan.steps) {
      add_task(step);
      if (!step.has_clock()) continue;
      longest = std::max(longest, step.most_frames * plan.stream(*step.inputs[0].wire).floats());
    }
    silence_ = Buffer(longest);
  }

  void push(std::span<const float> frames) {
    if (finished_) throw std::logic_error("the input has already ended");
    if (frames.empty()) return;
    if (input_floats == 0 || frames.size() % input_floats != 0) {
      throw std::invalid_argument(text("expected whole frames of ", input_floats, " values"));
    }
    const platform::FlushDenormals flush;
    while (!frames.empty()) {
      const std::size_t count = std::min(plan.slice, frames.size() / input_floats);
      take_input(frames.data(), count);
      advance(count);
      frames = frames.subspan(count * input_floats);
    }
  }

  void finish() {
    if (finished_) return;
    const platform::FlushDenormals flush;
    finished_ = true;
    for (std::size_t i = 0; i < plan.input_count; ++i) wires_[i].ended = true;
    endings_.work_out(ticks_);
    for (Task& task : tasks_) {
      if (Endings::spans_input(*task.step) && task.last == kUnknown)
        task.lengths[0] = endings_.frames(task.step->outputs[0].wire) - task.step->outputs[0].lead;
    }
    advance(0);
    // Only the requested wires must end. A source may run on after its readers have stopped.
    const auto has_ended = [this](Plan::WireId wire) { return wires_[wire].ended; };
    while (!std::ranges::all_of(plan.requested, has_ended)) advance(plan.slice);
  }

  Plan plan;
  std::size_t input_floats = 0;

 private:
  void add_task(const Plan::Step& step) {
    Task& task = tasks_.emplace_back(Task{&step});
    for (const auto& [wire, join] : step.inputs) {
      const std::size_t floats = wire ? wires_[*wire].buffer.floats() : 0;
      task.joined.emplace_back(task.inputs.empty() ? 0 : step.most_frames * floats);
      task.inputs.push_back({nullptr, 0, floats});
      if (wire) wires_[*wire].readers.push_back({&task, &join});
    }
    for (const Plan::Output& output : step.outputs) {
      task.outputs.push_back({nullptr, 0, wires_[output.wire].buffer.floats()});
    }
    task.made.assign(step.outputs.size(), 0);
    task.lengths.assign(step.outputs.size(), kUnknown);
  }

  float* reserve(LiveWire& wire, std::int64_t count) {
    std::int64_t oldest = wire.buffer.end() - 1;  // the last frame may have to be held
    for (const auto& [task, join] : wire.readers) {
      if (!task->done()) oldest = std::min(oldest, (*join)(task->position));
    }
    return wire.buffer.reserve(count, oldest);
  }

  void publish(LiveWire& wire, std::int64_t count) {
    if (count <= 0) return;
    for (const std::size_t request : wire.requests) {
      sink_(request, {wire.buffer.frame(wire.buffer.end()), static_cast<std::size_t>(count),
                      wire.buffer.floats()});
    }
    wire.buffer.commit(count);
  }

  void take_input(const float* frames, std::size_t count) {
    // Denormals are flushed only by arithmetic, so zero is added to each sample.
    const auto bounded = [](float x) {
      return std::min(std::max(x + 0.0F, -kLargestValue), kLargestValue);
    };
    for (std::size_t i = 0; i < plan.input_count; ++i) {
      const std::size_t floats = wires_[i].buffer.floats();
      float* to = reserve(wires_[i], static_cast<std::int64_t>(count));
      if (floats == input_floats) {
        std::transform(frames, frames + count * floats, to, bounded);
      } else {
        for (std::size_t n = 0; n < count; ++n) {
          std::transform(frames + n * input_floats, frames + n * input_floats + floats,
                         to + n * floats, bounded);
        }
      }
      publish(wires_[i], static_cast<std::int64_t>(count));
      frames += floats;
    }
  }

  void advance(std::size_t ticks) {
    if (!started_) {
      // A buffer starts as zeros, so publishing that many frames gives a wire its leading silence.
      for (const Plan::Step& step : plan.steps) {
        for (const Plan::Output& output : step.outputs) publish(wires_[output.wire], output.lead);
      }
      started_ = true;
    }
    ticks_ += static_cast<std::int64_t>(ticks);
    for (const auto& [first, last, is_loop] : plan.groups) {
      for (bool again = true; again;) {
        again = false;
        for (std::size_t i = first; i < last; ++i) {
          const bool has_advanced = run(tasks_[i]);
          again = again || (has_advanced && is_loop);
        }
      }
    }
  }

  /// Runs a step as far as time and its inputs allow. Returns whether anything changed.
  bool run(Task& task) {
    if (task.done()) return false;
    const Plan::Step& step = *task.step;
    const std::int64_t before = task.position;
    std::int64_t limit = step.tick.count_below(ticks_);
    for (const auto& [wire, join] : step.inputs) {
      if (!wire || wires_[*wire].ended) continue;
      limit = std::min(limit, join.count_below(wires_[*wire].buffer.end()));
    }
    const LiveWire* clock = step.has_clock() ? &wires_[*step.inputs[0].wire] : nullptr;
    const std::int64_t clock_end = clock != nullptr ? clock->buffer.end() : 0;
    process_to(task, std::min(limit, clock_end), false);
    if ((clock == nullptr || clock->ended) && task.position >= clock_end) {
      if (task.last == kUnknown) plan_ending(task, clock_end);
      process_to(task, std::min(limit, task.last), true);
    }
    if (!task.done()) return task.position != before;
    for (const Plan::Output& output : step.outputs) wires_[output.wire].ended = true;
    return true;
  }

  void plan_ending(Task& task, std::int64_t clock_frames) {
    const Plan::Step& step = *task.step;
    task.last = clock_frames;
    for (std::size_t i = 0; i < step.outputs.size(); ++i) {
      if (!plan.wires[step.outputs[i].wire].stream) continue;
      if (task.lengths[i] == kUnknown) task.lengths[i] = output_length(plan, step, i, clock_frames);
      if (task.lengths[i] < 0) fail_in(step, "it cannot tell its length");
      if (task.lengths[i] > task.made[i]) {
        task.last = std::max(task.last, step.outputs[i].due(task.lengths[i] - 1) + 1);
      }
    }
  }

  void process_to(Task& task, std::int64_t target, bool past_end) {
    while (task.position < target) {
      const auto left = static_cast<std::size_t>(target - task.position);
      process(task, std::min(left, task.step->most_frames), past_end);
    }
  }

  void process(Task& task, std::size_t count, bool past_end) {
    const Plan::Step& step = *task.step;
    const std::int64_t end = task.position + static_cast<std::int64_t>(count);
    for (std::size_t i = 0; i < step.outputs.size(); ++i) {
      const std::int64_t due = step.outputs[i].due.count_below(end) - task.made[i];
      task.outputs[i].count = static_cast<std::size_t>(due);
      task.outputs[i].data = reserve(wires_[step.outputs[i].wire], due);
    }
    for (std::size_t i = 0; i < step.inputs.size(); ++i) {
      const auto& [wire, join] = step.inputs[i];
      if (!wire) continue;
      task.inputs[i].count = count;
      task.inputs[i].data = i == 0 && past_end ? silence_.data()
                                               : join_frames(wires_[*wire], join, task.position,
                                                             count, task.joined[i]);
    }
    const tt_block block{task.inputs.data(), task.inputs.size(), task.outputs.data(), task.position,
                         past_end ? 1 : 0};
    if (const char* failure = step.type->c->process(step.instance.get(), &block))
      fail_in(step, failure);
    task.position = end;
    for (std::size_t i = 0; i < step.outputs.size(); ++i) {
      const auto due = static_cast<std::int64_t>(task.outputs[i].count);
      publish(wires_[step.outputs[i].wire], std::min(due, task.lengths[i] - task.made[i]));
      task.made[i] += due;
    }
  }

  [[noreturn]] static void fail_in(const Plan::Step& step, const char* failure) {
    Error error(Place::of(step.type->library),
                text("the node '", step.path, "' (", step.type->name, ") failed"), failure);
    error.node = step.path;
    throw Error(error);
  }

  Sink sink_;
  Endings endings_;
  std::vector<LiveWire> wires_;
  std::vector<Task> tasks_;
  Buffer silence_;
  std::int64_t ticks_ = 0;
  bool started_ = false;
  bool finished_ = false;
};

Engine::Engine(Plan plan, Sink sink)
    : state_(std::make_unique<State>(std::move(plan), std::move(sink))) {}
Engine::Engine(Engine&&) noexcept = default;
Engine& Engine::operator=(Engine&&) noexcept = default;
Engine::~Engine() = default;

const Plan& Engine::plan() const { return state_->plan; }
std::size_t Engine::input_floats() const { return state_->input_floats; }
void Engine::push(std::span<const float> frames) { state_->push(frames); }
void Engine::finish() { state_->finish(); }

std::vector<Engine::Figure> Engine::figures() const {
  std::vector<Figure> figures;
  const tt_reporter add = [](void* list, const char* name, double value, const char* unit) {
    static_cast<std::vector<Figure>*>(list)->push_back({"", from_c(name), value, from_c(unit)});
  };
  for (const Plan::Step& step : plan().steps) {
    const std::size_t first = figures.size();
    if (const auto report = step.type->c->report) report(step.instance.get(), add, &figures);
    for (std::size_t i = first; i < figures.size(); ++i) figures[i].node = step.path;
  }
  return figures;
}

}  // namespace tonotope
