// The NTT product on the operands that strain its proof.
#include <gmp.h>

#include "kernels/transform/ntt/primes.hpp"
#include "multiply/ntt/halves.hpp"
#include "multiply/ntt/plan.hpp"
#include "multiply/plans.hpp"
#include "multiply/transform/spills.hpp"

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

// The least residue of limbs + overflow B^size modulo B^size - 1.
LimbVector cyclic_residue(LimbVector limbs, Overflow overflow, std::size_t size) {
  limbs.resize(2 * size);
  overflow +=
      mpn_add_n(limbs.data(), limbs.data(), limbs.data() + size, static_cast<mp_size_t>(size));
  limbs.resize(size);
  while (overflow != 0) overflow = add_signed(limbs, overflow);
  return limbs == all_ones(size) ? LimbVector(size) : limbs;
}

testing::AssertionResult convolves_in_halves(const Plan& plan, const LimbVector& a,
                                             const LimbVector& b) {
  LimbVector result(std::min(plan.wrap_size, a.size() + b.size()));
  const Overflow overflow = convolve_in_halves(plan, result, a, b);
  if (result.size() < plan.wrap_size) return same_limbs(result, gmp_product(a, b));
  return same_limbs(cyclic_residue(result, overflow, plan.wrap_size),
                    cyclic_residue(gmp_product(a, b), 0, plan.wrap_size));
}

TEST(NttHalves, GiveWholeAndWrappedProducts) {
  Random random(7);
  const auto operand = [&](std::size_t size) {
    if (random() % 4 == 0) return all_ones(size);
    if (random() % 8 == 0) return LimbVector(size);
    return random() % 2 == 0 ? runs_of_bits(random, size) : random_limbs(random, size);
  };
  for (unsigned round = 0; round < 300; ++round) {
    const Plan plan = plan_with(Transform::ntt,
                                {4 + round % 4, 6 + round / 4 % 2, 78 + round % 5 * 2, 4, nullptr});
    const std::size_t half = plan.wrap_size / 2;
    const auto size = [&] {
      return random() % 2 == 0 ? half - 1 + random() % 3
                               : half / 2 + 1 + random() % (half + half / 2 - 1);
    };
    const LimbVector a = operand(size());
    const LimbVector b = operand(size());
    ASSERT_TRUE(convolves_in_halves(plan, a, b)) << round;
    ASSERT_TRUE(convolves_in_halves(plan, a, a)) << round;
  }
}

// With ones that fill a half, the lowest coefficient has all of its terms but one negated.
TEST(NttHalves, HoldTheLargestCoefficientsOfEitherSign) {
  for (const unsigned bits : {90U, 92U}) {
    const Plan plan = plan_with(Transform::ntt, {7, 10, bits, 4, nullptr});
    const LimbVector a = all_ones(plan.wrap_size / 2);
    std::size_t size = 1;
    while (size < a.size() && can_halve(plan, a.size(), size + 1)) ++size;
    ASSERT_TRUE(size > 100 && size < a.size()) << size;
    ASSERT_TRUE(convolves_in_halves(plan, a, all_ones(size)));
  }
}

TEST(NttHalves, SuitEveryLongPlan) {
  for (std::size_t size = kHalvingSize / 3; size < std::size_t{1} << 34; size += size / 50) {
    const Plan plan = typical_plan(Transform::ntt, size);
    ASSERT_TRUE(plan.wrap_size < kHalvingSize || can_halve(plan, size, size)) << size;
  }
}

}  // namespace
}  // namespace bigmul::test
