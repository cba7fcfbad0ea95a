// When Integer allocates, and what is left when an allocation fails.
#include <gtest/gtest.h>

#include <bigmul/combinatorics.hpp>
#include <bigmul/factor.hpp>
#include <bigmul/number_theory.hpp>
#include <bigmul/pi.hpp>
#include <bigmul/runtime.hpp>
#include <bigmul/text.hpp>

#include <pthread.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <functional>
#include <latch>
#include <limits>
#include <new>
#include <thread>
#include <vector>

#include "runtime/limb_cache.hpp"
#include "runtime/scratch.hpp"
#include "support/integers.hpp"
#include "support/joining_thread.hpp"

namespace {

constexpr long kNever = std::numeric_limits<long>::max();

// Allocations, from the heap or by mmap, are numbered. Those in [first_failure, end_failure) fail.
std::atomic<long> allocations = 0;
std::atomic<long> first_failure = kNever;
std::atomic<long> end_failure = kNever;
std::atomic<long> live_blocks = 0;
std::atomic<long> failed_mappings = 0;

bool next_fails() {
  const long number = allocations++;
  return number >= first_failure && number < end_failure;
}

void* allocate(std::size_t bytes, std::size_t alignment) noexcept {
  void* block = nullptr;
  if (next_fails() || posix_memalign(&block, alignment, bytes) != 0) return nullptr;
  ++live_blocks;
  return block;
}

void* allocate_or_throw(std::size_t bytes, std::size_t alignment) {
  void* const block = allocate(bytes, std::max(alignment, alignof(std::max_align_t)));
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

}  // namespace

// Out of line, lest the compiler see malloc paired with delete.
[[gnu::noinline]] void* operator new(std::size_t bytes) { return allocate_or_throw(bytes, 1); }

[[gnu::noinline]] void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return allocate_or_throw(bytes, static_cast<std::size_t>(alignment));
}

[[gnu::noinline]] void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return allocate(bytes, alignof(std::max_align_t));
}

[[gnu::noinline]] void operator delete(void* block) noexcept {
  if (block != nullptr) --live_blocks;
  std::free(block);
}

void operator delete(void* block, std::size_t /*bytes*/) noexcept { operator delete(block); }
void operator delete(void* block, std::align_val_t /*unit*/) noexcept { operator delete(block); }
void operator delete(void* block, std::size_t /*bytes*/, std::align_val_t /*unit*/) noexcept {
  operator delete(block);
}

#ifdef BIGMUL_WRAP_MMAP
// The linker sends the library's calls here.
extern "C" decltype(mmap) __real_mmap;
extern "C" void* __wrap_mmap(void* at, std::size_t bytes, int access, int flags, int file,
                             off_t offset) {
  if (!next_fails()) return __real_mmap(at, bytes, access, flags, file, offset);
  ++failed_mappings;
  return MAP_FAILED;  // NOLINT(performance-no-int-to-ptr)
}
#endif

