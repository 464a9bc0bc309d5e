#pragma once

#include <tonotope/plugin.h>

#include <cstddef>
#include <initializer_list>
#include <map>
#include <string>
#include <tonotope/facts.hpp>
#include <tonotope/kit/linkage.hpp>
#include <tonotope/ratio.hpp>
#include <vector>

namespace tonotope {

/// Values on wires are clamped to this. It is 240 dB over full scale, yet small enough to square
/// and sum in single precision.
inline constexpr float kLargestValue = 1e12F;

/// The level of a sine of amplitude 1, unless the fact `full_scale_db_spl` says otherwise.
inline constexpr double kFullScaleDbSpl = 95;

struct Column {
  std::string name = {};
  double low_hz = 0;
  double centre_hz = 0;
  double high_hz = 0;

  bool is_band() const { return high_hz > 0; }
  friend bool operator==(const Column&, const Column&) = default;
};

/// What a wire carries.
struct Stream {
  std::string kind = "audio";
  std::string unit = {};
  bool is_complex = false;
  Ratio rate = 16000;
  std::vector<Column> columns = std::vector<Column>(1);
  /// What holds for the whole stream. Facts flow on to the streams made from it.
  std::map<std::string, std::vector<double>> facts = {};
  double first_s = 0;  ///< the instant that frame 0 describes
  double delay_s = 0;  ///< from the instant that a frame describes until it is available

  std::size_t width() const { return columns.size(); }
  std::size_t floats() const { return is_complex ? 2 * width() : width(); }
  double rate_hz() const { return rate.value(); }
  double time_s(std::int64_t frame) const {
    return first_s + static_cast<double>(frame) / rate_hz();
  }
  double fact(const std::string& name, double fallback) const;
  /// All the numbers of a fact; none if the stream does not carry it.
  std::vector<double> fact_list(const std::string& name) const;
  double full_scale_db_spl() const;
};

TONOTOPE_KIT_FUNCTION std::string from_c(const char* text);

TONOTOPE_KIT_FUNCTION Stream from_c(const tt_stream& c);

/// A stream as the C interface sees it. It points into the stream, which must outlive it.
class StreamView {
 public:
  explicit StreamView(const Stream& stream);

  tt_stream c() const;

 private:
  const Stream* stream_;
  std::vector<tt_column> columns_;
  std::vector<tt_fact> facts_;
};

}  // namespace tonotope

#ifndef TONOTOPE_KIT_COMPILED
#include <tonotope/kit/stream-inl.hpp>
#endif
