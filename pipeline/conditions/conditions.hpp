#pragma once

#include <optional>
#include <string>
#include <vector>

#include "files/sound/sound_reader.hpp"
#include "pipeline/conditions/mixture.hpp"
#include "pipeline/conditions/output_level.hpp"

namespace tonotope {

/// What is done to a run's sound before the graph gets it, and to the sounds that come out.
struct Conditions {
  std::optional<double> level_db_spl = {};
  ChannelChoice channel = {};
  std::optional<AddedNoise> noise = {};
  /// Chooses the added noise. Unless it is 0, each sound also gets its own noise in the nodes.
  std::uint64_t seed = 0;
  std::optional<OutputLevel> output_level = {};
  /// In place of the graph's calibration, if the sound is prepared for another graph.
  std::optional<double> full_scale_db_spl = {};
  bool are_options = true;  ///< of a command, and not arguments in Python

  /// The name of a condition as the user typed it, such as "--output-level" or "output_level".
  std::string name_of(std::string option) const;
  /// Refuses or remarks on those that need a sound, for a run that reads none as its input.
  void check_without_sound(bool feeds_channels = false) const;
  /// The options of the command line that give them.
  std::vector<std::string> options() const;
};

}  // namespace tonotope
