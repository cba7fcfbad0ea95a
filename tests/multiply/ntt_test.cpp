// The NTT product on the operands that strain its proof.
#include <gmp.h>

#include "kernels/transform/ntt/primes.hpp"
#include "multiply/plans.hpp"

namespace bigmul::test {
namespace {

TEST(Ntt, EveryWidthLeafAndNumberOfPrimesOnTheLargestDigits) {
  for (const auto& [primes, least, most] : {std::array{3U, 64U, 66U}, {4U, 74U, 90U}}) {
    for (unsigned bits = least; bits <= most; bits += 2) {
      for (unsigned leaf = TransformShape::kMinLeaf; leaf <= TransformShape::kMaxLeaf; ++leaf) {
        const Plan plan =
            plan_with(Transform::ntt, {leaf, 5 + bits / 2 % 2, bits, primes, nullptr});
        const std::size_t size = plan.wrap_size / 3;
        const LimbVector ones = all_ones(size);
        ASSERT_TRUE(convolves(plan, all_ones(2 * size - 1), ones, false));
        ASSERT_TRUE(convolves(plan, ones, ones, false));
      }
    }
  }
}

// All-ones operands of the last size before the digits narrow come closest to the primes' product.
TEST(Ntt, TheLargestCoefficientsThatTheWidestDigitsAllow) {
  int limits = 0;
  for (std::size_t a_size : {0U, 3000U, 3700U, 4400U, 5300U}) {
    const auto plan_for = [&](std::size_t size) {
      return plan_whole({Transform::ntt, Digits::typical, size + a_size, size}).value().shape;
    };
    for (std::size_t size = 1; size < 6000; ++size) {
      const TransformShape shape = plan_for(size);
      const TransformShape next = plan_for(size + 1);
      if (next.channels != shape.channels || next.digit_bits == shape.digit_bits) continue;
      ++limits;
      ASSERT_TRUE(multiplies(all_ones(size + a_size), all_ones(size), Algorithm::ntt));
    }
  }
  EXPECT_GT(limits, 3);
}

TEST(Ntt, EveryPlanKeepsCoefficientsBelowThePrimesProduct) {
  for (std::size_t size = 1; size < std::size_t{1} << 34; size += 1 + size / 300) {
    const TransformShape shape = typical_plan(Transform::ntt, size).shape;
    LimbVector primes = {1, 0, 0, 0};
    for (unsigned i = 0; i < shape.channels; ++i)
      mpn_mul_1(primes.data(), primes.data(), 4, kPrimes[i]);
    const unsigned bits = 2 * shape.digit_bits;
    const DoubleLimb terms = DoubleLimb{divide_up(size * kLimbBits, shape.digit_bits)}
                             << bits % kLimbBits;
    LimbVector most(4);
    most[bits / kLimbBits] = low_limb(terms);
    most[bits / kLimbBits + 1] = high_limb(terms);
    ASSERT_LE(mpn_cmp(most.data(), primes.data(), 4), 0) << size;
  }
}

}  // namespace
}  // namespace bigmul::test
