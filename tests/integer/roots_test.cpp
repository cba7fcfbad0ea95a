// Roots of any degree, and their domains.
#include <gtest/gtest.h>

#include <stdexcept>

#include "natural/hard_values.hpp"

namespace bigmul::test {
namespace {

TEST(Roots, AnyDegree) {
  Random random(9);
  for (int i = 0; i < 600; ++i) {
    const std::uint64_t degree = 1 + random() % (i % 8 == 0 ? 300 : 9);
    const Integer base = random_positive(random, 1 + random() % 4) >> random() % 64;
    const Integer power = gmp(mpz_pow_ui, base, degree);
    for (const Integer& a :
         {abs(power - 1), power, power + 1, random_positive(random, random() % 90)}) {
      const Integer root = gmp(mpz_root, a, degree);
      ASSERT_EQ(iroot(a, degree), root) << degree;
      if (degree % 2 != 0) {
        ASSERT_EQ(iroot(-a, degree), -root);
      }
    }
  }
  EXPECT_EQ(iroot(limb_power(9), ~std::uint64_t{0}), 1);
}

TEST(Roots, OutsideTheDomain) {
  EXPECT_THROW(static_cast<void>(isqrt(-1)), std::domain_error);
  EXPECT_THROW(static_cast<void>(isqrt_rem(-1)), std::domain_error);
  EXPECT_THROW(static_cast<void>(iroot(-1, 4)), std::domain_error);
  EXPECT_THROW(static_cast<void>(iroot(8, 0)), std::domain_error);
}

}  // namespace
}  // namespace bigmul::test
