#pragma once

#include <cstddef>

namespace tonotope::dsp {

/// The sum of a[i] b[i]. It touches nothing past their ends.
double dot(const double* a, const double* b, std::size_t count);

/// out[i] = sum over j of taps[j] x[i + j]. It touches nothing past their ends.
void slide(const double* taps, std::size_t tap_count, const double* x, std::size_t count,
           double* out);

/// Lags that `centred_products` computes together.
inline constexpr std::size_t kLagGroup = 64;

/// For each lag, the sum over j < count of x[j - ceil(lag / 2)] x[j + floor(lag / 2)]. So every
/// lag describes the same instant. `lags` is a multiple of kLagGroup; `reversed[i]` is x[-i].
void centred_products(const float* x, const float* reversed, std::size_t count, std::size_t lags,
                      float* out);

}  // namespace tonotope::dsp
