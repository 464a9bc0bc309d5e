#include "python_pass.hpp"

#include <mutex>
#include <variant>

#include "enter_python.hpp"
#include "fed_frames.hpp"
#include "files/common/file_guard.hpp"
#include "interrupts.hpp"
#include "pipeline/run/pass.hpp"
#include "python_graph.hpp"

namespace tonotope {
namespace {

namespace nb = nanobind;
using Unlocked = nb::gil_scoped_release;

class PythonPass {
 public:
  /// The fields of a `Request` that the input fills in: its name, form, frames and RMS. The frames
  /// are left out if they are the samples as they were given.
  using Heard =
      std::tuple<nb::bytes, std::variant<double, Description>, std::optional<Array>, double>;

  PythonPass(const PythonGraph& graph, nb::handle request) : graph_(graph), request_(request) {
    const Unlocked unlocked;
    Run run = request_.run_of(graph.library(), graph.flat());
    run.settings = request_.settings_of(run, graph.flat());
    run.shows_level = true;  // any later call may give a level
    run.poll = [this](const Reader*) {
      if (polls_) interrupts_.poll();
    };
    std::optional<LiftableForkGuard> no_fork;
    if (!run.feeds.empty()) no_fork.emplace();
    pass_.emplace(std::move(run));
  }

  void remark() {
    const Unlocked unlocked;
    plan();
    pass_->remark();
  }

  std::vector<Description> streams() {
    const Unlocked unlocked;
    std::vector<Description> list;
    for (std::size_t tap = 0; tap < plan().requested.size(); ++tap)
      list.push_back(describe(pass_->stream(tap)));
    return list;
  }

  /// Call `streams` first.
  nb::dict stages() { return python_stages(pass_->plan()); }

  /// Reads the source under the conditions, so that later passes need neither.
  std::optional<Heard> hear() {
    const Reader* reader = pass_->input().reader();
    if (reader == nullptr) return std::nullopt;
    const Run& run = pass_->run();
    const bool is_changed = run.conditions.level_db_spl || run.conditions.noise ||
                            run.source.kind == Source::Kind::kFile ||
                            run.source.stream.width() != reader->stream().width();
    std::vector<float> values;
    {
      const Unlocked unlocked;
      if (run.conditions.level_db_spl) plan();
      std::optional<LiftableForkGuard> no_fork;  // noise needs an FFT, whose planning takes a lock
      if (run.conditions.noise) no_fork.emplace();
      polls_ = !no_fork;
      if (is_changed) values.reserve(run.source.values.size());
      pass_->read_source([&](std::span<const float> frames) {
        if (is_changed) values.insert(values.end(), frames.begin(), frames.end());
      });
    }
    const Stream& stream = reader->stream();
    Heard heard{nb::bytes(reader->name().c_str()), stream.rate_hz(), {}, pass_->input().rms()};
    if (!pass_->input().is_sound()) std::get<1>(heard) = describe(stream);
    if (is_changed) std::get<2>(heard) = array_of(std::move(values), stream.floats());
    return heard;
  }

  std::uint64_t fingerprint() { return pass_->input().fingerprint().hash; }

  /// For each fed wire its frames, or None if the request held them already.
  nb::dict fed() {
    nb::dict frames;
    const std::vector<Fed>& given = pass_->run().feeds;
    for (const FedWire& each : pass_->input().fed()) {
      const auto feed = std::ranges::find(given, each.name, &Fed::name);
      const bool was_given = feed != given.end() && feed->frames;
      frames[nb::cast(each.name)] = was_given ? nb::none() : nb::cast(plain_frames_of(each.stored));
    }
    return frames;
  }

