#include "pipeline/conditions/spool.hpp"

#include <algorithm>
#include <cmath>

#include "files/common/energy.hpp"
#include "files/common/file_access.hpp"
#include "files/common/reader.hpp"

namespace tonotope {
namespace {

constexpr std::size_t kMostHeldSamples = std::size_t{1} << 18;
constexpr const char* kSpoolName = "a temporary file (see TMPDIR)";

}  // namespace

void Spool::append(std::span<const float> samples) {
  held_.insert(held_.end(), samples.begin(), samples.end());
  if (held_.size() < kMostHeldSamples) return;
  if (!file_) file_ = scratch_file();
  write_all(file_, {reinterpret_cast<const char*>(held_.data()), held_.size() * sizeof(float)},
            kSpoolName);
  in_file_ += held_.size();
  held_.clear();
}

void Spool::read(std::size_t first, std::span<float> into) const {
  const std::size_t from_file = std::min(into.size(), in_file_ - std::min(first, in_file_));
  std::span bytes(reinterpret_cast<char*>(into.data()), from_file * sizeof(float));
  auto offset = static_cast<std::int64_t>(first * sizeof(float));
  while (!bytes.empty()) {
    const std::int64_t count = file_.read_at(offset, bytes);
    if (count <= 0) fail_system(kSpoolName, "read it");
    offset += count;
    bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
  const std::span rest = into.subspan(from_file);
  if (!rest.empty()) std::copy_n(&held_[first + from_file - in_file_], rest.size(), rest.begin());
}

void Spool::in_blocks(std::size_t block, const Take& take) const {
  std::vector<float> samples;
  for (std::size_t first = 0; first < size(); first += block) {
    samples.resize(std::min(block, size() - first));
    read(first, samples);
    take(samples);
  }
}

double Spool::rms() const {
  double energy = 0;
  in_blocks(Reader::kWholeBlock,
            [&](std::span<float> samples) { energy = with_energy_of(samples, energy); });
  return size() == 0 ? 0 : std::sqrt(energy / static_cast<double>(size()));
}

}  // namespace tonotope
