// Stands in front of the C library's allocator and mutexes, to count their uses.
#include "support/watch.hpp"

#include <dlfcn.h>
#include <pthread.h>

namespace {
thread_local std::size_t uses = 0;
}

std::size_t tonotope::test::allocations_and_locks() { return uses; }

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZER_ALLOCATES
#endif
#endif

extern "C" {

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || defined(SANITIZER_ALLOCATES)
void __sanitizer_malloc_hook(const volatile void* /*block*/, std::size_t /*size*/) {
  ++uses;
}  // NOLINT
#else
// NOLINTBEGIN: the C library's names
void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);
// NOLINTEND

void* malloc(std::size_t size) { return ++uses, __libc_malloc(size); }
void* calloc(std::size_t count, std::size_t size) { return ++uses, __libc_calloc(count, size); }
void* realloc(void* block, std::size_t size) { return ++uses, __libc_realloc(block, size); }
void* memalign(std::size_t to, std::size_t size) { return ++uses, __libc_memalign(to, size); }
void* aligned_alloc(std::size_t to, std::size_t size) { return memalign(to, size); }
int posix_memalign(void** block, std::size_t to, std::size_t size) {
  return (*block = memalign(to, size)) == nullptr ? 1 : 0;
}

int pthread_mutex_lock(pthread_mutex_t* mutex) {
  static int (*next)(pthread_mutex_t*) = nullptr;
  if (next == nullptr)
    next = reinterpret_cast<decltype(next)>(dlsym(RTLD_NEXT, "pthread_mutex_lock"));
  return ++uses, next(mutex);
}
#endif
}
