#pragma once

#include <cmath>
#include <string_view>
#include <tonotope/kit/units.hpp>

namespace tonotope::dsp {

/// One cycle of a carrier, between 0 and 1, with its peak at the start.
class CarrierShape {
 public:
  static constexpr const char* kNames = "raised half_wave square sawtooth decay gate";

  explicit CarrierShape(std::string_view name) {
    if (name == "half_wave") {
      *this = {[](double u) { return std::max(0.0, std::cos(kTwoPi * u)); }, 1 / kPi, 0.25};
    } else if (name == "square") {
      *this = {[](double u) { return u < 0.25 || u > 0.75 ? 1.0 : 0.0; }, 0.5, 0.5};
    } else if (name == "sawtooth") {
      *this = {[](double u) { return 1 - u; }, 0.5, 1.0 / 3};
    } else if (name == "decay") {
      *this = {[](double u) { return std::exp(-4 * u); }, -std::expm1(-4) / 4, -std::expm1(-8) / 8};
    } else if (name == "gate") {
      // Between the angles a and b it falls as cos + 0.3.
      const double a = std::acos(0.7), b = std::acos(-0.3), sines = std::sin(b) - std::sin(a);
      *this = {[](double u) { return std::clamp(std::cos(kTwoPi * u) + 0.3, 0.0, 1.0); },
               (a + sines + 0.3 * (b - a)) / kPi,
               (a + (std::sin(2 * b) - std::sin(2 * a)) / 4 + 0.6 * sines + 0.59 * (b - a)) / kPi};
    }
  }

  /// 1 - depth (1 - s), at a phase in cycles.
  double at(double cycles, double depth) const {
    return 1 - depth * (1 - shape_(cycles - std::floor(cycles)));
  }
  double rms(double depth) const {
    return std::sqrt((1 - depth) * (1 - depth + 2 * depth * mean_) + depth * depth * mean_square_);
  }

 private:
  CarrierShape(double (*shape)(double), double mean, double mean_square)
      : shape_(shape), mean_(mean), mean_square_(mean_square) {}

  double (*shape_)(double) = [](double u) { return 0.5 + 0.5 * std::cos(kTwoPi * u); };
  double mean_ = 0.5, mean_square_ = 0.375;
};

}  // namespace tonotope::dsp
