// Random draws.
#include <gtest/gtest.h>

#include <bigmul/bigmul.hpp>
#include <map>
#include <random>
#include <stdexcept>

namespace bigmul::test {
namespace {

TEST(RandomDraws, CoverTheirRangeEvenly) {
  std::minstd_rand narrow(4);  // its range is not a power of two
  const Integer unit = pow(2, 127);
  std::map<Integer, int> counts;
  Integer seen_bits;
  for (int i = 0; i < 6000; ++i) {
    ++counts[random_below(narrow, 3 * unit) / unit];
    ++counts[random_between(narrow, -3, -1)];
    seen_bits |= random_bits(narrow, 130);
  }
  EXPECT_EQ(seen_bits, pow(2, 130) - 1);
  EXPECT_EQ(counts.size(), 6U);
  for (int value = -3; value < 3; ++value) EXPECT_NEAR(counts[value], 2000, 200);
  EXPECT_EQ(random_below(narrow, 1), 0);
  EXPECT_THROW(static_cast<void>(random_below(narrow, 0)), std::invalid_argument);
  EXPECT_THROW(static_cast<void>(random_between(narrow, 2, 1)), std::invalid_argument);
}

}  // namespace
}  // namespace bigmul::test
