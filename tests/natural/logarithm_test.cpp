// The logarithms that size results.
#include <gtest/gtest.h>

#include "integer/access.hpp"
#include "support/integers.hpp"

namespace bigmul::test {
namespace {

TEST(Logarithm, OfAPowerIsLowByLessThanTwo) {
  Random random(1);
  for (int round = 0; round < 2000; ++round) {
    const Integer x = round < 99 ? round + 1 : random_positive(random, 1 + random() % 2);
    const std::uint64_t n = 1 + random() % (round < 99 ? 5000 : 100);
    const Integer log2 = detail::log2_of_power(detail::leading_limb(x), x.bit_length(), n);
    const Integer error = gmp(mpz_pow_ui, x, n).bit_length() - 1 - log2;
    ASSERT_TRUE(error == 0 || error == 1) << x << "^" << n;
  }
}

TEST(Logarithm, HasSixtyGoodBits) {
  // log2(10) = 3.5269e12f346e2bf9... in hexadecimal
  EXPECT_EQ(detail::log2_fraction(10, detail::kMostLogBits), 0x5269'e12f'346e'2bf0U);
  EXPECT_EQ(detail::log2_fraction(16, detail::kMostLogBits), 0U);
}

}  // namespace
}  // namespace bigmul::test