namespace bigmul::test {
namespace {

template <class Work>
long allocations_in(const Work& work) {
  release_memory();  // so that no block comes from the thread's cache
  const long before = allocations;
  work();
  return allocations - before;
}

TEST(IntegerMemory, FourLimbsNeedNoHeap) {
  EXPECT_EQ(allocations_in([] {
              const Integer a = pow(3, 80);
              const Integer b = a * a + a - 1;
              const Integer c = Integer::parse(
                  "115792089237316195423570985008687907853269984665640564039457584007913129639935");
              EXPECT_EQ(divmod(b, a).quotient, isqrt(b));
              EXPECT_EQ(((c & b) + b) >> 1, b);
            }),
            0);
}

TEST(IntegerMemory, BuiltInOperandsAllocateNothing) {
  Integer a = pow(3, 5000);
  a >>= 200;
  EXPECT_EQ(allocations_in([&] {
              a += ~detail::DoubleLimb{0};
              a -= std::numeric_limits<std::int64_t>::min();
              a *= -7;
              a /= 7U;
              a ^= 5;
              a <<= 3;
              ++a;
              EXPECT_TRUE(a % 8 != 0 && a < 0 && (a & 0xff) >= 0);
            }),
            0);
  EXPECT_EQ(allocations_in([&] { EXPECT_NE(3 * a + 1, a); }), 1);
}

TEST(IntegerMemory, ExpiringOperandsLendTheirStorage) {
  const Integer b = pow(5, 200);
  Integer a = pow(3, 5000);
  a >>= 2000;
  const Limb* const storage = a.limbs().data();
  a = b - (std::move(a) * b + b) / b;
  a = (1 + ~std::move(a)) | b;
  a = -abs(std::move(a)) % b;
  a = b;
  EXPECT_EQ(a.limbs().data(), storage);
}

TEST(IntegerMemory, CreepingGrowthSeldomReallocates) {
  Integer a = 1;
  EXPECT_LT(allocations_in([&] {
              for (int i = 0; i < 2000; ++i) a *= ~Limb{0};
            }),
            40);
}

// Values of every size that a thread keeps blocks for, more of each than it keeps.
std::vector<Integer> values_of_cached_sizes() {
  std::vector<Integer> values;
  for (const std::size_t size : detail::kShelfLimbs) {
    values.insert(values.end(), detail::shelf_depth(size) + 3, Integer::from_limbs(all_ones(size)));
  }
  return values;
}

// The blocks of a full cache.
long most_cached_blocks() {
  std::size_t blocks = 0;
  for (const std::size_t size : detail::kShelfLimbs) blocks += detail::shelf_depth(size);
  return detail::LimbCache::is_enabled() ? static_cast<long>(blocks) : 0;
}

class CachedBlocks : public testing::Test {
 protected:
  void SetUp() override {
    release_memory();
    live_before_ = live_blocks;
  }
  [[nodiscard]] long kept() const { return live_blocks - live_before_; }

