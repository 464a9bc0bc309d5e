#pragma once

#include <tonotope/plugin.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <new>

namespace tonotope {

/// Floats that start as zeros, aligned for vectors and FFTs, with TT_SLACK more past their end.
class Buffer {
 public:
  explicit Buffer(std::size_t size = 0)
      : data_(static_cast<float*>(::operator new((size + TT_SLACK) * sizeof(float), kAlignment))),
        size_(size) {
    std::fill_n(data(), size + TT_SLACK, 0.0F);
  }

  /// From any container of numbers.
  template <class Numbers>
  static Buffer of(const Numbers& numbers) {
    Buffer buffer(numbers.size());
    std::transform(numbers.begin(), numbers.end(), buffer.begin(),
                   [](auto number) { return static_cast<float>(number); });
    return buffer;
  }

  std::size_t size() const { return size_; }
  float* data() { return data_.get(); }
  const float* data() const { return data_.get(); }
  float& operator[](std::size_t i) { return data()[i]; }
  const float& operator[](std::size_t i) const { return data()[i]; }
  float* begin() { return data(); }
  float* end() { return data() + size_; }
  const float* begin() const { return data(); }
  const float* end() const { return data() + size_; }

 private:
  static constexpr std::align_val_t kAlignment{64};
  struct Free {
    void operator()(float* data) const { ::operator delete(data, kAlignment); }
  };

  std::unique_ptr<float, Free> data_;
  std::size_t size_;
};

}  // namespace tonotope
