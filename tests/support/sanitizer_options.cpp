// The sanitizers of GCC 12 and Clang 14 guess where a plugin's thread-local variables lie. The
// guess is wrong when these start 16 bytes into a page, and the sanitizer then crashes
// (github.com/google/sanitizers/issues/1409). Leaks are still found without the guess.

namespace {
constexpr const char* no_guess = "intercept_tls_get_addr=0";
}

// NOLINTBEGIN: the sanitizers' names
extern "C" __attribute__((visibility("default"))) const char* __asan_default_options() {
  return no_guess;
}
extern "C" __attribute__((visibility("default"))) const char* __tsan_default_options() {
  return no_guess;
}
// NOLINTEND
