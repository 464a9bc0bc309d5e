#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "platform/file.hpp"

namespace tonotope {

/// Samples that are needed more than once. Beyond the first megabyte they go to a temporary file,
/// so memory does not grow with the length of a sound. Threads may read one at once.
class Spool {
 public:
  using Take = std::function<void(std::span<float>)>;

  std::size_t size() const { return in_file_ + held_.size(); }
  void append(std::span<const float> samples);
  /// Fills `into` with the samples from `first` on, which must all be there.
  void read(std::size_t first, std::span<float> into) const;
  /// Hands over a copy of all samples, `block` at a time; the last block may be shorter.
  void in_blocks(std::size_t block, const Take& take) const;
  /// 0 if there are no samples.
  double rms() const;

 private:
  platform::File file_;
  std::size_t in_file_ = 0;
  std::vector<float> held_;  ///< those after the file's
};

}  // namespace tonotope
