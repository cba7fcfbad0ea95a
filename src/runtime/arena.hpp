// All that the library asks of oneTBB.
#pragma once

#include <cstddef>

namespace bigmul::detail {

// Room for a number of threads, the caller's among them. It is never destroyed, so set_threads
// cannot pull it from under a running product.
struct Arena;

unsigned core_count();

// The limit that the host program has now set on oneTBB, or else the number of cores.
std::size_t allowed_threads();

// Starts the arena's threads. Null if the system has no room for them. For more than are allowed,
// oneTBB may print a warning.
Arena* start_arena(unsigned threads) noexcept;

// Runs task(context, i) for each i below `count`, under a DefaultFloatEnvironment. Throws
// std::bad_alloc, once every task has stopped, if oneTBB itself runs out of memory or threads.
void run_in_arena(Arena& arena, std::size_t count, void (*task)(void*, std::size_t) noexcept,
                  void* context);

}  // namespace bigmul::detail
