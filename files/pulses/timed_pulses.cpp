#include "files/pulses/timed_pulses.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <tonotope/listener_map.hpp>

#include "files/pulses/file_currents.hpp"
#include "files/pulses/fitting_slots.hpp"
#include "files/pulses/rounded_times.hpp"

namespace tonotope {
namespace {

/// How far a pulse may move to the start of a slot.
enum class Snap {
  kToNearest,
  kWithinTick,       ///< by the rounding of a sequence's periods
  kWithinNanosecond  ///< so that the time that we write stays the same
};

/// Gives each pulse its slot, as the wire's frames are asked for.
class SlotFiller {
 public:
  /// `implant` carries the device and the map.
  SlotFiller(std::shared_ptr<const PulseList> pulses, Stream wire, const Stream& implant, Snap snap)
      : pulses_(std::move(pulses)),
        currents_(*pulses_, implant),
        wire_(std::move(wire)),
        map_(ListenerMap::of(wire_)),
        rate_hz_(wire_.rate_hz()),
        per_frame_(std::llround(std::max(1.0, wire_.fact(facts::kPulsesPerFrame, 1)))),
        snap_(snap),
        cursor_(*pulses_) {
    start_before_first_pulse();
    choose_columns();
    check_channels();
  }

  const Stream& wire() const { return wire_; }
  const FileCurrents& currents() const { return currents_; }
  /// Whether any pulse seen so far lies between the starts of two slots.
  bool has_offsets() const { return has_offsets_; }

  /// Goes through all pulses, so that a run is refused before it starts. Returns the wire's length.
  std::int64_t rehearse() {
    for (rewind(); is_pending_; advance()) currents_.see(pulse_);
    position_ = (slot_ + per_frame_) / per_frame_ * per_frame_;
    return position_;
  }

  void read(std::int64_t first, std::span<float> to) {
    if (first < position_) rewind();
    position_ = first + static_cast<std::int64_t>(to.size() / fields_.size());
    std::ranges::fill(to, 0.0F);
    for (; is_pending_ && slot_ < position_; advance()) {
      if (slot_ < first) continue;
      float* values = &to[static_cast<std::size_t>(slot_ - first) * fields_.size()];
      for (const pulse::Field field : fields_) *values++ = pulse_.values[field];
    }
  }

 private:
  double due_s(double time_s) const {
    return snap_ == Snap::kToNearest
               ? wire_.time_s(std::llround((time_s - wire_.first_s) * rate_hz_))
               : time_s;
  }

  bool is_near(double time_s, double slot_start_s) const {
    if (snap_ != Snap::kWithinNanosecond) return std::abs(time_s - slot_start_s) <= kSameTimeS;
    return std::llround(1e9 * time_s) == std::llround(1e9 * slot_start_s);
  }

  void start_before_first_pulse() {
    const double first_s = due_s(pulses_->survey().first_s);
    if (pulses_->survey().count == 0 || first_s >= wire_.first_s - kSameTimeS) return;
    const double frame_s = static_cast<double>(per_frame_) * (1 / rate_hz_);
    const double earlier_s = frame_s * std::ceil((wire_.first_s - first_s) / frame_s);
    wire_.first_s -= earlier_s;
    wire_.delay_s += earlier_s;
  }

  void choose_columns() {
    wire_.columns.clear();
    for (std::size_t i = 0; i < pulse::kFields; ++i) {
      const auto field = static_cast<pulse::Field>(i);
      if (!currents_.has(field) && field != pulse::kOffset && !(field == pulse::kChannel && map_))
        continue;
      fields_.push_back(field);
      wire_.columns.push_back({pulse::kNames[field]});
    }
  }

  /// Where a channel drives several electrodes, the electrode does not tell which channel it was.
  void check_channels() {
    if (!map_ || !map_->in_microamps()) return;
    keeps_channels_ = pulses_->has(pulse::kChannel);
    const bool is_focused = pulses_->survey().has_opposite_currents;
    if (keeps_channels_ || !(map_->is_steered() || is_focused)) return;
    fail(pulses_->name(), "it needs the column 'channel', since a ",
         map_->is_steered() ? "steered" : "focused",
         " channel drives several electrodes; number the channels from 1 at the lowest frequency");
  }

  void rewind() {
    cursor_ = PulseList::Cursor(*pulses_);
    slot_ = -1;
    instant_s_ = -kLargestValue;
    advance();
  }

