#include "pipeline/conditions/conditions.hpp"

#include <algorithm>
#include <tonotope/core/log.hpp>

namespace tonotope {
namespace {

/// With as few digits as give the same number again.
std::string exact_text(double number) {
  const std::string brief = text<15>(number);
  return parse_number(brief) == number ? brief : text<17>(number);
}

}  // namespace

std::string Conditions::name_of(std::string option) const {
  if (are_options) return "--" + option;
  std::ranges::replace(option, '-', '_');
  return option;
}

void Conditions::check_without_sound(bool feeds_channels) const {
  if (level_db_spl) fail(Place::of(name_of("level")), "there is no sound whose level could be set");
  if (noise) fail(Place::of(name_of("noise")), "there is no sound to add it to");
  if (output_level && !output_level->db_fs)
    fail(Place::of(name_of("output-level")), "no sound is read, so give the level in dB FS");
  if ((channel.first > 0 || channel.mix) && !feeds_channels)
    log(Severity::kWarning, name_of("channel") + " has no effect: no sound is read");
}

std::vector<std::string> Conditions::options() const {
  std::vector<std::string> words;
  const auto add = [&](const char* option, const std::string& value) {
    words.insert(words.end(), {option, value});
  };
  if (level_db_spl) add("--level", exact_text(*level_db_spl));
  if (channel.mix) add("--channel", "mix");
  if (channel.first > 0) add("--channel", text(channel.first));
  if (noise) {
    add("--noise", noise->source->name());
    add("--snr", exact_text(noise->snr_db));
  }
  if (noise || seed > 0) add("--seed", text(seed));
  if (output_level)
    add("--output-level", output_level->db_fs ? exact_text(*output_level->db_fs) : "input");
  return words;
}

}  // namespace tonotope
