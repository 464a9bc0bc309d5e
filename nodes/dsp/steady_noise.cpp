#include "dsp/steady_noise.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tonotope/kit.hpp>

namespace tonotope::dsp {
namespace {

constexpr double kSteadyBlockS = 0.04, kLeastBlockPower = 1e-40;
constexpr double kLeastNoisePower = 1e-20;  // so that digital silence is no noise
constexpr double kSilenceDbSpl = 30;
constexpr double kLeastRise = 10;          // of the noise's power over that of the silence
constexpr double kLeastRoughnessDb = 0.7;  // the loud bands of a held note vary by less

template <class Values>
void push_newest(Values& values, double value) {
  std::shift_right(values.begin(), values.end(), 1);
  values.front() = value;
}

double mean_of_blocks(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double spread_db(std::span<const double> powers) {
  double sum = 0, squares = 0;
  for (const double power : powers) {
    const double db = 10 * std::log10(power);
    sum += db;
    squares += db * db;
  }
  const auto count = static_cast<double>(powers.size());
  return std::sqrt(std::max(0.0, squares - sum * sum / count) / count);
}

/// The mean size of the level's second difference, to which a steady rise or fall adds nothing.
double roughness_db(std::span<const double> powers) {
  double sum = 0;
  for (std::size_t i = 2; i < powers.size(); ++i)
    sum += std::abs(10 * std::log10(powers[i] / powers[i - 1] * powers[i - 2] / powers[i - 1]));
  return sum / static_cast<double>(powers.size() - 2);
}

}  // namespace

SteadyNoise::SteadyNoise(std::size_t bands, double rate_hz, double full_scale_db_spl)
    : most_silent_(std::pow(10, (kSilenceDbSpl - full_scale_db_spl) / 10)),
      block_frames_(static_cast<std::size_t>(std::max(1.0, std::round(kSteadyBlockS * rate_hz)))),
      sums_(bands),
      noise_(bands),
      history_(bands) {}

bool SteadyNoise::add(std::span<const float> amplitudes) {
  // A parabolic window with a sum of 1 keeps the beating of a voice's F0 out of the blocks.
  const auto frames = static_cast<double>(block_frames_);
  const auto place = static_cast<double>(++into_block_);
  const double weight = 6 * place * (frames + 1 - place) / (frames * (frames + 1) * (frames + 2));
  for (std::size_t b = 0; b < sums_.size(); ++b) sums_[b] += weight * amplitudes[b] * amplitudes[b];
  if (into_block_ < block_frames_) return false;

  for (std::size_t b = 0; b < sums_.size(); ++b)
    push_newest(history_[b], sums_[b] + kLeastBlockPower);
  push_newest(totals_, std::accumulate(sums_.begin(), sums_.end(), 0.0));
  std::ranges::fill(sums_, 0);
  into_block_ = 0;
  ++blocks_;
  remembered_ = std::min(remembered_ + 1, kRememberedBlocks);
  return true;
}

bool SteadyNoise::is_heard() { return holds_noise(kShort) || holds_noise(kLong); }

bool SteadyNoise::follows_silence() {
  if (remembered_ <= kShort.blocks) return false;
  const double silence = std::ranges::min(std::span(totals_).first(remembered_));
  const double least = kLeastRise * (silence + kLeastNoisePower);
  if (silence > most_silent_ || newest_total() <= least) return false;
  if (!is_heard() || total() <= least) return false;
  remembered_ = 0;
  return true;
}

double SteadyNoise::total() const { return std::accumulate(noise_.begin(), noise_.end(), 0.0); }

bool SteadyNoise::holds_noise(const Stretch& stretch) {
  if (blocks_ < stretch.blocks) return false;
  const auto stretch_of = [&](std::size_t band) {
    return std::span(history_[band]).first(stretch.blocks);
  };
  const auto is_on = [&](std::size_t band) {
    return std::ranges::max(stretch_of(band)) > kLeastBlockPower;
  };
  double spread = 0, bands = 0;
  for (std::size_t b = 0; b < noise_.size(); ++b) {
    auto sorted = history_[b];
    std::ranges::sort(std::span(sorted).first(stretch.blocks));
    const auto quietest = std::span(sorted).first(stretch.kept);
    noise_[b] = mean_of_blocks(quietest);
    if (!is_on(b)) continue;
    spread += spread_db(quietest);
    ++bands;
    // Speech is past the limit after a few bands, which spares most of the logarithms.
    if (spread >= stretch.most_spread_db * static_cast<double>(noise_.size())) return false;
  }
  if (spread >= stretch.most_spread_db * bands) return false;
  double roughness = 0;
  for (std::size_t b = 0; b < noise_.size(); ++b) {
    if (is_on(b)) roughness += noise_[b] * roughness_db(stretch_of(b));
  }
  return roughness > kLeastRoughnessDb * total();
}

}  // namespace tonotope::dsp
