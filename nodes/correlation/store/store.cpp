#include "correlation/store/store.hpp"

#include <cmath>
#include <stdexcept>

#include "dsp/kernels/correlate.hpp"

namespace tonotope {
namespace {

constexpr std::int64_t kSincTaps = dsp::SincInterpolator::kTaps;
constexpr std::int64_t kSincBefore = dsp::SincInterpolator::kReach - 1;

/// A time as a sample and the fraction past it. Rounding error does not make it fractional.
std::pair<std::int64_t, double> sample_and_fraction(double time) {
  constexpr double kRounding = 1e-9;
  const double sample = std::floor(time + kRounding);
  return {static_cast<std::int64_t>(sample), time - sample < kRounding ? 0 : time - sample};
}

}  // namespace

Store::Store(std::size_t channels, std::size_t history)
    : history_(static_cast<std::int64_t>(history)),
      first_(-history_),
      points_(claimed_vector<double>(history + 1)),
      weights_(claimed_vector<double>(history + 1)) {
  claim_memory(channels * (2 * history + 1) * sizeof(double));
  channels_.assign(channels, std::vector<double>(2 * history + 1));
}

void Store::push(const float* frames, std::size_t count) {
  const std::size_t width = channels_.size(), size = channels_.front().size();
  for (std::size_t done = 0; done < count;) {
    if (end_ - first_ == std::ssize(channels_.front())) {
      for (auto& channel : channels_)
        std::copy(channel.end() - history_, channel.end(), channel.begin());
      first_ = end_ - history_;
    }
    const auto fill = static_cast<std::size_t>(end_ - first_);
    const std::size_t taken = std::min(count - done, size - fill);
    for (std::size_t c = 0; c < width; ++c) {
      for (std::size_t n = 0; n < taken; ++n)
        channels_[c][fill + n] = frames[(done + n) * width + c];
    }
    done += taken;
    end_ += static_cast<std::int64_t>(taken);
  }
}

const double* Store::samples(std::size_t channel, std::int64_t first, std::size_t count) const {
  if (!keeps(first) || first + static_cast<std::int64_t>(count) > end_) {
    throw std::out_of_range("a correlation needs sound that is not in the store");
  }
  return channels_.at(channel).data() + (first - first_);
}

void Store::interpolate(std::size_t channel, double first, double step,
                        std::span<double> out) const {
  const auto [start, offset] = sample_and_fraction(first);
  if (step == 1 && offset == 0) {
    std::copy_n(samples(channel, start, out.size()), out.size(), out.begin());
  } else if (step == 1) {
    const double* x = samples(channel, start - kSincBefore, out.size() + kSincTaps - 1);
    dsp::slide(sinc_.kernel(offset).data(), kSincTaps, x, out.size(), out.data());
  } else {
    for (std::size_t i = 0; i < out.size(); ++i) {
      const auto [sample, fraction] = sample_and_fraction(offset + step * static_cast<double>(i));
      out[i] = dsp::dot(sinc_.kernel(fraction).data(),
                        samples(channel, start + sample - kSincBefore, kSincTaps), kSincTaps);
    }
  }
}

double Store::r(std::size_t a, std::size_t b, Window window, double lag) {
  // Whole samples need no interpolation, and so no copy.
  const auto is_whole = [](double x) { return x == std::floor(x); };
  if (window.length > 0 && is_whole(window.length) && is_whole(window.t) && is_whole(lag)) {
    const auto first = static_cast<std::int64_t>(window.t) + 1;
    const auto count = static_cast<std::size_t>(window.length);
    return dsp::dot(samples(a, first, count),
                    samples(b, first + static_cast<std::int64_t>(lag), count), count);
  }
  double value = 0;
  slice(a, b, window, lag, {&value, 1});
  return value;
}

void Store::slice(std::size_t a, std::size_t b, Window window, double first_lag,
                  std::span<double> out) {
  if (!(window.length > 0 && window.length + kSincTaps <= static_cast<double>(history_))) {
    throw std::out_of_range("a correlation's window is longer than the store");
  }
  // A fractional window is summed over evenly spaced points, each in the middle of its share.
  const double count = std::ceil(window.length), step = window.length / count,
               first = window.t + (1 + step) / 2;
  const std::span<double> points(points_.data(), static_cast<std::size_t>(count));
  interpolate(a, first, step, points);
  const auto [start, offset] = sample_and_fraction(first + first_lag);
  if (step == 1 && offset == 0) {
    return dsp::slide(points.data(), points.size(),
                      samples(b, start, points.size() + out.size() - 1), out.size(), out.data());
  }
  // Spreading a's points over b's samples interpolates b once for all lags.
  const std::size_t width = points.size() + kSincTaps;
  std::fill_n(weights_.begin(), width, 0.0);
  dsp::SincInterpolator::Kernel kernel = sinc_.kernel(offset);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto [sample, fraction] = sample_and_fraction(offset + step * static_cast<double>(i));
    if (step != 1) kernel = sinc_.kernel(fraction);
    const double weight = step * points[i];
    for (std::size_t k = 0; k < kernel.size(); ++k)
      weights_[static_cast<std::size_t>(sample) + k] += weight * kernel[k];
  }
  dsp::slide(weights_.data(), width, samples(b, start - kSincBefore, width + out.size() - 1),
             out.size(), out.data());
}

}  // namespace tonotope
