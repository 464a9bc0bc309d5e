#include "correlation/controllers/period_search.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include "dsp/kernels/correlate.hpp"

namespace tonotope {

PeriodSearch::PeriodSearch(std::size_t window, double shortest, double longest)
    : window_(window),
      least_(static_cast<std::size_t>(shortest)),
      most_(static_cast<std::size_t>(std::ceil(longest))),
      shortest_(shortest),
      longest_(longest),
      combiner_(window + most_ + 1),
      table_(claimed_vector<double>((most_ + 1) * (most_ + 1))),
      signal_(window + most_ + 1),
      slice_(2 * most_ + 1),
      energies_(2 * most_ + 1) {
  left_.fill(std::vector<double>(window));
}

std::size_t PeriodSearch::reach() const { return window_ / 2 + 3 * most_ / 2 + Store::kReach + 4; }

bool PeriodSearch::look_at(Store& store, double centre) {
  store_ = &store;
  centre_ = centre;
  // The variance, since a constant cancels at any period.
  const double* x =
      store.samples(0, std::llround(centre) - static_cast<std::int64_t>(window_ / 2), window_);
  const double power = dsp::dot(x, x, window_), sum = std::accumulate(x, x + window_, 0.0);
  energy_ = power - sum * sum / static_cast<double>(window_);
  return energy_ > 1e-9 * power;
}

double PeriodSearch::residual(Periods periods, std::span<double> left) {
  const double first = centre_ - static_cast<double>(window_ - 1) / 2;
  if (periods.second > 0) {
    combiner_.render(*store_, cancelling(periods.first, periods.second), first, 1, left);
  } else {
    combiner_.render(*store_, cancelling(periods.first), first, 1, left);
  }
  return dsp::dot(left.data(), left.data(), window_) / ((periods.second > 0 ? 4 : 2) * energy_);
}

double PeriodSearch::best_whole_period(double cancelled) {
  const double first = centre_ - static_cast<double>((window_ + most_ / 2) >> 1);
  if (cancelled > 0) {
    combiner_.render(*store_, cancelling(cancelled), first, 1, signal_);
  } else {
    store_->interpolate(0, first, 1, signal_);
  }
  const double* y = signal_.data();
  dsp::slide(y, window_, y, most_ + 1, slice_.data());
  std::size_t best = least_;
  double least = std::numeric_limits<double>::infinity(), later = slice_[0];
  for (std::size_t lag = 1; lag <= most_; ++lag) {
    later += y[lag + window_ - 1] * y[lag + window_ - 1] - y[lag - 1] * y[lag - 1];
    const double difference = slice_[0] + later - 2 * slice_[lag];
    if (lag < least_ || difference >= least) continue;
    least = difference;
    best = lag;
  }
  return static_cast<double>(best);
}

void PeriodSearch::refine(Periods& periods, int steps) {
  // Gauss-Newton, with slopes from a small step in each period.
  constexpr double kNudge = 1e-3, kMostStep = 0.5;
  auto& [left, by_first, by_second] = left_;
  const auto product = [this](const auto& a, const auto& b) {
    return dsp::dot(a.data(), b.data(), window_);
  };
  const auto slope = [this](Periods nudged, std::vector<double>& out) {
    residual(nudged, out);
    for (std::size_t j = 0; j < window_; ++j) out[j] = (out[j] - left_[0][j]) / kNudge;
  };
  const auto move = [&](double& period, double by) {
    if (std::isfinite(by))
      period = std::clamp(period - std::clamp(by, -kMostStep, kMostStep), shortest_, longest_);
  };
  for (int step = 0; step < steps; ++step) {
    residual(periods, left);
    slope({periods.first + kNudge, periods.second}, by_first);
    const double aa = product(by_first, by_first), a = product(by_first, left);
    if (periods.second == 0) {
      move(periods.first, a / aa);
      continue;
    }
    slope({periods.first, periods.second + kNudge}, by_second);
    const double bb = product(by_second, by_second), ab = product(by_first, by_second),
                 b = product(by_second, left);
    move(periods.first, (bb * a - ab * b) / (aa * bb - ab * ab));
    move(periods.second, (aa * b - ab * a) / (aa * bb - ab * ab));
  }
  periods.residual = residual(periods, left);
}

PeriodSearch::Periods PeriodSearch::settled(Periods periods) {
  refine(periods);
  const double allowed = 2 * periods.residual + 0.001;
  for (double* period : {&periods.first, &periods.second}) {
    const double found = *period;
    for (auto parts = static_cast<int>(found / shortest_ + 0.01); parts >= 1; --parts) {
      *period = found / parts;
      if (parts == 1 || residual(periods, left_[0]) < allowed) break;
    }
  }
  refine(periods);
  return periods;
}

PeriodSearch::Periods PeriodSearch::one() { return settled({best_whole_period(0)}); }

PeriodSearch::Periods PeriodSearch::two_in_turn() {
  Periods periods{0, one().first};
  for (int turn = 0; turn < 5; ++turn) {
    periods = {periods.second, best_whole_period(periods.second)};
    refine(periods, 1);
  }
  return settled(periods);
}

PeriodSearch::Periods PeriodSearch::two_jointly() {
  // table_ holds r(t + u, lag), each row from the one before. dd(A, B) is ten such terms.
  const std::size_t row = most_ + 1;
  const double* x =
      store_->samples(0, std::llround(centre_) - static_cast<std::int64_t>((window_ + most_) / 2),
                      window_ + 2 * most_ + 1);
  dsp::slide(x, window_, x, slice_.size(), slice_.data());
  std::copy_n(slice_.begin(), row, table_.begin());
  for (std::size_t u = 0; u < most_; ++u) {
    const double gained = x[u + window_], lost = x[u];
    for (std::size_t lag = 0; lag < row; ++lag) {
      table_[(u + 1) * row + lag] =
          table_[u * row + lag] + gained * x[u + window_ + lag] - lost * x[u + lag];
    }
  }
  energies_[0] = slice_[0];
  for (std::size_t u = 0; u < 2 * most_; ++u)
    energies_[u + 1] = energies_[u] + x[u + window_] * x[u + window_] - x[u] * x[u];
  Periods best{static_cast<double>(least_), static_cast<double>(least_),
               std::numeric_limits<double>::infinity()};
  for (std::size_t a = least_; a <= most_; ++a) {
    const double* from_a = &table_[a * row];
    for (std::size_t b = a; b <= most_; ++b) {
      const double products =
          slice_[a + b] - slice_[a] - slice_[b] + from_a[b - a] - from_a[b] - table_[b * row + a];
      const double left = energies_[a] + energies_[b] + energies_[a + b] + 2 * products;
      if (left < best.residual) best = {static_cast<double>(a), static_cast<double>(b), left};
    }
  }
  return settled(best);
}

}  // namespace tonotope
