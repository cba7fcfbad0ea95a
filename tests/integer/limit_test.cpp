// Results beyond Integer::kMaxBits.
#include <gtest/gtest.h>

#include <bigmul/bigmul.hpp>
#include <stdexcept>

#include "integer/edge_values.hpp"

namespace bigmul::test {
namespace {

TEST(Limit, AbsurdResultsThrowAtOnce) {
  Integer one = 1;
  EXPECT_THROW(one <<= Integer::kMaxBits, std::length_error);
  EXPECT_THROW(one <<= kAbsurd, std::length_error);
  EXPECT_THROW(one <<= pow(2, 64), std::length_error);
  EXPECT_THROW(one.set_bit(kAbsurd), std::length_error);
  EXPECT_EQ(one, 1);
  Random random(2);
  EXPECT_THROW(one = random_bits(random, kAbsurd), std::length_error);
  EXPECT_THROW(one = pow(2, Integer::kMaxBits), std::length_error);
  EXPECT_THROW(one = pow(3, 700'000'000'000), std::length_error);
  EXPECT_THROW(one = pow(pow(2, 64), std::uint64_t{1} << 58), std::length_error);
  EXPECT_THROW(one = factorial(kAbsurd), std::length_error);
  EXPECT_THROW(one = fibonacci(kAbsurd), std::length_error);
  EXPECT_THROW(one = binomial(kAbsurd, kAbsurd / 2), std::length_error);
  EXPECT_EQ(Integer() << kAbsurd, 0);
  EXPECT_EQ(pow(-1, kAbsurd), -1);
  EXPECT_EQ(pow(0, kAbsurd), 0);
  EXPECT_EQ(binomial(kAbsurd, kAbsurd - 1), kAbsurd);
  EXPECT_EQ(binomial(-1, kAbsurd), -1);
}

}  // namespace
}  // namespace bigmul::test