  /// Call `hear` first.
  void save_settings(const std::string& file) {
    const Unlocked unlocked;
    const Run& run = pass_->run();
    FileGuard guard(graph_.files());
    for (const Fed& fed : run.feeds) guard.protect(fed.file);
    if (run.source.kind == Source::Kind::kFile) guard.protect(run.source.name);
    if (const auto& noise = run.conditions.noise; noise && !noise->source->sha256().empty())
      guard.protect(noise->source->name());
    guard.claim(file, "save_settings");
    write_file(file, run.settings->yaml(pass_->input().used_files()));
  }

  std::vector<Array> play() {
    return advance([&] { pass_->play(); });
  }

  /// Takes more of a stream, and gives the frames that it completes.
  std::vector<Array> push(const GivenArray& samples, nb::handle channel) {
    const Reader* device = pass_->input().reader();
    if (device == nullptr) check_source(pass_->run(), true);
    const Stream stored{.rate = device->stream().rate,
                        .columns = std::vector<Column>(samples.shape(1))};
    // All is read first, so that a bad sample leaves the stream as it was.
    const Signal block = SoundReader(device->name(), stored, {samples.data(), samples.size()},
                                     device->stream().width(), channel_choice_of(channel), pushed_)
                             .read_all();
    return advance([&] {
      pushed_ += static_cast<std::int64_t>(samples.shape(0));
      // In pieces, because a wire with few frames gives few chances to poll.
      const std::size_t piece = Reader::kWholeBlock * block.stream.width();
      const std::span values(block.values);
      for (std::size_t at = 0; at < values.size(); at += piece) {
        pass_->push(values.subspan(at, std::min(piece, values.size() - at)));
        interrupts_.poll();
      }
    });
  }

  std::vector<Array> finish() {
    return advance([&] { pass_->finish(); });
  }

 private:
  const Plan& plan() {
    const LiftableForkGuard no_fork;  // the first node of a type may set up tables, under a lock
    return pass_->plan();
  }

  /// Does some work without the GIL, and gives the frames that it made. Call `streams` first.
  std::vector<Array> advance(const std::function<void()>& work) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (!lock) throw Error("another thread is using this graph; give each its own");
    if (is_cut_off_) throw Error("this stream was cut off within a block; call reset() first");
    is_cut_off_ = true;
    interrupts_ = Interrupts();
    {
      const Unlocked unlocked;
      work();
    }
    is_cut_off_ = false;
    std::vector<Array> arrays;
    arrays.reserve(pass_->run().taps.size());
    for (std::size_t tap = 0; tap < pass_->run().taps.size(); ++tap)
      arrays.push_back(array_of(pass_->take(tap), pass_->stream(tap).floats()));
    return arrays;
  }

  const PythonGraph& graph_;  // kept alive by Python for as long as this
  Request request_;
  Interrupts interrupts_;
  bool polls_ = true;  // not under a fork guard, since polling takes the GIL
  std::optional<Pass> pass_;
  std::int64_t pushed_ = 0;
  std::mutex mutex_;
  bool is_cut_off_ = false;  // by an exception, which leaves the engine part of the way through
};

}  // namespace

void bind_pass(nb::module_& module) {
  nb::enum_<Source::Kind>(module, "Source")
      .value("NOTHING", Source::Kind::kNothing)
      .value("FILE", Source::Kind::kFile)
      .value("SOUND", Source::Kind::kSound)
      .value("FRAMES", Source::Kind::kFrames)
      .value("DEVICE", Source::Kind::kDevice);
  nb::class_<PythonPass>(module, "Pass")
      .def(nb::init<const PythonGraph&, nb::handle>(), nb::keep_alive<1, 2>())
      .def("remark", &PythonPass::remark)
      .def("streams", &PythonPass::streams)
      .def("stages", &PythonPass::stages)
      .def("hear", &PythonPass::hear)
      .def("fingerprint", &PythonPass::fingerprint)
      .def("fed", &PythonPass::fed)
      .def("save_settings", &PythonPass::save_settings)
      .def("play", &PythonPass::play)
      .def("push", &PythonPass::push, nb::arg(), nb::arg().none())
      .def("finish", &PythonPass::finish);
}

}  // namespace tonotope
