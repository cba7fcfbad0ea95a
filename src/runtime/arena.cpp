#include "runtime/arena.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <pthread.h>

#include <memory>
#include <mutex>
#include <new>
#include <stdexcept>
#include <utility>
#include <vector>

#include "runtime/float_environment.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {

struct Arena : tbb::task_arena {
  using task_arena::task_arena;
};

namespace {

// Where the task that this thread is running was forked, if it is running one.
constinit thread_local const Arena* running_in = nullptr;

// Whether `count` more threads like oneTBB's can live at once. Those start one another, and one
// that fails to do so ends the process, so it is better to find out first.
bool has_room_for_threads(unsigned count) {
  std::vector<pthread_t> threads;
  threads.reserve(count);
  const std::size_t stack_bytes =
      tbb::global_control::active_value(tbb::global_control::thread_stack_size);
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  pthread_attr_setstacksize(&attributes, stack_bytes);

  const auto pass = [](void* gate) -> void* {
    const std::lock_guard passing(*static_cast<std::mutex*>(gate));
    return nullptr;
  };
  std::mutex gate;
  gate.lock();
  pthread_t next{};
  while (threads.size() < count && pthread_create(&next, &attributes, pass, &gate) == 0) {
    threads.push_back(next);
  }
  gate.unlock();
  for (const pthread_t thread : threads) pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return threads.size() == count;
}

}  // namespace

unsigned core_count() { return static_cast<unsigned>(tbb::info::default_concurrency()); }

std::size_t allowed_threads() {
  return tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
}

Arena* start_arena(unsigned threads) noexcept {
  // An arena keeps the state in which it was made, and imposes it on every thread that enters.
  const WholeFloatEnvironment environment;
  try {
    if (!has_room_for_threads(threads - 1)) return nullptr;
    auto arena = std::make_unique<Arena>(static_cast<int>(threads));
    // Work to share makes oneTBB start its threads now, while the room is there.
    const auto nothing = [](void* /*context*/, std::size_t /*index*/) noexcept {};
    run_in_arena(*arena, threads, nothing, nullptr);
    return arena.release();
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

CallersCode::CallersCode() : outer_(std::exchange(running_in, nullptr)) {}

CallersCode::~CallersCode() { running_in = outer_; }

// An isolated fork keeps the thread that waits for it from starting any other work, even that which
// its own tasks fork in isolation. A call's first fork needs that, or the thread might start
// another caller's work under this one's locks. So does a fork of many parts, which may hold a
// product's workspace meanwhile. But a thread that waits for the other half of a problem should
// help with it. And of only two threads, the one that waits can find no work but what it is waiting
// for.
void run_in_arena(Arena& arena, std::size_t count, void (*task)(void*, std::size_t) noexcept,
                  void* context) {
  const DefaultFloatEnvironment environment;  // oneTBB restores the caller's modes, not its flags
  const auto run = [&](std::size_t index) {
    const Arena* const outer = std::exchange(running_in, &arena);
    with_default_floats([&] { task(context, index); });
    running_in = outer;
  };
  const auto fork = [&] {
    // A group bound to the caller's would be cancelled with it, and silently skip tasks.
    tbb::task_group_context group(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, run, group);
  };
  try {
    if (running_in == &arena && (count == 2 || arena.max_concurrency() == 2)) return fork();
    arena.execute([&] { tbb::this_task_arena::isolate(fork); });
  } catch (const std::runtime_error&) {  // how oneTBB reports a thread that did not start
    throw std::bad_alloc();
  }
}

}  // namespace bigmul::detail
