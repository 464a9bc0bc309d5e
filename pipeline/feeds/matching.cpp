#include "pipeline/feeds/matching.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tonotope/core/limits.hpp>
#include <tonotope/pulses.hpp>
#include <utility>

#include "files/common/columns.hpp"
#include "files/common/simple_rate.hpp"
#include "pipeline/feeds/fed_sound.hpp"
#include "pipeline/feeds/plausibility.hpp"
#include "pipeline/feeds/spike_feed.hpp"

namespace tonotope {
namespace {

/// The first row whose time is not where this rate puts it. Times may have been rounded, to as few
/// as the five digits of MATLAB's csvwrite.
std::optional<std::size_t> first_stray_time(const std::vector<double>& times_s, double rate_hz) {
  constexpr double kShareOfFrame = 0.1, kShareOfTime = 6e-5;
  for (std::size_t n = 0; n < times_s.size(); ++n) {
    const double expected_s = times_s.front() + static_cast<double>(n) / rate_hz;
    const double allowed_s =
        kShareOfFrame / rate_hz + kShareOfTime * (std::abs(expected_s) + std::abs(times_s.front()));
    if (!(std::abs(times_s[n] - expected_s) <= allowed_s)) return n;
  }
  return std::nullopt;
}

std::optional<double> rate_of_times(const std::vector<double>& times_s) {
  if (times_s.size() < 2 || !(times_s.back() > times_s.front())) return std::nullopt;
  return static_cast<double>(times_s.size() - 1) / (times_s.back() - times_s.front());
}

/// Fits one file's frames to one wire, step by step.
class FrameMatch {
 public:
  FrameMatch(const FedWire& fed, Stream stream, std::vector<Remark>& remarks)
      : fed_(fed),
        wire_(fed.name),
        stored_(fed.stored),
        stream_(std::move(stream)),
        remarks_(remarks) {}

  Feed fit() {
    drop_numeric_header();
    read_first_column();
    turn_row_into_column();
    if (stream_.kind == "audio") stored_ = fitted_sound(fed_, stored_, stream_, remarks_);
    check_width();
    check_rate();
    order_columns();
    if (!stored_.kind.empty() && stored_.kind != stream_.kind)
      warn("it holds ", stored_.kind, ", but '", wire_, "' carries ", stream_.kind);
    check_values();
    start_on_time();
    return {
        .name = stored_.name, .stream = stream_, .frames = stored_.frames, .read = stored_.read};
  }

 private:
  template <class... Parts>
  void warn(const Parts&... message) {
    remarks_.push_back({Severity::kWarning, text(stored_.name, ": ", message...)});
  }

  std::size_t expected_width() const {
    return stored_.is_text ? stream_.floats() : stream_.width();
  }

  /// Keeps these columns of a table, in this order.
  void pick_columns(const std::vector<std::size_t>& columns) {
    std::vector<float> row(stored_.width), values;
    values.reserve(static_cast<std::size_t>(stored_.frames) * columns.size());
    for (std::int64_t n = 0; n < stored_.frames; ++n) {
      stored_.read(n, row);
      for (const std::size_t column : columns) values.push_back(row[column]);
    }
    stored_.width = columns.size();
    stored_.read = frames_from(std::move(values), stored_.width);
  }

  void drop_numeric_header() {
    if (!starts_with_numeric_header(stored_, stream_)) return;
    warn("its first row is taken for a header of numbers, and its columns in the order of '", wire_,
         "', from the lowest band");
    --stored_.frames;
    stored_.read = [read = stored_.read](std::int64_t first, std::span<float> to) {
      read(first + 1, to);
    };
  }

  std::vector<double> first_column() const {
    std::vector<float> row(stored_.width);
    std::vector<double> column;
    for (std::int64_t n = 0; n < stored_.frames; ++n) {
      stored_.read(n, row);
      column.push_back(row.front());
    }
    return column;
  }