 private:
  long live_before_ = 0;
};

TEST_F(CachedBlocks, AreOffJustWhereASanitizerNeedsEveryFree) {
#if defined(__SANITIZE_ADDRESS__)
  EXPECT_FALSE(detail::LimbCache::is_enabled());
  const Limb* const stale = pow(3, 500).limbs().data();
  EXPECT_DEATH(std::exit(static_cast<int>(*stale)), "heap-use-after-free");
#elif !defined(__clang__)
  EXPECT_TRUE(detail::LimbCache::is_enabled());
#endif
}

TEST_F(CachedBlocks, SpareALoopItsAllocations) {
  const Integer a = pow(3, 500);
  const Integer m = pow(7, 250);
  const long count = allocations_in([&] {
    Integer x;
    for (int i = 0; i < 100; ++i) x = (x * x + a) % m - (a >> 70);
  });
  EXPECT_EQ(count < 20, detail::LimbCache::is_enabled()) << count;
}

TEST_F(CachedBlocks, AreBoundedAndReleased) {
  std::size_t limbs = 0;
  for (const std::size_t size : detail::kShelfLimbs) limbs += size * detail::shelf_depth(size);
  EXPECT_LE(limbs * sizeof(Limb), 150U << 10);
  values_of_cached_sizes();
  EXPECT_EQ(kept(), most_cached_blocks());
  static_cast<void>(Integer::from_limbs(all_ones(detail::kMaxCachedLimbs + 1)));
  EXPECT_EQ(kept(), most_cached_blocks());
  release_memory();
  EXPECT_EQ(kept(), 0);
}

TEST_F(CachedBlocks, EndWithTheirThread) {
  {
    std::vector<Integer> values = values_of_cached_sizes();
    release_memory();
    pthread_key_t key{};
    ASSERT_EQ(pthread_key_create(&key, [](void* value) { delete static_cast<Integer*>(value); }),
              0);
    JoiningThread([&] {
      // One value ends before the thread's cache does, and one after.
      thread_local const Integer kLate = pow(3, 500);
      pthread_setspecific(key, new Integer(kLate));
      values.clear();
    }).join();
    pthread_key_delete(key);
  }
  EXPECT_EQ(kept(), 0);
}

#ifdef __linux__
TEST_F(CachedBlocks, OfAnIdleThreadAreReleasedAndDoNotHinderAFork) {
  std::latch filled(1);
  std::latch done(1);
  const JoiningThread idle([&] {
    values_of_cached_sizes();
    filled.count_down();
    done.wait();
  });
  filled.wait();
  const long full = kept();
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    values_of_cached_sizes();
    release_memory();
    _exit(kept() == full ? 0 : 1);
  }
  int status = -1;
  EXPECT_TRUE(waitpid(child, &status, 0) == child && status == 0);
  release_memory();
  EXPECT_EQ(full - kept(), most_cached_blocks());
  done.count_down();
}
#endif

TEST_F(CachedBlocks, AreReleasedSafelyWhileTheirThreadWorks) {
  const auto sum = [] {
    Integer a = pow(3, 500);
    for (int i = 0; i < 2000; ++i) a = (a + a * i) % pow(7, 300) + (a >> 64);
    return a;
  };
  {
    const Integer expected = sum();
    std::atomic<bool> finished = false;
    const JoiningThread worker([&] {
      for (int round = 0; round < 10; ++round) EXPECT_EQ(sum(), expected);
      finished = true;
    });
    while (!finished) {
      release_memory();
      std::this_thread::yield();
    }
  }
  release_memory();
  EXPECT_EQ(kept(), 0);
}

// A program built on the first release's headers frees limbs with operator delete.
TEST_F(CachedBlocks, ComeStraightFromOperatorNew) {
  values_of_cached_sizes();
  for (const std::size_t size : {std::size_t{5}, std::size_t{100}, detail::kMaxCachedLimbs + 1}) {
    ::operator delete(detail::IntegerStorage::allocate(size));
  }
  release_memory();
  EXPECT_EQ(kept(), 0);
}

using Operation = std::function<void(Integer&)>;

// Whether the operation ran to its end although `count` allocations, after the first `spared`, were
// to fail.
bool survives(const Operation& operation, Integer& value, long spared, long count) {
  first_failure = allocations + spared;
  end_failure = first_failure + count;
  bool survived = true;
  try {
    operation(value);
  } catch (const std::bad_alloc&) {
    survived = false;
  }
  end_failure = 0;
  return survived;
}

// The parameter is the number of threads.
class FailedAllocations : public testing::TestWithParam<unsigned> {
 protected:
  void SetUp() override {
    // Threads start, and allocate for good, with their first work.
    set_threads(GetParam());
    ASSERT_GT(pow(3, 1'000'000), 0);
  }
  void TearDown() override { set_threads(1); }

  // Fails each allocation of the operation in turn: first with all that follow it, as when memory
  // is full, and then alone. Caches start empty, so that building them fails too.
  static void check(const Integer& start, const Operation& operation) {
    Integer expected = start;
    operation(expected);
    release_memory();
    const long live_before = live_blocks;
    long refusals = 0;
    for (const long count : {kNever / 2, 1L}) {
      bool reached = true;
      for (long spared = 0; reached; ++spared) {
        {
          Integer value = start;
          const bool survived = survives(operation, value, spared, count);
          reached = allocations > first_failure;
          ASSERT_TRUE(value == (survived ? expected : start)) << "after " << spared;
          refusals += survived ? 0 : 1;
        }
        release_memory();
        ASSERT_EQ(live_blocks, live_before) << "after " << spared;
        ASSERT_EQ(detail::mapped_scratch_bytes(), 0U) << "after " << spared;
      }
    }
    EXPECT_GT(refusals, 0);
  }