  void advance() {
    is_pending_ = cursor_.next(pulse_);
    if (!is_pending_) return;
    if (pulse_.time_s - instant_s_ > kSameTimeS) instant_s_ = pulse_.time_s;
    const double time_s = due_s(instant_s_);
    const auto own = static_cast<std::int64_t>((time_s - wire_.first_s + kSameTimeS) * rate_hz_);
    slot_ = std::max(own, slot_ + 1);
    if (slot_ - own >= per_frame_) {
      fail(pulses_->place_of(pulse_), "at ", time_s, " s there are more pulses than the wire's ",
           rate_hz_, " a second",
           map_ ? "; give the file to a graph that takes pulses, such as vocoders/noise" : "");
    }
    currents_.complete(pulse_);
    if (map_ && !keeps_channels_) pulse_.values[pulse::kChannel] = channel_in(map_->electrodes);
    const double offset_s = time_s - wire_.time_s(slot_);
    const double whole_slots_s = static_cast<double>(own - slot_) / rate_hz_;
    const bool is_on_time = is_near(time_s, wire_.time_s(own));
    has_offsets_ = has_offsets_ || !is_on_time;
    pulse_.values[pulse::kOffset] = static_cast<float>(is_on_time ? whole_slots_s : offset_s);
  }

  float channel_in(const std::vector<double>& electrodes) const {
    const auto found = std::ranges::find(electrodes, pulse_.values[pulse::kElectrode]);
    if (found == electrodes.end())
      fail(pulses_->place_of(pulse_), "electrode ", pulse_.electrode(), " is not in the map");
    return static_cast<float>(found - electrodes.begin() + 1);
  }

  std::shared_ptr<const PulseList> pulses_;
  FileCurrents currents_;
  Stream wire_;
  std::optional<ListenerMap> map_;
  double rate_hz_;
  std::int64_t per_frame_;
  Snap snap_;
  bool keeps_channels_ = false, has_offsets_ = false;
  std::vector<pulse::Field> fields_;

  PulseList::Cursor cursor_;
  bool is_pending_ = false;  // whether `pulse_` is still to be handed out, in `slot_`
  TimedPulse pulse_{};
  double instant_s_ = 0;  // its time, or that of the first pulse that it is simultaneous with
  std::int64_t slot_ = -1;
  std::int64_t position_ = 0;  // the first slot that has not been handed out
};

Feed feed_from(const std::shared_ptr<SlotFiller>& filler, const std::string& name,
               std::vector<Remark>& remarks) {
  const std::int64_t frames = filler->rehearse();
  filler->currents().remark(remarks);
  return {.name = name,
          .stream = filler->wire(),
          .frames = frames,
          .read = [filler](std::int64_t first, std::span<float> to) { filler->read(first, to); }};
}

void warn_if_rounded(const RoundedTimes& times, std::vector<Remark>& remarks) {
  if (const auto warning = times.warning()) remarks.push_back({Severity::kWarning, *warning});
}

}  // namespace

Feed pulses_on_wire(const TablePieces& rows, const std::string& name, const Stream& wire,
                    std::vector<Remark>& remarks) {
  const auto pulses = std::make_shared<const PulseList>(rows, name, wire);
  const RoundedTimes times(*pulses);
  const bool snaps = times.come_from(wire);
  const auto filler = std::make_shared<SlotFiller>(pulses, wire, wire,
                                                   snaps ? Snap::kToNearest : Snap::kWithinTick);
  Feed feed = feed_from(filler, name, remarks);
  if (snaps) {
    remarks.push_back({Severity::kNote, text(name, ": its times look rounded, so each pulse is ",
                                             "moved to the nearest time slot")});
  } else if (filler->has_offsets()) {
    warn_if_rounded(times, remarks);
  }
  return feed;
}

Feed pulses_as_input(const TablePieces& rows, const std::string& name,
                     const std::optional<DeviceProfile>& device, std::vector<Remark>& remarks) {
  // Any slot will do to turn periods into times; one of 0.2 us, the implant's tick, changes none.
  Stream implant{.rate = 5'000'000};
  if (device) device->attach_to(implant);
  const auto pulses = std::make_shared<const PulseList>(rows, name, implant);
  const Snap snap = pulses->has_times() ? Snap::kWithinNanosecond : Snap::kWithinTick;
  const auto filler = std::make_shared<SlotFiller>(pulses, fitting_slots(*pulses), implant, snap);
  Feed feed = feed_from(filler, name, remarks);
  filler->currents().attach_ranges(feed.stream);
  if (const Foreign foreign = pulses->survey().foreign; foreign != Foreign::kNo)
    feed.stream.facts[facts::kForeignPulses] = {static_cast<double>(foreign),
                                                pulses->survey().most_together > 1 ? 1.0 : 0.0};
  warn_if_rounded(RoundedTimes(*pulses), remarks);
  return feed;
}

}  // namespace tonotope