  /// In a table with columns to spare, a first one that keeps rising is the row's number or time.
  void read_first_column() {
    constexpr std::int64_t kFewestRows = 8;  // fewer may rise evenly by chance
    if (!stored_.is_text || stored_.width < expected_width()) return;
    std::vector<double> first = first_column();
    if (!std::ranges::is_sorted(first) || !rate_of_times(first)) return;
    const auto skips = [](double row, double next) { return next != row + 1; };
    const bool counts_rows = std::ranges::adjacent_find(first, skips) == first.end();
    if (stored_.width == expected_width()) {
      const bool is_axis = counts_rows || !first_stray_time(first, stream_.rate_hz());
      if (is_axis && stored_.width > 1 && stored_.frames >= kFewestRows) {
        warn("its first column looks like ", counts_rows ? "row numbers" : "times",
             ", but is read as values, since '", wire_, "' has ", stored_.width, " columns");
      }
      return;
    }
    if (!counts_rows) {
      if (!stored_.times_s.empty() || stored_.width != expected_width() + 1) return;
      stored_.times_s = std::move(first);
    }
    std::vector<std::size_t> others(stored_.width - 1);
    std::iota(others.begin(), others.end(), 1);
    pick_columns(others);
    stored_.titles.erase(stored_.titles.begin());
    if (counts_rows) read_first_column();
  }

  /// SciPy saves an array of one dimension as a row.
  void turn_row_into_column() {
    if (stored_.is_text || stored_.frames != 1 || stream_.width() != 1) return;
    std::vector<float> row(stored_.floats());
    stored_.read(0, row);
    stored_.frames = static_cast<std::int64_t>(std::exchange(stored_.width, 1));
    stored_.read = frames_from(std::move(row), stored_.floats());
  }

  void check_width() const {
    if (stored_.width != expected_width()) {
      const bool is_transposed = static_cast<std::size_t>(stored_.frames) == expected_width();
      const bool may_be_split = stored_.is_text && stored_.width == 2 * expected_width();
      fail(stored_.name, "it has ", stored_.width, stored_.width == 1 ? " column" : " columns",
           stored_.is_text && !stored_.times_s.empty() ? " besides the time" : "", ", but '", wire_,
           "' has ", expected_width(),
           is_transposed ? "; transpose it, so that each row is a frame" : "",
           may_be_split ? "; if it has decimal commas, write points" : "");
    }
    if (!stored_.is_text && stored_.is_complex != stream_.is_complex) {
      const auto word = [](bool is_complex) { return is_complex ? "complex" : "real"; };
      fail(stored_.name, "its values are ", word(stored_.is_complex), ", but those of '", wire_,
           "' are ", word(stream_.is_complex));
    }
  }

  [[noreturn]] void refuse_rate(double found_hz) const {
    fail(stored_.name, "its rate is ", found_hz, " Hz",
         stored_.rate_name.empty() ? "" : text(" ('", stored_.rate_name, "')"), ", but that of '",
         wire_, "' is ", stream_.rate_hz(), " Hz; ",
         stream_.kind == "audio" ? "resample it first"
                                 : "use the settings that it was made with, or resample it");
  }

  void check_stated_rate(double rate_hz) {
    if (is_rate_of(stream_, rate_hz)) return;
    const bool is_of_sound = !stored_.rate_name.empty() && stream_.kind != "audio" &&
                             rate_hz == stream_.fact(facts::kSampleRate, 0);
    if (!is_of_sound) refuse_rate(rate_hz);
    warn("its '", stored_.rate_name, "' of ", rate_hz, " Hz is taken for the rate of the sound, ",
         "and its frames for the ", stream_.rate_hz(), " Hz of '", wire_,
         "'; to state their rate, save 'rate_hz'");
  }

  void check_values() {
    if (stored_.is_sound) return;
    if (const auto words = values_out_of_range(stored_, stream_)) warn(*words);
  }

