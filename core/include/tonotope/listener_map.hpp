/// A listener's map, for any maker's implant. It travels with the pulses as facts.
#pragma once

#include <cstddef>
#include <optional>
#include <tonotope/device.hpp>
#include <tonotope/kit/declaration.hpp>
#include <tonotope/stream.hpp>
#include <vector>

namespace tonotope {

struct ListenerMap {
  enum class Unit { kLevels, kMicroamps };

  Unit unit = Unit::kLevels;
  std::vector<double> electrodes = {};  ///< lowest frequency first
  /// For each electrode, in the map's unit: T, C (or M), and the most that a pulse may have. In
  /// levels, C is always the ceiling.
  std::vector<double> t = {}, c = {}, ceilings = {};
  std::vector<Column> bands = {};  ///< for each channel; empty if they are unknown
  double volume = 1;               ///< the share of the range from T to C that is used
  CurrentLaw law = kCic4;
  /// Whether they were fitted to the model nerve, and are not the listener's own.
  bool t_is_fitted = false, c_is_fitted = false;

  bool in_microamps() const { return unit == Unit::kMicroamps; }
  /// Whether each channel drives two neighbouring electrodes.
  bool is_steered() const { return !bands.empty() && electrodes.size() > bands.size(); }

  /// The facts that hold T and C. Their names are also the keys of a map's file.
  static Fact t_fact(Unit unit) {
    return unit == Unit::kLevels ? facts::kTLevels : facts::kTCurrents;
  }
  static Fact c_fact(Unit unit) {
    return unit == Unit::kLevels ? facts::kCLevels : facts::kMCurrents;
  }

  /// None unless the stream carries electrodes and their C or M levels.
  static std::optional<ListenerMap> of(const Stream& stream) {
    ListenerMap map;
    map.unit = stream.facts.contains(facts::kMCurrents) ? Unit::kMicroamps : Unit::kLevels;
    map.electrodes = stream.fact_list(facts::kElectrodes);
    map.c = stream.fact_list(c_fact(map.unit));
    if (map.electrodes.empty() || map.c.empty()) return std::nullopt;
    map.t = stream.fact_list(t_fact(map.unit));
    const bool has_ceilings = map.in_microamps() && stream.facts.contains(facts::kCeilings);
    map.ceilings = has_ceilings ? stream.fact_list(facts::kCeilings) : map.c;
    // A plugin may set the facts one by one. The levels that it leaves out are 0.
    for (std::vector<double>* levels : {&map.t, &map.c, &map.ceilings})
      levels->resize(map.electrodes.size());
    map.bands = bands_of(stream);
    map.volume = stream.fact(facts::kVolume, 1);
    map.law = CurrentLaw::of(stream);
    const std::vector<double> fitted = stream.fact_list(facts::kFitted);
    map.t_is_fitted = !fitted.empty() && fitted.front() != 0;
    map.c_is_fitted = !fitted.empty() && fitted.back() != 0;
    return map;
  }

  /// Takes the place of any map that the stream carries.
  void attach_to(Stream& stream) const {
    for (const Fact& fact : kOwnFacts) stream.facts.erase(fact);
    stream.facts[facts::kElectrodes] = electrodes;
    stream.facts[t_fact(unit)] = t;
    stream.facts[c_fact(unit)] = c;
    stream.facts[facts::kVolume] = {volume};
    attach_bands(bands, stream);
    if (in_microamps()) {
      stream.facts[facts::kCeilings] = ceilings;
    } else {
      law.attach_to(stream);
    }
    if (t_is_fitted || c_is_fitted)
      stream.facts[facts::kFitted] = {t_is_fitted ? 1.0 : 0.0, c_is_fitted ? 1.0 : 0.0};
  }

  /// The bands are known before the rest of the map, so a stream may carry them alone.
  static std::vector<Column> bands_of(const Stream& stream) {
    const std::vector<double> hz = stream.fact_list(facts::kBands);
    std::vector<Column> found;
    for (std::size_t i = 0; i + 2 < hz.size(); i += 3)
      found.push_back({"", hz[i], hz[i + 1], hz[i + 2]});
    return found;
  }
  static void attach_bands(const std::vector<Column>& columns, Stream& stream) {
    std::vector<double>& hz = stream.facts[facts::kBands];
    hz.clear();
    for (const Column& band : columns)
      hz.insert(hz.end(), {band.low_hz, band.centre_hz, band.high_hz});
  }

  /// Declares the facts that `of` reads from an input.
  static Port& read_from(Port& input) {
    for (const Fact& fact : kOwnFacts) input.reads(fact);
    return input.reads(facts::kBands).reads(facts::kCurrentLaw);
  }
  /// Declares the facts that `attach_to` sets on an output, for a map in this unit or in either. A
  /// node that chooses the bands, or fits the levels, declares that fact itself.
  static Port& set_on(Port& output, std::optional<Unit> unit = std::nullopt) {
    output.sets(facts::kElectrodes).sets(facts::kVolume);
    if (unit != Unit::kMicroamps)
      output.sets(facts::kTLevels).sets(facts::kCLevels).sets(facts::kCurrentLaw);
    if (unit != Unit::kLevels)
      output.sets(facts::kTCurrents).sets(facts::kMCurrents).sets(facts::kCeilings);
    return output;
  }

 private:
  static constexpr Fact kOwnFacts[]{facts::kElectrodes, facts::kTLevels,   facts::kCLevels,
                                    facts::kTCurrents,  facts::kMCurrents, facts::kCeilings,
                                    facts::kVolume,     facts::kFitted};
};

}  // namespace tonotope
