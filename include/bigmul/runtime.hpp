// Process-wide state: the kernel set, threads and cached memory. Any thread may call these at any
// time.
#pragma once

#include <bigmul/api.h>

#include <string_view>

namespace bigmul {

// The library's version, as "major.minor.patch".
BIGMUL_API std::string_view version() noexcept;

// The kernel set in use: "portable", "avx2", "avx512f", "avx512" or "neon", and a later release may
// have more. It is the best that the CPU has, unless the environment variable BIGMUL_KERNEL names
// another. If that names a set that does not exist or that the CPU lacks, this and all arithmetic
// that needs a kernel throw std::invalid_argument.
BIGMUL_API std::string_view kernel_name();

// Lets each large operation use up to `count` threads, and never more than there are cores. The
// library starts at 1; 0 means every core, within a container's quota. Results do not depend on the
// count. A build without threads ignores it, and so does the child of a fork made after the
// library's threads started. If the system refuses the threads, the count goes back to 1.
BIGMUL_API void set_threads(unsigned count);

// The number of threads that a large operation may now use.
BIGMUL_API unsigned thread_count() noexcept;

// Returns cached tables and scratch memory to the system. What is in use meanwhile is left alone.
BIGMUL_API void release_memory() noexcept;

}  // namespace bigmul
