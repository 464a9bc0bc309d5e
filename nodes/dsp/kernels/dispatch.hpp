#pragma once

#include <cstdlib>
#include <string_view>

namespace tonotope::dsp {

enum class Simd { kPlain, kSse4, kAvx2 };

/// The best instruction set of this processor, unless TONOTOPE_SIMD asks for "sse4" or "scalar".
///
/// Highway's own choice lies in its run-time library, which times the processor when it is loaded
/// and so would add a third to our start-up.
inline Simd best_simd() {
#if defined(__x86_64__)
  const char* variable = std::getenv("TONOTOPE_SIMD");
  const std::string_view most = variable != nullptr ? variable : "";
  __builtin_cpu_init();
  const bool sse4 = __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") &&
                    __builtin_cpu_supports("aes");
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi2");
  if (sse4 && most != "scalar") return avx2 && most != "sse4" ? Simd::kAvx2 : Simd::kSse4;
#endif
  return Simd::kPlain;
}

inline const Simd kSimd = best_simd();

template <class Kernel>
Kernel choose_kernel(Kernel plain, Kernel sse4, Kernel avx2) {
  if (kSimd == Simd::kAvx2 && avx2 != nullptr) return avx2;
  return kSimd != Simd::kPlain && sse4 != nullptr ? sse4 : plain;
}

}  // namespace tonotope::dsp

/// The kernel `name`, as Highway compiled it for this processor.
#define TONOTOPE_DISPATCH(name)                        \
  choose_kernel<decltype(&HWY_STATIC_DISPATCH(name))>( \
      &HWY_STATIC_DISPATCH(name), HWY_CHOOSE_SSE4(name), HWY_CHOOSE_AVX2(name))
