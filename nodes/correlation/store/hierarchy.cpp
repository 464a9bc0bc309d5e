#include "correlation/store/hierarchy.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace tonotope {

Hierarchy::Hierarchy(Lags lags, std::int64_t longest_window) : lags_(lags), scratch_(lags.count) {
  while (((kKept - 4) * kUnit << (levels_ - 1)) < longest_window) ++levels_;
  sums_ = claimed_vector<double>(levels_ * kKept * lags.count);
}

std::span<double> Hierarchy::block(std::size_t level, std::int64_t index) {
  return std::span(sums_).subspan(
      (level * kKept + static_cast<std::size_t>(index % kKept)) * lags_.count, lags_.count);
}

bool Hierarchy::has(std::size_t level, std::int64_t index) const {
  return index < units_ >> level && index >= (units_ >> level) - kKept;
}

void Hierarchy::update(Store& store) {
  const std::int64_t ahead =
      std::max<std::int64_t>(0, lags_.first + static_cast<std::int64_t>(lags_.count) - 1);
  for (; (units_ + 1) * kUnit + ahead <= store.end(); ++units_) {
    store.slice(lags_.a, lags_.b, {static_cast<double>(units_ * kUnit - 1), kUnit},
                static_cast<double>(lags_.first), block(0, units_));
    std::int64_t index = units_;
    for (std::size_t level = 0; index % 2 == 1 && level + 1 < levels_; ++level, index /= 2) {
      std::ranges::transform(block(level, index - 1), block(level, index),
                             block(level + 1, index / 2).begin(), std::plus{});
    }
  }
}

std::int64_t Hierarchy::snapped(std::int64_t sample) const {
  for (std::size_t level = 0; level < levels_; ++level) {
    const std::int64_t size = kUnit << level, index = (sample + size / 2) / size;
    if (index >= (units_ >> level) - kKept) return std::min(index << level, units_);
  }
  return ((units_ >> (levels_ - 1)) - kKept) << (levels_ - 1);
}

void Hierarchy::add_from_store(Store& store, Span span, std::span<double> out) {
  if (span.to <= span.from) return;
  store.slice(lags_.a, lags_.b,
              {static_cast<double>(span.from - 1), static_cast<double>(span.to - span.from)},
              static_cast<double>(lags_.first), scratch_);
  std::ranges::transform(out, scratch_, out.begin(), std::plus{});
}

Hierarchy::Span Hierarchy::slice(Store& store, Span wanted, std::span<double> out) {
  std::ranges::fill(out, 0.0);
  const auto is_kept = [&](std::int64_t sample) {
    return store.keeps(sample + std::min<std::int64_t>(lags_.first, 0));
  };
  Span span{std::max<std::int64_t>(wanted.from, 0), std::max<std::int64_t>(wanted.to, 0)};
  if (!is_kept(span.from)) span.from = snapped(span.from) * kUnit;
  if (!is_kept(span.to - kUnit)) span.to = snapped(span.to) * kUnit;
  // From the start on, take the largest block that fits; where none does, sum the sound itself.
  for (std::int64_t at = span.from; at < span.to;) {
    std::size_t level = levels_;
    const auto fits = [&](std::int64_t size) {
      return at % size == 0 && at + size <= span.to && has(level, at / size);
    };
    while (level-- > 0 && !fits(kUnit << level)) {
    }
    if (level < levels_) {
      std::ranges::transform(out, block(level, at / (kUnit << level)), out.begin(), std::plus{});
      at += kUnit << level;
    } else if (is_kept(at)) {
      const std::int64_t next = std::min(span.to, (at / kUnit + 1) * kUnit);
      add_from_store(store, {std::exchange(at, next), next}, out);
    } else {
      span.to = at;
    }
  }
  span.to = std::max(span.from, span.to);
  return {wanted.from < 0 ? wanted.from : span.from, wanted.to < 0 ? wanted.to : span.to};
}

}  // namespace tonotope