  void check_rate() {
    if (stored_.rate_hz) check_stated_rate(*stored_.rate_hz);
    const std::vector<double>& times_s = stored_.times_s;
    if (!times_s.empty() && std::ssize(times_s) != stored_.frames)
      fail(stored_.name, "it has ", stored_.frames, " frames, but ", times_s.size(), " times");
    const std::optional<std::size_t> stray = first_stray_time(times_s, stream_.rate_hz());
    if (!stray) return;
    const std::optional<double> own_hz = rate_of_times(times_s);
    if (own_hz && !first_stray_time(times_s, *own_hz)) refuse_rate(*own_hz);
    fail(stored_.name, "its times are uneven: row ", *stray + 1, " is at ", times_s[*stray],
         " s, but the ", stream_.rate_hz(), " Hz of '", wire_, "' put it at ",
         times_s.front() + static_cast<double>(*stray) / stream_.rate_hz(), " s");
  }

  /// Columns with the wire's own titles are taken by title, and any others by position.
  void order_columns() {
    if (stored_.titles.empty() || stream_.is_complex) return;
    std::vector<std::string> own = column_titles(stream_);
    for (std::string& title : own) title = lower_case(title);
    if (stored_.titles == own) return;
    if (std::ranges::is_permutation(stored_.titles, own)) {
      std::vector<std::size_t> order;
      order.reserve(own.size());
      for (const std::string& title : own) {
        const auto found = std::ranges::find(stored_.titles, title);
        order.push_back(static_cast<std::size_t>(found - stored_.titles.begin()));
      }
      return pick_columns(order);
    }
    if (are_numbered_out_of_order(stored_.titles)) {
      return warn(
          "the numbers in its titles do not rise, but its columns are taken as they stand: ",
          stored_.titles.front(), " is ", own.front(), " of '", wire_, "'");
    }
    constexpr double kSameBand = 0.01;
    for (std::size_t c = 0; c < own.size(); ++c) {
      const std::string& title = stored_.titles[c];
      if (!title.ends_with("_hz") || !stream_.columns[c].is_band()) continue;
      const std::optional<double> centre_hz = parse_number(title.substr(0, title.rfind('_')));
      if (!centre_hz || std::abs(*centre_hz / stream_.columns[c].centre_hz - 1) < kSameBand)
        continue;
      return warn("its column ", title, " is taken as the band of '", wire_, "' at ",
                  stream_.columns[c].centre_hz, " Hz; was it made with another map?");
    }
  }

  /// Frames with times keep them. If they start late, silence comes before them.
  void start_on_time() {
    std::optional<double> first_s;
    if (stored_.stream) first_s = stored_.stream->first_s;
    if (!stored_.times_s.empty()) first_s = stored_.times_s.front();
    const double rate_hz = stream_.rate_hz();
    if (!first_s || std::abs(*first_s - stream_.first_s) * rate_hz < 0.5) return;
    if (!(std::abs(*first_s) <= limits::kDelayS))
      fail(stored_.name, "it starts at ", *first_s, " s, beyond the limit of ", limits::kDelayS);
    remarks_.push_back(
        {Severity::kNote, text(stored_.name, ": it starts at ", *first_s, " s and '", wire_,
                               "' at ", stream_.first_s, " s; its frames keep their own times")});
    const double late_s = *first_s - std::max(0.0, stream_.first_s);
    const std::int64_t lead = std::max<std::int64_t>(0, std::llround(late_s * rate_hz));
    stream_.first_s = *first_s - static_cast<double>(lead) / rate_hz;
    stream_.delay_s = std::max(stream_.delay_s, -stream_.first_s);
    stored_.frames += lead;
    stored_.read = [read = stored_.read, lead, floats = stream_.floats()](std::int64_t first,
                                                                          std::span<float> to) {
      const auto silent_frames = static_cast<std::size_t>(std::max<std::int64_t>(0, lead - first));
      const std::size_t silent = std::min(to.size(), silent_frames * floats);
      std::ranges::fill(to.first(silent), 0.0F);
      if (silent < to.size()) read(std::max<std::int64_t>(0, first - lead), to.subspan(silent));
    };
  }

