// The library under threads, fork, floating-point modes and the release of memory.
#include <gmp.h>
#include <sys/wait.h>
#include <unistd.h>

#include <bigmul/fourier.hpp>
#include <bigmul/integer.hpp>
#include <bigmul/pi.hpp>
#include <bigmul/runtime.hpp>

#include <atomic>
#include <cfenv>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#ifdef BIGMUL_THREADS
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#endif

#include "runtime/cpu.hpp"
#include "runtime/locks.hpp"
#include "runtime/scratch.hpp"
#include "runtime/threads.hpp"
#include "support/products.hpp"

#if defined(__SANITIZE_THREAD__)
#define BIGMUL_THREAD_SANITIZER
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define BIGMUL_THREAD_SANITIZER
#endif
#endif

namespace bigmul::test {
namespace {

constexpr std::array kTransforms = {Algorithm::fft, Algorithm::ntt};

class Runtime : public testing::Test {
 protected:
  // A death test then starts a new process, in which the library is yet to be used.
  void SetUp() override { GTEST_FLAG_SET(death_test_style, "threadsafe"); }
  void TearDown() override { set_threads(1); }

  Random random{1};
};

// Whether work that uses each kind of cache, and forks in most ways, comes out right.
bool computes(Limb seed) {
  Random random(seed);
  bool right = true;
  for (std::size_t size = 200; size < 9000; size *= 3) {
    right =
        right && multiplies(random_limbs(random, size), random_limbs(random, size), kTransforms);
  }
  const Integer a = Integer::from_limbs(random_limbs(random, 1600));
  std::vector<std::complex<double>> ones(300 + seed % 2, 1.0);
  fourier::fft(ones);
  return right && Integer::parse(a.to_string()) == a && (a * a + 1) / a == a &&
         pi_digits(16'000).substr(9992, 10) == "5256375678" &&
         std::lround(ones[0].real()) == std::ssize(ones);
}

// The same for four callers at once, while memory is released and the thread count changes.
bool many_callers_compute() {
  std::atomic<int> running = 4;
  std::atomic<bool> right = true;
  std::vector<std::jthread> callers;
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
    const std::jthread holder([&] {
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

TEST_F(Runtime, AChildOfForkKeepsThreadsThatHaveNotYetRun) {
  const auto fork_first = [] {
    set_threads(0);
    const unsigned threads = thread_count();
    return holds_in_a_child([&] { return computes(1) && thread_count() == threads; });
  };
  EXPECT_EXIT(_exit(fork_first() ? 0 : 1), testing::ExitedWithCode(0), "");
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
  EXPECT_EQ(thread_count(), cores);
  set_threads(1'000'000);
  EXPECT_EQ(thread_count(), cores);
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

TEST_F(Runtime, ExactInEveryRoundingModeWhichIsLeftAsItWas) {
  const LimbVector a = random_limbs(random, 48'000);
  const LimbVector b = random_limbs(random, 500);
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    release_memory();  // so that the tables too are built in this mode
    set_threads(mode == FE_UPWARD ? 1 : 0);
    ASSERT_EQ(std::fesetround(mode), 0);
    std::feclearexcept(FE_ALL_EXCEPT);
    const bool exact = multiplies(a, a, kTransforms) && multiplies(a, b, kTransforms);
    const int raised = std::fetestexcept(FE_ALL_EXCEPT);
    // fegetround may read another unit's mode than the one that doubles use.
    const volatile double small = 0x1p-60;
    const volatile double above_one = 1 + small;
    const volatile double below_one = 1 - small;
    const int mode_after = std::fegetround();
    std::fesetround(FE_TONEAREST);
    EXPECT_TRUE(exact);
    EXPECT_EQ(raised, 0);
    EXPECT_EQ(mode_after, mode);
    EXPECT_TRUE(mode == FE_UPWARD ? above_one > 1 : below_one < 1);
  }
}

TEST_F(Runtime, ScratchIsReusedUntilItIsReleased) {
  release_memory();
  EXPECT_EQ(detail::mapped_scratch_bytes(), 0U);
  const LimbVector a = random_limbs(random, 20'000);
  ASSERT_TRUE(multiplies(a, a, Algorithm::fft));
  const std::size_t kept = detail::mapped_scratch_bytes();
  EXPECT_GT(kept, 0U);
  ASSERT_TRUE(multiplies(a, a, Algorithm::fft));
  EXPECT_EQ(detail::mapped_scratch_bytes(), kept);
  release_memory();
  EXPECT_EQ(detail::mapped_scratch_bytes(), 0U);
}

// At this size data are prefetched, and the second operand borrows the product's space.
TEST_F(Runtime, TenMillionLimbsNeedAtMostFourTimesTheProductInScratch) {
#ifndef NDEBUG
  GTEST_SKIP() << "too slow with assertions";
#endif
  if (kernel_name() == "portable" || kernel_name() == "neon") GTEST_SKIP() << "too slow";
  constexpr std::size_t kSize = 10'000'000;
  const LimbVector a = random_limbs(random, kSize);
  const LimbVector b = random_limbs(random, kSize);
  LimbVector product(2 * kSize);
  release_memory();
  set_threads(0);
  multiply(product, a, b);
  EXPECT_GT(detail::mapped_scratch_bytes(), product.size() * sizeof(Limb));
  EXPECT_LE(detail::mapped_scratch_bytes(), 4 * product.size() * sizeof(Limb));

  constexpr Limb kPrime = 0xffff'ffff'ffff'ffc5;
  const auto residue = [](const LimbVector& x) {
    return mpn_mod_1(x.data(), std::ssize(x), kPrime);
  };
  EXPECT_EQ(residue(product),
            detail::low_limb(detail::DoubleLimb{residue(a)} * residue(b) % kPrime));
}

#if defined(__x86_64__)
TEST(Cpu, EachSetNeedsAllOfItsFeaturesAndTheSystemsSupport) {
  // Bit numbers are those of Intel's manual.
  constexpr unsigned kF16c = 1U << 29;
  constexpr unsigned kLeaf1 = ~0U;
  constexpr unsigned kHaswell = 1U << 3 | 1U << 5 | 1U << 8;
  constexpr unsigned kSkylakeServer =
      kHaswell | 1U << 16 | 1U << 17 | 1U << 19 | 1U << 30 | 1U << 31;
  constexpr unsigned kIceLake = kSkylakeServer | 1U << 21;
  constexpr unsigned kVbmi = 1U << 1;
  const auto features = [](const detail::X86Report& report) {
    const detail::CpuFeatures cpu = detail::features_of(report);
    return std::array{cpu.avx2, cpu.adx, cpu.avx512};
  };
  EXPECT_EQ(features({kLeaf1, kIceLake, kVbmi, 0xe7}), (std::array{true, true, true}));
  EXPECT_EQ(features({kLeaf1, kSkylakeServer, kVbmi, 0xe7}), (std::array{true, true, false}));
  EXPECT_EQ(features({kLeaf1, kIceLake, 0, 0xe7}), (std::array{true, true, false}));
  EXPECT_EQ(features({kLeaf1, kIceLake, kVbmi, 0x07}), (std::array{true, true, false}));
  EXPECT_EQ(features({kLeaf1, kIceLake, kVbmi, 0x03}), (std::array{false, true, false}));
  EXPECT_EQ(features({kLeaf1, kHaswell, 0, 0x07}), (std::array{true, false, false}));
  EXPECT_EQ(features({}), (std::array{false, false, false}));
  EXPECT_EQ(features({~kF16c, kIceLake, kVbmi, 0xe7}), (std::array{true, true, false}));
  // SSE3, SSSE3, FMA, SSE4.1, SSE4.2, POPCNT, XSAVE and AVX
  for (const unsigned bit : {0U, 9U, 12U, 19U, 20U, 23U, 26U, 28U}) {
    EXPECT_EQ(features({~(1U << bit), kIceLake, kVbmi, 0xe7}), (std::array{false, true, false}))
        << bit;
  }
}
#endif

}  // namespace
}  // namespace bigmul::test
