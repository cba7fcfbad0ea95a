// When Integer allocates, and what is left when an allocation fails.
#include <gtest/gtest.h>

#include <bigmul/combinatorics.hpp>
#include <cstdlib>
#include <functional>
#include <limits>
#include <new>

#include "support/integers.hpp"

namespace {

constexpr long kNever = std::numeric_limits<long>::max();
long allocations = 0;
long live_blocks = 0;
long failing_allocation = kNever;

}  // namespace

// Out of line, lest the compiler see malloc paired with delete.
[[gnu::noinline]] void* operator new(std::size_t bytes) {
  void* const block = allocations++ == failing_allocation ? nullptr : std::malloc(bytes);
  if (block == nullptr) throw std::bad_alloc();
  ++live_blocks;
  return block;
}

[[gnu::noinline]] void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  ++live_blocks;
  return std::malloc(bytes);
}

[[gnu::noinline]] void operator delete(void* block) noexcept {
  if (block != nullptr) --live_blocks;
  std::free(block);
}

void operator delete(void* block, std::size_t /*bytes*/) noexcept { operator delete(block); }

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
              a += ~detail::Uint128{0};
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

// Fails each allocation of the operation in turn.
void check_failures(const Integer& start, const std::function<void(Integer&)>& operation) {
  Integer expected = start;
  operation(expected);
  for (long spared = 0;; ++spared) {
    Integer value = start;
    const long live_before = live_blocks;
    failing_allocation = allocations + spared;
    try {
      operation(value);
    } catch (const std::bad_alloc&) {
      ASSERT_EQ(value, start);
      ASSERT_EQ(live_blocks, live_before);
      continue;
    }
    failing_allocation = kNever;
    ASSERT_GT(spared, 0);
    ASSERT_EQ(value, expected);
    return;
  }
}

TEST(IntegerMemory, FailedAllocationsChangeAndLeakNothing) {
  const Integer a = pow(3, 30000);
  const Integer b = pow(7, 8000);
  const Integer longer = a * b;
  check_failures(a, [&](Integer& x) { x = longer; });
  check_failures(a, [&](Integer& x) { x -= longer; });
  check_failures(a, [&](Integer& x) { x ^= longer; });
  check_failures(a, [](Integer& x) { x *= x; });
  check_failures(a, [&](Integer& x) { x /= b; });
  check_failures(a, [&](Integer& x) { x %= b; });
  check_failures(a, [](Integer& x) { x <<= 999; });
  check_failures(a, [](Integer& x) { x.set_bit(99999); });
  check_failures(a, [](Integer& x) { x = isqrt(x); });
  check_failures(a, [](Integer& x) { x = Integer::parse(x.to_string()); });
  check_failures(a, [](Integer& x) { x = factorial(900); });
}

}  // namespace
}  // namespace bigmul::test
