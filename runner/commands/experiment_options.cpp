#include "commands/experiment_options.hpp"

#include <algorithm>

namespace tonotope {

std::optional<AddedNoise> ExperimentOptions::load_noise(const Library& library,
                                                        const std::vector<std::string>& inputs,
                                                        FileGuard& guard) const {
  if (!noise) {
    if (snr_db) {
      fail(Place::of("--snr"),
           "no noise is added; give --noise a sound file, or white, pink or speech-shaped");
    }
    return std::nullopt;
  }
  const Place option = Place::of("--noise");
  if (!snr_db) fail(option, "say how much noise to add, as in --snr 5");
  if (*noise == "-" && std::ranges::count(inputs, "-") > 0)
    fail(option, "the noise and the speech cannot both come from standard input");
  if (!Noise::is_generated(*noise)) guard.protect(*noise);
  return AddedNoise{std::make_shared<const Noise>(library, *noise), *snr_db};
}

}  // namespace tonotope
