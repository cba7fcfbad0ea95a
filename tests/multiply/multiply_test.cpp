#include <gtest/gtest.h>

#include "support/operands.hpp"

namespace bigmul::test {
TEST(Multiply, MatchesGmp) {
  Random random(1);
  for (int i = 0; i < 500; ++i) {
    const LimbVector a = runs_of_bits(random, random() % 300);
    const LimbVector b = random_limbs(random, random() % 300);
    LimbVector product(a.size() + b.size());
    multiply(product, a, b);
    ASSERT_EQ(product, gmp_product(a, b));
  }
}
}  // namespace bigmul::test
