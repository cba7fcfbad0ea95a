// When Integer allocates, and what is left when an allocation fails.
#include <gtest/gtest.h>

#include <bigmul/combinatorics.hpp>
#include <bigmul/number_theory.hpp>
#include <bigmul/pi.hpp>
#include <bigmul/runtime.hpp>
#include <bigmul/text.hpp>

#include <sys/mman.h>

#include <atomic>
#include <cstdlib>
#include <functional>
#include <limits>
#include <new>

#include "runtime/scratch.hpp"
#include "support/integers.hpp"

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
  const Integer a = pow(3, 30000);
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
  check(a, [](Integer& x) { x = factorial(900); });
  check(a >> 40000, [](Integer& x) { x = extended_gcd(x, pow(7, 2600)).x; });
  check(a >> 46000, [](Integer& x) { x = pow_mod(5, 1000, x + 1); });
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
