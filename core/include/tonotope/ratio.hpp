#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <stdexcept>

namespace tonotope {

/// An exact rate, or the ratio of two. 16000/18 is no float, and rounding it would drift.
class Ratio {
 public:
  constexpr Ratio(std::int64_t num = 0, std::int64_t den = 1) {
    if (num < 0 || den <= 0) throw std::invalid_argument("a rate must be positive");
    const std::int64_t common = std::gcd(num, den);
    num_ = num / common;
    den_ = den / common;
  }

  /// The simplest fraction within a part in 1e9 of a typed number, by continued fractions.
  static Ratio nearest(double value) {
    constexpr double kLeast = 1e-6, kMost = 1e9, kTolerance = 1e-9;
    if (!(value >= kLeast && value <= kMost)) throw std::invalid_argument("a rate is out of range");
    std::int64_t num = 1, den = 0, older_num = 0, older_den = 1;
    for (double rest = value;; rest = 1 / (rest - std::floor(rest))) {
      const auto whole = static_cast<std::int64_t>(rest);
      older_num += whole * num;
      older_den += whole * den;
      std::swap(num, older_num);
      std::swap(den, older_den);
      if (std::abs(Ratio(num, den).value() - value) <= kTolerance * value) return {num, den};
    }
  }

  constexpr std::int64_t num() const { return num_; }
  constexpr std::int64_t den() const { return den_; }
  constexpr double value() const { return static_cast<double>(num_) / static_cast<double>(den_); }

  friend constexpr bool operator==(Ratio, Ratio) = default;
  friend Ratio operator*(Ratio a, Ratio b) {
    const Ratio left(a.num_, b.den_), right(b.num_, a.den_);
    std::int64_t num = 0, den = 0;
    if (__builtin_mul_overflow(left.num_, right.num_, &num) ||
        __builtin_mul_overflow(left.den_, right.den_, &den)) {
      throw std::overflow_error("two rates have no ratio that can be kept exactly; round them");
    }
    return {num, den};
  }
  friend Ratio operator/(Ratio a, Ratio b) { return a * Ratio(b.den_, b.num_); }

 private:
  std::int64_t num_;
  std::int64_t den_;
};

/// The exact map n -> floor(offset + n * step), from the frames of one stream to those of another.
class Grid {
 public:
  Grid() = default;
  Grid(Ratio step, double offset) : num_(step.num()), den_(step.den()) {
    // An offset is a sum of delays, and may fall just short of a whole frame through rounding.
    constexpr double kRoundingMargin = 1e-7;
    const auto den = static_cast<double>(den_);
    offset_ = static_cast<Wide>(std::floor((offset + kRoundingMargin) * den));
  }

  std::int64_t operator()(std::int64_t n) const {
    return floor_over(Wide{n} * num_ + offset_, den_);
  }

  /// How many n, from 0, map to less than `end`.
  std::int64_t count_below(std::int64_t end) const {
    const Wide room = Wide{end} * den_ - offset_;
    return room <= 0 ? 0 : floor_over(room - 1, num_) + 1;
  }

  /// The offset, rounded down to a multiple of 1 / the step's denominator, which gives the same
  /// map.
  double offset() const { return static_cast<double>(offset_) / static_cast<double>(den_); }
  bool is_shift() const { return num_ == den_; }

  /// Calls `visit((*this)(n))` for `count` values of n from `first`, without dividing for each.
  template <class Visit>
  void walk(std::int64_t first, std::size_t count, Visit&& visit) const {
    std::int64_t index = (*this)(first);
    auto rest = static_cast<std::int64_t>(Wide{first} * num_ + offset_ - Wide{index} * den_);
    // Where many n share an index, one division for all of them costs less than a test for each.
    constexpr std::int64_t kLongRun = 16;
    if (num_ > 0 && num_ <= den_ / kLongRun) {
      for (; count > 0; ++index) {
        const std::int64_t room = den_ - 1 - rest;
        const std::size_t run = std::min(count, static_cast<std::size_t>(room / num_) + 1);
        for (std::size_t i = 0; i < run; ++i) visit(index);
        count -= run;
        rest = num_ - 1 - room % num_;
      }
      return;
    }
    const std::int64_t whole = num_ / den_, part = num_ % den_, short_of = den_ - part;
    for (std::size_t i = 0; i < count; ++i) {
      visit(index);
      const bool carry = rest >= short_of;
      index += whole + (carry ? 1 : 0);
      rest += carry ? -short_of : part;
    }
  }

 private:
  __extension__ using Wide = __int128;

  static std::int64_t floor_over(Wide a, std::int64_t b) {
    const auto narrow = static_cast<std::int64_t>(a);
    if (b == 1) return narrow;
    if (a == narrow && a >= 0) return narrow / b;
    return static_cast<std::int64_t>(a >= 0 ? a / b : -((b - 1 - a) / b));
  }

  std::int64_t num_ = 1;
  std::int64_t den_ = 1;
  Wide offset_ = 0;
};

}  // namespace tonotope
