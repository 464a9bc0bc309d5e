#include "report/bytes.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "io/electrodes.hpp"

namespace tonotope {

float peak_of(const Signal& sound) {
  float peak = 0;
  for (const float x : sound.values) peak = std::max(peak, std::abs(x));
  return peak;
}

std::string wav_bytes(const Signal& sound, float gain) {
  std::string bytes;
  const auto put = [&bytes](std::int64_t value, int size) {
    for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> (8 * i));
  };
  const auto size = 2 * static_cast<std::int64_t>(sound.frames());
  const std::int64_t rate = std::llround(sound.stream.rate_hz());
  bytes += "RIFF";
  put(36 + size, 4);
  bytes += "WAVEfmt ";
  for (const auto& [value, width] : {std::pair<std::int64_t, int>{16, 4},
                                     {1, 2},
                                     {1, 2},
                                     {rate, 4},
                                     {2 * rate, 4},
                                     {2, 2},
                                     {16, 2}})
    put(value, width);
  bytes += "data";
  put(size, 4);
  for (std::size_t n = 0; n < sound.frames(); ++n)
    put(std::lround(32767 * std::clamp(gain * sound.frame(n)[0], -1.0F, 1.0F)), 2);
  return bytes;
}

std::string stem_bytes(const Signal& pulses) {
  const Electrodes electrodes(pulses.stream);
  if (electrodes.rows().size() > 256) fail(Place{}, "a report shows at most 256 electrodes");
  std::string bytes;
  for (std::size_t n = 0; n < pulses.frames(); ++n) {
    const auto [row, height] = electrodes.stem(pulses.frame(n));
    bytes += {static_cast<char>(row), static_cast<char>(std::lround(255 * height))};
  }
  return bytes;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string digits;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    std::uint32_t group = 0;
    for (std::size_t i = at; i < at + 3; ++i)
      group = group << 8 | (i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0);
    for (std::size_t i = 0; i < 4; ++i)
      digits += at + i <= bytes.size() ? kDigits[group >> (18 - 6 * i) & 63] : '=';
  }
  return digits;
}

}  // namespace tonotope
