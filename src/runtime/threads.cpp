#include "runtime/threads.hpp"

#ifdef BIGMUL_THREADS

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <mutex>

namespace bigmul {
namespace {

// There is one arena for each thread count ever set. None is destroyed, so set_threads cannot pull
// one from under a running product.
struct Arena {
  tbb::task_arena tasks;
  unsigned threads;
  Arena* next;
};

constinit std::mutex arenas_mutex;
constinit Arena* arenas = nullptr;
constinit std::atomic<Arena*> current_arena = nullptr;  // null for one thread

Arena* arena_for(unsigned threads) {
  const std::lock_guard lock(arenas_mutex);
  for (Arena* arena = arenas; arena != nullptr; arena = arena->next) {
    if (arena->threads == threads) return arena;
  }
  arenas = new Arena{tbb::task_arena(static_cast<int>(threads)), threads, arenas};
  return arenas;
}

}  // namespace

void set_threads(unsigned count) {
  if (count != 1) {
    const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
    count = count == 0 ? cores : std::min(count, cores);
  }
  current_arena = count == 1 ? nullptr : arena_for(count);
}

unsigned thread_count() noexcept {
  const Arena* const arena = current_arena;
  return arena == nullptr ? 1 : arena->threads;
}

void detail::run_tasks(std::size_t count, void (*task)(const void*, std::size_t),
                       const void* context) {
  Arena* const arena = current_arena;
  if (arena == nullptr) {
    for (std::size_t index = 0; index < count; ++index) task(context, index);
    return;
  }
  arena->tasks.execute([&] {
    // A group bound to the caller's would be cancelled with it, and silently skip tasks.
    tbb::task_group_context group(tbb::task_group_context::isolated);
    // Isolation keeps a waiting thread from starting another caller's work under this one's locks.
    tbb::this_task_arena::isolate([&] {
      tbb::parallel_for(
          std::size_t{0}, count, [&](std::size_t index) { task(context, index); }, group);
    });
  });
}

}  // namespace bigmul

#else

namespace bigmul {

void set_threads(unsigned /*count*/) {}

unsigned thread_count() noexcept { return 1; }

void detail::run_tasks(std::size_t count, void (*task)(const void*, std::size_t),
                       const void* context) {
  for (std::size_t index = 0; index < count; ++index) task(context, index);
}

}  // namespace bigmul

#endif