  const FedWire& fed_;
  const std::string& wire_;
  StoredFrames stored_;
  Stream stream_;
  std::vector<Remark>& remarks_;
};

void expect_pulses(const FedWire& fed, const std::string& kind) {
  if (kind != "pulses")
    fail(fed.stored.name, "it holds pulses, but '", fed.name, "' carries ", kind);
}

/// The profile that a graph puts on its input. A file's currents must be read by its law.
std::optional<DeviceProfile> device_after(const FlatGraph& graph, const FedWire& fed) {
  for (const FlatGraph::Node& node : graph.nodes) {
    if (node.type->name != "device" || !node.inputs[0] || node.inputs[0]->wire != fed.wire)
      continue;
    const MutedLog muted;  // the node that is run will warn again
    const Stream any_pulses{.kind = "pulses", .rate = 1000, .columns = pulse::columns()};
    const FedGraph trial(graph, {{fed.wire, fed.stored.name, any_pulses}}, false);
    const Plan plan = make_plan(trial.graph(), {}, {node.first_output});
    return DeviceProfile::of(plan.stream(node.first_output));
  }
  return std::nullopt;
}

/// What an input that is not sound carries, as far as the file tells.
Stream stream_in(const FedWire& fed, const GraphFile::Input& input) {
  const StoredFrames& stored = fed.stored;
  const std::optional<double> rate_hz = stored_rate_hz(stored);
  if (input.kind == "pulses" && !stored.stream) {
    fail(stored.name, "the input '", fed.name, "' takes pulses: a .csv or .mat file with time_s, ",
         "electrode, and current_ua or current_level, or a .mat file with electrodes x samples of ",
         "microamps, in which each pulse has two equal and opposite phases");
  }
  if (!rate_hz || !(*rate_hz >= limits::kLeastRateHz && *rate_hz <= limits::kMostRateHz)) {
    fail(stored.name, "the input '", fed.name, "' takes ", input.kind,
         ", so it needs a .csv or .mat file of those, with time_s");
  }
  Stream stream = stored.stream.value_or(
      Stream{.is_complex = stored.is_complex,
             .rate = simple_rate(*rate_hz),
             .columns = std::vector<Column>(std::max<std::size_t>(stored.width, 1)),
             .first_s = stored.times_s.empty() ? 0 : std::min(0.0, stored.times_s.front())});
  stream.kind = input.kind;
  if (input.channels > 0) stream.columns.resize(input.channels);
  stream.delay_s = std::max(0.0, -stream.first_s);
  return stream;
}

}  // namespace

bool is_rate_of(const Stream& wire, double rate_hz) {
  constexpr double kTolerance = 2e-5;  // 888.89 stands for 8000/9
  return std::abs(rate_hz / wire.rate_hz() - 1) <= kTolerance;
}

std::optional<double> stored_rate_hz(const StoredFrames& stored) {
  return stored.rate_hz ? stored.rate_hz : rate_of_times(stored.times_s);
}

Feed match_wire(const FedWire& fed, const Stream& stream, std::vector<Remark>& remarks) {
  // Only a signal from Python brings its stream, and its spikes are packed already.
  const bool lists_spikes = stream.kind == "spikes" && !fed.stored.stream;
  if (fed.stored.pulse_rows) expect_pulses(fed, stream.kind);
  Feed feed = fed.stored.pulse_rows
                  ? pulses_on_wire(fed.stored.pulse_rows, fed.stored.name, stream, remarks)
              : lists_spikes ? spike_feed(fed.stored, stream)
                             : FrameMatch(fed, stream, remarks).fit();
  feed.wire = fed.wire;
  return feed;
}

Feed match_input(const FedWire& fed, const FlatGraph& graph, Ratio sound_rate,
                 std::vector<Remark>& remarks) {
  const GraphFile::Input& input = graph.inputs[fed.wire];
  if (fed.stored.pulse_rows) {
    expect_pulses(fed, input.kind);
    Feed feed =
        pulses_as_input(fed.stored.pulse_rows, fed.stored.name, device_after(graph, fed), remarks);
    feed.wire = fed.wire;
    return feed;
  }
  const Stream sound{.rate = sound_rate,
                     .columns = std::vector<Column>(std::max<std::size_t>(input.channels, 1))};
  return match_wire(fed, input.kind == "audio" ? sound : stream_in(fed, input), remarks);
}

}  // namespace tonotope
