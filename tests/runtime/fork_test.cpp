// The library in a child of fork.
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <thread>

#include "runtime/fixture.hpp"
#include "runtime/locks.hpp"
#include "support/joining_thread.hpp"

namespace bigmul::test {
namespace {

// Whether a child of fork finds `claim` true. One that meets a held lock is ended by the alarm.
template <class Claim>
bool holds_in_a_child(const Claim& claim) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(claim() ? 0 : 1);
  }
  int status = -1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

TEST_F(Runtime, ForkWaitsForEachLock) {
  for (const auto lock : {detail::Lock::threads, detail::Lock::tables, detail::Lock::scratch}) {
    const LimbVector a = random_limbs(random, 3000);
    std::atomic<bool> held = false;
    std::atomic<bool> forked = false;
    const JoiningThread holder([&] {
      {
        const auto guard = detail::hold(lock);
        held = true;
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
      }
      // ThreadSanitizer would take a thread that has ended for one that the child leaks.
      while (!forked) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    });
    while (!held) std::this_thread::yield();
    EXPECT_TRUE(holds_in_a_child([&] {
      set_threads(1);
      return multiplies(a, a, Algorithm::fft);
    }));
    forked = true;
  }
}

TEST_F(Runtime, AChildOfForkWorksOnOneThreadOnceThreadsHaveRun) {
  set_threads(0);
  const unsigned threads = thread_count();
  const LimbVector a = random_limbs(random, 48'000);  // enough to fork
  ASSERT_TRUE(multiplies(a, a, kTransforms));
  EXPECT_TRUE(holds_in_a_child([&] {
    set_threads(0);
    return thread_count() == 1 && multiplies(a, a, kTransforms);
  }));
  EXPECT_EQ(thread_count(), threads);
  EXPECT_TRUE(multiplies(a, a, kTransforms));
}

// NOLINTBEGIN(concurrency-mt-unsafe)
TEST_F(Runtime, AChildOfForkKeepsThreadsThatHaveNotYetRun) {
  const auto fork_first = [] {
    set_threads(0);
    const unsigned threads = thread_count();
    return holds_in_a_child([&] { return computes(1) && thread_count() == threads; });
  };
  EXPECT_EXIT(_exit(fork_first() ? 0 : 1), testing::ExitedWithCode(0), "");
}
// NOLINTEND(concurrency-mt-unsafe)

}  // namespace
}  // namespace bigmul::test
