#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <utility>
#include <vector>

namespace tonotope {

using GivenArray =
    nanobind::ndarray<const float, nanobind::ndim<2>, nanobind::c_contig, nanobind::device::cpu>;
using Array = nanobind::ndarray<nanobind::numpy, float, nanobind::ndim<2>>;

/// Hands the values to NumPy without a copy.
inline Array array_of(std::vector<float> values, std::size_t floats) {
  values.reserve(1);
  auto* kept = new std::vector<float>(std::move(values));
  const nanobind::capsule owner(
      kept, [](void* vector) noexcept { delete static_cast<std::vector<float>*>(vector); });
  return {kept->data(), {kept->size() / floats, floats}, owner};
}

}  // namespace tonotope
