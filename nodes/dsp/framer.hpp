#pragma once

#include <algorithm>
#include <cstddef>
#include <tonotope/buffer.hpp>

namespace tonotope::dsp {

/// Keeps the recent past of a signal in one piece, in front of each new stretch of it.
class History {
 public:
  /// `past` frames of `width` floats are kept; they start as silence.
  explicit History(std::size_t past, std::size_t width = 1)
      : buffer_((past + std::max(past, kLeastRoom / width + 1)) * width),
        past_(past * width),
        width_(width),
        fill_(past_) {}

  /// Calls `visit(x, done, count)` for the input in pieces: `count` new frames at x, with the past
  /// before x, after `done` frames of this input.
  template <class Visit>
  void push(const float* in, std::size_t frames, Visit&& visit) {
    for (std::size_t done = 0; done < frames;) {
      if (fill_ == buffer_.size()) {
        std::copy(buffer_.end() - past_, buffer_.end(), buffer_.begin());
        fill_ = past_;
      }
      const std::size_t count = std::min(frames - done, (buffer_.size() - fill_) / width_);
      std::copy_n(in + done * width_, count * width_, &buffer_[fill_]);
      visit(static_cast<const float*>(&buffer_[fill_]), done, count);
      fill_ += count * width_;
      done += count;
    }
  }

 private:
  static constexpr std::size_t kLeastRoom = 2048;

  Buffer buffer_;
  std::size_t past_, width_, fill_;
};

/// Cuts a signal into overlapping windows.
class Framer {
 public:
  /// The first window ends with the frame `first_due`, as in `Output`.
  Framer(std::size_t size, std::size_t hop, std::size_t first_due, std::size_t width = 1)
      : history_(size, width),
        floats_(size * width),
        hop_(hop),
        width_(width),
        until_(first_due + 1) {}

  /// Calls `visit(window, index, newest)` for each window that this input completes: the index-th
  /// of this call, which ends with the input's frame `newest`.
  template <class Visit>
  void push(const float* in, std::size_t frames, Visit&& visit) {
    std::size_t index = 0;
    history_.push(in, frames, [&](const float* x, std::size_t done, std::size_t count) {
      for (; until_ <= count; until_ += hop_) {
        visit(x + until_ * width_ - floats_, index++, done + until_ - 1);
      }
      until_ -= count;
    });
  }

 private:
  History history_;
  std::size_t floats_, hop_, width_, until_;
};

}  // namespace tonotope::dsp
