// The library's threads, and callers on many threads.
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#include "runtime/control_groups.hpp"
#include "runtime/fixture.hpp"
#include "runtime/threads.hpp"
#include "support/joining_thread.hpp"

#ifdef BIGMUL_THREADS
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#endif

#if defined(__SANITIZE_THREAD__)
#define BIGMUL_THREAD_SANITIZER
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define BIGMUL_THREAD_SANITIZER
#endif
#endif

namespace bigmul::test {
namespace {

// The same for four callers at once, while memory is released and the thread count changes.
bool many_callers_compute() {
  std::atomic<int> running = 4;
  std::atomic<bool> right = true;
  std::vector<JoiningThread> callers;
  for (int caller = running; caller > 0; --caller) {
    callers.emplace_back([&, caller] {
      if (!computes(static_cast<Limb>(caller))) right = false;
      --running;
    });
  }
  for (unsigned round = 0; running > 0; ++round) {
    release_memory();
    set_threads(round % 3);
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  return right;
}

// This file is linked before the library, so the object is built before anything there and
// destroyed after it. It is idle but in the process that the test below starts.
constexpr const char* kStaticUse = "BIGMUL_TEST_STATIC_USE";
const struct StaticUser {
  StaticUser() {
    if (!active) return;
    if (!many_callers_compute()) std::abort();
    std::fputs("constructed, ", stderr);
  }
  ~StaticUser() {
    if (!active) return;
    set_threads(0);
    const bool right = computes(1);
    release_memory();
    if (right && computes(2)) std::fputs("destroyed", stderr);
  }

  bool active = std::getenv(kStaticUse) != nullptr;  // NOLINT(concurrency-mt-unsafe)
} static_user;

// NOLINTBEGIN(concurrency-mt-unsafe)
TEST_F(Runtime, ManyCallersFromFirstUseInAStaticConstructorAndOneInItsDestructor) {
  setenv(kStaticUse, "1", 1);
  EXPECT_EXIT(std::exit(0), testing::ExitedWithCode(0), "constructed, destroyed");
  unsetenv(kStaticUse);
}

#ifdef BIGMUL_THREADS
TEST_F(Runtime, WorksOnOneThreadIfTheSystemRefusesMore) {
  const auto without_threads = [] {
    const tbb::global_control stacks(tbb::global_control::thread_stack_size, std::size_t{1} << 60);
    set_threads(0);
    return computes(1) && thread_count() == 1;
  };
  EXPECT_EXIT(_exit(without_threads() ? 0 : 1), testing::ExitedWithCode(0), "");
}

// oneTBB warns of a request above the limit, unless it is for every core.
TEST_F(Runtime, PrintsNothingIfTheHostLimitsOneTbb) {
  const auto under_limit = [](std::size_t limit) {
    const tbb::global_control host(tbb::global_control::max_allowed_parallelism, limit);
    tbb::task_arena hosts_own;
    hosts_own.initialize();
    set_threads(3);
    const unsigned threads = thread_count();
    return computes(1) && thread_count() == threads;
  };
  EXPECT_EXIT(_exit(under_limit(1) && under_limit(2) ? 0 : 1), testing::ExitedWithCode(0), "^$");
}
#endif
// NOLINTEND(concurrency-mt-unsafe)

TEST_F(Runtime, ThreadsGiveTheSameProducts) {
  set_threads(0);
  const LimbVector a = random_limbs(random, 48'000);  // enough for both transforms to fork
  ASSERT_TRUE(multiplies(a, runs_of_bits(random, a.size()), kTransforms));
  ASSERT_TRUE(multiplies(a, a, kTransforms));
  for (const std::size_t size : {70U, 300U}) {
    ASSERT_TRUE(multiplies(all_ones(40'000), all_ones(size)));
    ASSERT_TRUE(
        multiplies(random_limbs(random, 40'000), random_limbs(random, size), Algorithm::automatic));
  }
}

TEST_F(Runtime, AnExceptionInATaskReachesTheCaller) {
  set_threads(0);
  const auto task = [](std::size_t index) {
    if (index == 40) throw std::range_error("from a task");
  };
  EXPECT_THROW(detail::parallel_for(true, 64, task), std::range_error);
}

#ifdef BIGMUL_THREADS
TEST_F(Runtime, ThreadCountIsCappedAtTheCores) {
  EXPECT_EQ(thread_count(), 1U);
  set_threads(0);
  const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  EXPECT_EQ(thread_count(), std::min<Limb>(cores, detail::group_core_limit().value_or(cores)));
  set_threads(1'000'000);
  EXPECT_EQ(thread_count(), cores);
}

// Whether the two halves of a fork run at the same time. The deadline only ends a failure.
template <class Then>
bool halves_meet(const Then& then) {
  std::atomic<int> arrived = 0;
  std::atomic<int> met = 0;
  detail::parallel_for(true, 2, [&](std::size_t half) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
    ++arrived;
    while (arrived != 2 && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
    if (arrived == 2) ++met;
    then(half);
  });
  return met == 2;
}

TEST_F(Runtime, AThreadThatWaitsForHalfOfAProblemHelpsWithIt) {
  set_threads(2);
  if (thread_count() != 2) GTEST_SKIP() << "there is only one core";
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<int> helped = 0;
  EXPECT_TRUE(halves_meet([&](std::size_t /*half*/) {
    if (std::this_thread::get_id() != caller && halves_meet([](std::size_t /*half*/) {})) ++helped;
  }));
  EXPECT_EQ(helped, 1);
}

// ThreadSanitizer cannot see how oneTBB orders this test's own tasks. Skipping it is not enough, as
// the linker would give the library this file's instrumented copy of oneTBB's inline code.
#ifndef BIGMUL_THREAD_SANITIZER
TEST_F(Runtime, NestsInsideACallersTasksEvenOnceTheyAreCancelled) {
  set_threads(0);
  const LimbVector a = random_limbs(random, 48'000);
  tbb::parallel_for(0, 3, [&](int) { EXPECT_TRUE(multiplies(a, a, kTransforms)); });
  tbb::task_group group;
  group.run_and_wait([&] {
    group.cancel();
    EXPECT_TRUE(multiplies(a, all_ones(48'000), kTransforms));
  });
}
#endif
#endif

}  // namespace
}  // namespace bigmul::test
