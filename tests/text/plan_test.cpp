// That plans for text meet the proof's conditions, at sizes far beyond what can be run.
#include "text/texts.hpp"

namespace bigmul::test {
namespace {

Integer product_of_primes(std::size_t count) {
  Integer product = 1;
  for (std::size_t i = 0; i < count; ++i) product *= kPrimes[i];
  return product;
}

TEST(TextPlans, HaveEnoughPrimesAndRoom) {
  for (unsigned base = 2; base <= kMaxBase; ++base) {
    for (std::size_t size = 1; size < 100'000'000'000; size += size / 2 + 1) {
      const TextPlan plan = plan_text({base, 2 * size, size}, Algorithm::ntt, Digits::typical);
      ASSERT_EQ(plan.algorithm, Algorithm::ntt) << size << " digits in base " << base;
      const TransformShape& shape = plan.transform->shape;
      const std::size_t groups = divide_up(size, plan.grouping.digits);
      EXPECT_LE(pow(Integer(plan.grouping.radix), 4) * divide_up(groups, 2),
                product_of_primes(shape.channels));
      EXPECT_LT(plan.chunk_size + groups, 2 * kernels().ntt.lanes * shape.length());
    }
  }
}

TEST(TextPlans, HaveWeightsThatSumToTheProductsOfPrimes) {
  for (unsigned base = 2; base <= kMaxBase; ++base) {
    for (Grouping grouping = widest_grouping(base); grouping.radix >= RadixWeights::kLeastRadix;
         grouping = narrower(grouping)) {
      const RadixWeights weights = weights_for(grouping.radix);
      for (std::size_t i = 0; i < kPrimes.size(); ++i) {
        Integer sum = 0;
        for (std::size_t place = RadixWeights::kPlaces[i]; place-- != 0;) {
          const Integer piece = static_cast<std::int64_t>(weights.pieces[i][place]);
          EXPECT_LE(2 * abs(piece), grouping.radix);
          const Integer scaled_ratio(weights.ratios[i][place] * 0x1p54);
          EXPECT_LE(abs(scaled_ratio * grouping.radix - (piece << 54)), grouping.radix);
          sum = sum * grouping.radix + piece;
        }
        EXPECT_EQ(sum, product_of_primes(i));
      }
    }
  }
}

TEST(TextPlans, LeaveTheFftWhereItCannotBeProven) {
  constexpr std::size_t kSize = 50'000'000'000;
  EXPECT_EQ(plan_text({10, kSize, kSize}, Algorithm::fft, Digits::typical).algorithm,
            Algorithm::ntt);
}

}  // namespace
}  // namespace bigmul::test