  Random random{1};
};

TEST_P(FailedAllocations, InOperatorsAndRoots) {
  const Integer a = pow(3, 29110);  // fills its block
  ASSERT_EQ(std::ranges::count(detail::kShelfLimbs, a.limbs().size()), 1);
  const Integer b = pow(7, 8000);
  const Integer longer = a * b;
  check(a, [&](Integer& x) { x = longer; });
  check(a, [&](Integer& x) { x -= longer; });
  check(a, [&](Integer& x) { x ^= longer; });
  check(a, [](Integer& x) { x += x << 64; });
  check(a, [](Integer& x) { x *= ~Limb{0}; });
  check(a, [](Integer& x) { x <<= 999; });
  check(a, [](Integer& x) { x.set_bit(99999); });
  check(a, [](Integer& x) { x = isqrt(x); });
  check(a >> 45500, [](Integer& x) { x = x + x - (x * x >> 64) / 3; });
  check(a >> 45500, [](Integer& x) { x *= x; });
  check(a, [](Integer& x) { x = factorial(900); });
  check(a >> 40000, [](Integer& x) { x = extended_gcd(x, pow(7, 2600)).x; });
  check(a >> 44600, [](Integer& x) { x = pow_mod(5, 1000, x + 1); });
}

TEST_P(FailedAllocations, InSearches) {
  check(Integer(12 * 40'009) * 1'000'003, [](Integer& x) { x = factor(x).primes.back().base; });
  check(5, [](Integer& x) { x = discrete_log(x, 2, 1'000'003).value(); });
}

TEST_P(FailedAllocations, InMultiplication) {
  const Integer a = Integer::from_limbs(random_limbs(random, 6000));
  const Integer b = Integer::from_limbs(random_limbs(random, 400));
  const Integer longer = a << 64 * 3000;
  [[maybe_unused]] const long failed_before = failed_mappings;
  check(a, [](Integer& x) { x *= x; });
  check(a, [&](Integer& x) { x *= longer; });
  check(longer, [&](Integer& x) { x *= b; });
  check(b, [](Integer& x) { x = multiply(x, x + 1, Algorithm::karatsuba); });
  check(a, [&](Integer& x) { x = multiply(x, longer, Algorithm::fft); });
#ifdef BIGMUL_WRAP_MMAP
  EXPECT_GT(failed_mappings, failed_before);
#endif
}

TEST_P(FailedAllocations, InDivision) {
  const Integer a = Integer::from_limbs(random_limbs(random, 9000));
  const Integer half = Integer::from_limbs(random_limbs(random, 4500));
  const Integer b = Integer::from_limbs(random_limbs(random, 600));
  check(a, [&](Integer& x) { x /= half; });
  check(a >> 64 * 6000, [&](Integer& x) { x %= b; });
}

TEST_P(FailedAllocations, InConversion) {
  const Integer a = Integer::from_limbs(random_limbs(random, 1600));
  const std::string text = a.to_string();
  check(a, [](Integer& x) { x = std::hash<std::string>()(x.to_string()); });
  check(a, [&](Integer& x) { x = -Integer::parse(text); });
  for (const Algorithm algorithm : {Algorithm::karatsuba, Algorithm::fft, Algorithm::ntt}) {
    for (const std::size_t size : {std::size_t{900}, text.size()}) {
      check(a, [&](Integer& x) {
        x = multiply_text(text, std::string_view(text).substr(0, size), 10, algorithm).size();
      });
    }
  }
}

TEST_P(FailedAllocations, InPi) {
  const std::size_t digits = GetParam() == 1 ? 3000 : 15'000;  // enough for the series to fork
  check(0, [&](Integer& x) { x = std::hash<std::string>()(pi_digits(digits, {.verify = true})); });
}

INSTANTIATE_TEST_SUITE_P(Threads, FailedAllocations, testing::Values(1U, 2U));

}  // namespace
}  // namespace bigmul::test
