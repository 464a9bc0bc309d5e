#include <tonotope/kit.hpp>
#include <tonotope/pulse_file.hpp>
#include <tonotope/spikes.hpp>

#include "nerve/nerve.hpp"
#include "nerve/whole_pulses.hpp"

namespace tonotope {
namespace {

class Fibres {
 public:
  static void declare(Declaration& node) {
    node.name("fibres").about(
        "Auditory-nerve fibres under electrical stimulation, after PHAST (van Gendt et al. 2016, "
        "2020). At each pulse a fibre fires or not, by its threshold, refractoriness, adaptation "
        "and accommodation. The gap and shape of a pulse play no part.");
    nerve::WholePulses::declare(
        node.input("pulses").reads(facts::kCurrentLaw).reads(facts::kForeignPulses));
    node.output("spikes")
        .sets(facts::kFibrePlaces)
        .kind("spikes")
        .about("Those of the first trial.");
    node.output("all_trials")
        .sets(facts::kFibrePlaces)
        .kind("spikes")
        .about("Each trial's fibres follow those of the one before.");
    nerve::Population::declare(node);
    node.integer("trials", 1)
        .range(1, 100000)
        .about("How often each fibre hears the pulses, with new noise.");
  }

  explicit Fibres(Setup& setup) : Fibres(setup, setup.out(1).wanted ? setup.count("trials") : 1) {}

  void process(const Block& block) {
    for (const std::size_t output : {0, 1}) {
      if (is_wanted_[output]) std::ranges::fill(block.out(output), 0.0F);
    }
    std::size_t frame = 0;
    pulses_.push(block, [&](auto slot, double time_s, auto together) {
      if (gather_currents(together)) {
        queued_.push_back({frame, static_cast<float>(pulses_.columns().offset_s(slot))});
        nerve_.add(time_s, currents_);
        if (nerve_.is_full()) run(block);
      }
      ++frame;
    });
    run(block);
  }

  void report(const Report& report) const {
    if (off_the_array_ > 0)
      report.warn(text("fibres: ", off_the_array_, " pulses are left out, since the nerve has ",
                       "thresholds for only ", nerve_.electrode_count(), " electrodes"));
    if (reach_ > 0 && reach_ < 1)
      report.warn(text("fibres: no pulse reaches the threshold of any fibre; the strongest lies ",
                       text<3>(-to_db(reach_)),
                       " dB below it. listener/hear and listener/fit fit a ",
                       "map to this listener"));
  }

 private:
  struct Queued {
    std::size_t frame;
    float offset_s;
  };

  Fibres(Setup& setup, std::size_t trials)
      : Fibres(setup, nerve::Population(setup, trials), trials) {}

  Fibres(Setup& setup, const nerve::Population& population, std::size_t trials)
      : pulses_(setup.in()),
        nerve_(population),
        counts_{nerve_.fibre_count() / trials, nerve_.fibre_count()} {
    if (const std::string reason = why_device_is_needed(setup.in());
        !reason.empty() && !setup.has("fibre_table")) {
      const char* advice = "; set device to their profile, such as devices/advanced-bionics";
      if (is_surely_foreign(setup.in())) refuse("device", reason, advice);
      setup.warn(reason, ", yet electrode 1 is taken for the most basal", advice);
    }
    const double most_electrode = setup.in().fact(facts::kMostElectrode, 0);
    if (most_electrode > static_cast<double>(nerve_.electrode_count()))
      refuse("fibre_table device", "the pulses use electrode ", most_electrode,
             ", but the nerve has thresholds for only ", nerve_.electrode_count());
    for (const std::size_t output : {0, 1}) {
      std::vector<Column> columns(spikes::width_for(counts_[output]));
      columns.front().name = "offset_s";
      Output& out = setup.out(output).holds("spikes", columns).waits(pulses_.ahead());
      is_wanted_[output] = out.wanted;
      std::vector<double>& places_mm = out.facts[facts::kFibrePlaces];
      places_mm.clear();
      for (std::size_t f = 0; f < counts_[output]; ++f)
        places_mm.push_back(population.fibres[f].place_mm);
    }
    queued_.reserve(nerve::Nerve::kQueueLength);
    currents_.reserve(nerve_.electrode_count());
  }

  /// Returns whether any electrode carries current.
  bool gather_currents(std::span<const nerve::WholePulses::Slot> together) {
    currents_.clear();
    for (const auto slot : together) {
      const float electrode = pulses_.columns().value(slot, pulse::kElectrode);
      const float current_ua = pulses_.current_ua(slot);
      if (current_ua == 0) continue;
      if (!(electrode >= 1 && electrode <= static_cast<float>(nerve_.electrode_count())) ||
          currents_.size() == nerve_.electrode_count()) {
        ++off_the_array_;
        continue;
      }
      currents_.push_back(
          {static_cast<std::size_t>(electrode), current_ua * factor_for(pulses_.width_us(slot))});
    }
    reach_ = std::max(reach_, nerve_.reach(currents_));
    return !currents_.empty();
  }

  float factor_for(float width_us) {
    if (width_us != width_us_)
      width_factor_ = static_cast<float>(nerve::width_factor(std::max(width_us, 0.0F)));
    width_us_ = width_us;
    return width_factor_;
  }

  void run(const Block& block) {
    nerve_.run();
    for (std::size_t p = 0; p < queued_.size(); ++p) {
      for (const std::size_t output : {0, 1}) {
        if (!is_wanted_[output]) continue;
        const auto frame = block.out(output).frame(queued_[p].frame);
        frame[0] = queued_[p].offset_s;
        pack(nerve_.fired(p), counts_[output], frame.subspan(1));
      }
    }
    queued_.clear();
  }

  static void pack(std::span<const std::uint8_t> bits, std::size_t fibres,
                   std::span<float> values) {
    const auto value = [&](std::size_t i) {
      return bits[3 * i] | bits[3 * i + 1] << 8 | bits[3 * i + 2] << 16;
    };
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<float>(value(i));
    const std::size_t last = values.size() - 1, in_last = fibres - last * spikes::kFibresPerValue;
    values[last] = static_cast<float>(value(last) & ((1 << in_last) - 1));
  }

  nerve::WholePulses pulses_;
  nerve::Nerve nerve_;
  std::array<std::size_t, 2> counts_;  // of fibres in each output
  std::array<bool, 2> is_wanted_{};
  std::vector<Queued> queued_;
  std::vector<nerve::Current> currents_;
  float width_us_ = -1, width_factor_ = 1;
  double reach_ = 0;
  std::size_t off_the_array_ = 0;
};

const Register<Fibres> fibres_type;

}  // namespace
}  // namespace tonotope
