// How much scratch is used, and how long it is kept.
#include <gmp.h>

#include "runtime/fixture.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::test {
namespace {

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

}  // namespace
}  // namespace bigmul::test
