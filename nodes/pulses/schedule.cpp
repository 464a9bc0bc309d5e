#include <tonotope/kit.hpp>
#include <tonotope/listener_map.hpp>

namespace tonotope {
namespace {

class Schedule {
 public:
  static void declare(Declaration& node) {
    node.name("schedule")
        .aligns()
        .about(
            "Times the lowest channels' pulses by events, one pulse at a time. Even slots go round "
            "the other channels, once for each frame of magnitudes, and odd slots serve the events "
            "that wait. A new event replaces one that waits on its channel.");
    node.input("events").about("A column for each channel; a value above 0 asks for a pulse.");
    node.input("magnitudes").kind("magnitudes");
    node.output("sequence")
        .sets(facts::kPulsesPerFrame)
        .sets(facts::kBands)
        .sets(facts::kPlaces)
        .sets(facts::kDeviceLimits)
        .sets(facts::kEnvelopeGain)
        .sets(facts::kLoudnessGrowth)
        .kind("sequence")
        .about("A frame a slot: its channel, or 0 if it is empty, and its magnitude.");
    node.integer("timed_channels")
        .range(1, 1000)
        .about("How many channels follow their events; without this, all, and then in every slot.");
    node.number("slot_rate_hz", 12000)
        .range(1, 1e6)
        .unit("Hz")
        .about("Slots a second, if all channels follow their events.");
    node.choice("collision", "oldest largest rested")
        .about(
            "Which of several waiting events goes first. With rested, it is the one whose channel "
            "has been longest without a pulse, which favours the low channels.");
    node.integer("burst_pulses", 1).range(1, 100).about("The pulses that an event asks for.");
  }

  explicit Schedule(Setup& setup)
      : channels_(setup.real_in(1).width()),
        waiting_(setup.has("timed_channels") ? setup.count("timed_channels") : channels_),
        collision_(setup.word("collision") == "oldest"    ? Collision::kOldest
                   : setup.word("collision") == "largest" ? Collision::kLargest
                                                          : Collision::kRested),
        burst_pulses_(setup.count("burst_pulses")),
        event_rate_hz_(setup.in().rate_hz()) {
    if (waiting_.size() > std::min(channels_, setup.real_in().width()))
      refuse("timed_channels", waiting_.size(), " channels are to follow events, but there are ",
             channels_, " channels, and events for ", setup.in().width());
    const Stream& magnitudes = setup.in(1);
    const auto cycle = static_cast<std::int64_t>(2 * (channels_ - waiting_.size()));
    Output& out = setup.out().holds("sequence", {{"channel"}, {"magnitude"}});
    out.rate =
        cycle > 0 ? magnitudes.rate * Ratio(cycle) : Ratio::nearest(setup.number("slot_rate_hz"));
    slot_rate_hz_ = out.rate_hz();
    slots_ = Grid(setup.in().rate / out.rate, 0);
    // Facts flow from the clock, but the device and the map come with the magnitudes.
    for (const auto& [name, values] : magnitudes.facts) out.facts[name] = values;
    out.facts[facts::kPulsesPerFrame] = {std::ceil((out.rate / magnitudes.rate).value())};
    ListenerMap::attach_bands(magnitudes.columns, out);
  }

  void process(const Block& block) {
    float* to = block.out().data();
    std::size_t noted = 0;
    slots_.walk(slot_, block.out().frames(), [&](std::int64_t position) {
      const auto now = static_cast<std::size_t>(position - block.position());
      for (; noted <= now; ++noted) note_events(block, noted);
      const Turn turn = take_turn(block.in(1).frame(now));
      *to++ = static_cast<float>(turn.channel);
      *to++ = turn.magnitude;
      ++slot_;
    });
    for (; noted < block.in().frames(); ++noted) note_events(block, noted);
  }

  void report(const Report& report) const {
    report("slots", slot_rate_hz_, "a second");
    report("replaced",
           100 * static_cast<double>(replaced_) / std::max(static_cast<double>(events_), 1.0),
           "% of the events, while they waited");
    report("mean lateness", kUsPerS * total_late_s_ / std::max(served_, 1.0),
           "us from an event to its pulse");
    report("most lateness", kUsPerS * most_late_s_, "us");
  }

 private:
  static constexpr double kUsPerS = 1e6;

  enum class Collision { kOldest, kLargest, kRested };
  struct Turn {
    std::size_t channel = 0;  ///< from 1
    float magnitude = 0;
  };
  struct Burst {
    std::size_t pulses_left = 0;
    float magnitude = 0;
    std::size_t arrival = 0;  ///< counts events
    double event_s = 0;
    std::int64_t last_slot = -1;  ///< of the channel's latest pulse
  };

  /// An event on a silent channel asks for nothing.
  void note_events(const Block& block, std::size_t n) {
    const auto events = block.in().frame(n);
    for (std::size_t c = 0; c < waiting_.size(); ++c) {
      if (!(events[c] > 0) || !(block.in(1).frame(n)[c] > 0)) continue;
      if (waiting_[c].pulses_left == burst_pulses_) ++replaced_;
      const double event_s =
          (static_cast<double>(block.position()) + static_cast<double>(n)) / event_rate_hz_;
      waiting_[c] = {burst_pulses_, block.in(1).frame(n)[c], events_, event_s,
                     waiting_[c].last_slot};
      ++events_;
    }
  }

  Turn take_turn(std::span<const float> magnitudes) {
    const std::size_t regular = channels_ - waiting_.size();
    if (regular == 0 || slot_ % 2 == 1) return serve_event();
    const std::size_t channel = channels_ - regular_turn_;
    regular_turn_ = regular_turn_ + 1 < regular ? regular_turn_ + 1 : 0;
    return {channel, magnitudes[channel - 1]};
  }

  Turn serve_event() {
    Burst* first = nullptr;
    for (Burst& burst : waiting_) {
      if (burst.pulses_left > 0 && (first == nullptr || goes_before(burst, *first))) first = &burst;
    }
    if (first == nullptr) return {};
    if (first->pulses_left == burst_pulses_) note_lateness(*first);
    --first->pulses_left;
    first->last_slot = slot_;
    return {static_cast<std::size_t>(first - waiting_.data()) + 1, first->magnitude};
  }

  void note_lateness(const Burst& burst) {
    const double late_s = static_cast<double>(slot_) / slot_rate_hz_ - burst.event_s;
    total_late_s_ += late_s;
    most_late_s_ = std::max(most_late_s_, late_s);
    served_ += 1;
  }

  bool goes_before(const Burst& a, const Burst& b) const {
    if (collision_ == Collision::kOldest) return a.arrival < b.arrival;
    if (collision_ == Collision::kLargest) return a.magnitude > b.magnitude;
    return a.last_slot < b.last_slot;
  }

  std::size_t channels_;
  std::vector<Burst> waiting_;  // for each timed channel
  Collision collision_;
  std::size_t burst_pulses_;
  double event_rate_hz_;
  Grid slots_;
  double slot_rate_hz_ = 0;
  std::int64_t slot_ = 0;
  std::size_t regular_turn_ = 0, events_ = 0, replaced_ = 0;
  double served_ = 0, total_late_s_ = 0, most_late_s_ = 0;
};

const Register<Schedule> schedule_type;

}  // namespace
}  // namespace tonotope
