#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "files/pictures/drawing/canvas.hpp"
#include "files/pulses/current_law.hpp"
#include "files/pulses/electrodes.hpp"

namespace tonotope {

/// The key of an electrodogram: its shortest and its tallest stem, each with its current.
class CurrentScale {
 public:
  /// The share of a row that the tallest stem takes.
  static constexpr double kStemShare = 0.84;

  CurrentScale(const Stream& pulses, const Electrodes& electrodes);

  /// Learns from a pulse which law turns levels into microamps.
  void see(std::span<const float> slot);
  /// Draws the key at the top of a box, and returns what is left for the rows.
  Box draw(const Canvas& canvas, const Box& box) const;

 private:
  struct Levels {
    double least, most;  ///< over the electrodes
  };

  std::string label(const char* name, Levels levels) const;

  std::size_t rows_;
  bool in_microamps_;
  const char *t_name_, *c_name_;
  Levels t_{}, c_{};
  std::optional<std::size_t> level_, current_;
  std::vector<CurrentLaw> laws_;     ///< those that fit every pulse so far
  std::array<bool, 256> is_seen_{};  ///< by level
};

}  // namespace tonotope
