#include "live/player.hpp"

#include <algorithm>
#include <cmath>
#include <tonotope/kit/units.hpp>

namespace tonotope {

Player::Player(std::unique_ptr<Voice> first, const Stream& input, double ceiling)
    : owned_(std::move(first)),
      playing_(owned_.get()),
      wanted_(owned_.get()),
      channels_(input.width()),
      warm_frames_(0.1 * input.rate_hz()),
      fade_frames_(0.04 * input.rate_hz()),
      ceiling_(static_cast<float>(ceiling)),
      release_(static_cast<float>(from_db(-100 / input.rate_hz()))),
      clean_(Voice::kMostFrames * channels_),
      other_(2 * Voice::kMostFrames) {}

void Player::process(std::span<const float> in, std::span<float> stereo) noexcept {
  try {
    for (std::size_t done = 0; 2 * done < stereo.size() && !failed_; done += Voice::kMostFrames) {
      const std::size_t count = std::min(Voice::kMostFrames, stereo.size() / 2 - done);
      process_piece(in.subspan(done * channels_, count * channels_),
                    stereo.subspan(2 * done, 2 * count));
    }
  } catch (...) {
    failure_ = std::current_exception();
    failed_ = true;
  }
  if (failed_) std::ranges::fill(stereo, 0.0F);
}

void Player::process_piece(std::span<const float> in, std::span<float> stereo) {
  const std::span<float> clean(clean_.data(), in.size());
  double energy = 0;
  std::ranges::transform(in, clean.begin(), [](float x) { return std::isfinite(x) ? x : 0; });
  for (const double x : clean) energy += x * x;
  energy_ += energy;
  samples_ += static_cast<double>(in.size());
  Voice *playing = playing_, *wanted = wanted_;
  playing->play(clean, stereo, true);
  if (wanted != playing) fade(*wanted, clean, stereo);
  limit(stereo);
}

void Player::fade(Voice& next, std::span<const float> in, std::span<float> stereo) {
  next.play(in, std::span(other_).first(stereo.size()), false);
  const double start = warm_frames_ + static_cast<double>(next.delay_frames());
  for (std::size_t i = 0; i < stereo.size(); i += 2, swapped_frames_ += 1) {
    const double part = std::clamp((swapped_frames_ - start) / fade_frames_, 0.0, 1.0);
    const auto share = static_cast<float>(part * part * (3 - 2 * part));
    for (const std::size_t at : {i, i + 1}) stereo[at] = std::lerp(stereo[at], other_[at], share);
  }
  if (swapped_frames_ < start + fade_frames_) return;
  swapped_frames_ = 0;
  playing_ = &next;
}

/// With no look-ahead, so it adds no delay, and below the ceiling it changes no bit.
void Player::limit(std::span<float> stereo) {
  for (std::size_t i = 0; i < stereo.size(); i += 2) {
    const std::span frame = stereo.subspan(i, 2);
    for (float& x : frame) x = std::isfinite(x) ? x : 0;
    peak_ = std::max({std::abs(frame[0]), std::abs(frame[1]), release_ * peak_, ceiling_});
    if (peak_ == ceiling_) continue;
    for (float& x : frame) x = std::clamp(x * (ceiling_ / peak_), -ceiling_, ceiling_);
    limited_.store(true, std::memory_order_relaxed);
  }
}

bool Player::settle() {
  if (failed_) std::rethrow_exception(failure_);
  if (owned_next_ && playing_ == owned_next_.get()) owned_ = std::move(owned_next_);
  return !owned_next_;
}

void Player::swap_to(std::unique_ptr<Voice> voice) {
  if (!settle()) throw std::logic_error("a swap is under way");
  owned_next_ = std::move(voice);
  wanted_ = owned_next_.get();
}

double Player::take_input_rms() {
  const double energy = energy_.exchange(0), samples = samples_.exchange(0);
  return samples > 0 ? std::sqrt(energy / samples) : 0;
}

}  // namespace tonotope
