// Prints the FFT floor: the CPU seconds that a window and FFTW alone need for one second of ACE,
// which is 1000 real transforms of 128 points. Costs in floors carry over between machines.
#include <fftw3.h>

#include <cstdio>
#include <ctime>
#include <tonotope/buffer.hpp>
#include <tonotope/kit/units.hpp>

namespace {

constexpr int kSize = 128, kHop = 16, kBatch = 32, kBinsApart = 66, kSeconds = 100;

#if defined(__x86_64__)
__attribute__((target_clones("avx2", "default")))
#endif
void cut_frames(const float* __restrict sound, const float* __restrict window, float* __restrict frames) {
  for (int frame = 0; frame < kBatch; ++frame) {
    for (int i = 0; i < kSize; ++i) frames[frame * kSize + i] = sound[frame * kHop + i] * window[i];
  }
}

}  // namespace

int main() {
  using tonotope::Buffer;
  Buffer sound(16000 * kSeconds + kSize), window(kSize), frames(kSize * kBatch),
      bins(2 * kBinsApart * kBatch);
  for (std::size_t n = 0; n < sound.size(); ++n)
    sound[n] = static_cast<float>(n * n % 1009) / 1009 - 0.5F;
  for (int i = 0; i < kSize; ++i)
    window[i] = static_cast<float>(std::pow(std::sin(tonotope::kPi * i / kSize), 2));
  fftwf_plan plan = fftwf_plan_many_dft_r2c(1, &kSize, kBatch, frames.data(), nullptr, 1, kSize,
                                            reinterpret_cast<fftwf_complex*>(bins.data()), nullptr,
                                            1, kBinsApart, FFTW_ESTIMATE);
  double least_s = 1e9;
  for (int run = 0; run < 5; ++run) {
    const std::clock_t start = std::clock();
    for (std::size_t at = 0; at + kBatch * kHop + kSize <= sound.size(); at += kBatch * kHop) {
      cut_frames(&sound[at], window.data(), frames.data());
      fftwf_execute(plan);
    }
    least_s = std::min(least_s, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  fftwf_destroy_plan(plan);
  std::printf("%g\n", least_s / kSeconds);
}
