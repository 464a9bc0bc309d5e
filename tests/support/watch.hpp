#pragma once

#include <cstddef>

namespace tonotope::test {

/// How often this thread has allocated memory or locked a mutex, in any library.
std::size_t allocations_and_locks();

}  // namespace tonotope::test
