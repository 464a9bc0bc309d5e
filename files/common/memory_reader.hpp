#pragma once

#include <algorithm>
#include <utility>

#include "files/common/reader.hpp"

namespace tonotope {

/// Reads frames that are in memory already. They must outlive it.
class MemoryReader : public Reader {
 public:
  MemoryReader(std::string name, Stream stream, std::span<const float> values)
      : Reader(std::move(name)), unread_(values) {
    stream_ = std::move(stream);
    announced_ = values.size() / stream_.floats();
  }

  std::span<const float> read(std::size_t frames) override {
    frames = std::min(frames, unread_.size() / stream_.floats());
    const std::span block = unread_.first(frames * stream_.floats());
    unread_ = unread_.subspan(block.size());
    frames_read_ += static_cast<std::int64_t>(frames);
    return block;
  }

 private:
  std::span<const float> unread_;
};

}  // namespace tonotope
