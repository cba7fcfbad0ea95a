// Conversion between limbs and digits.
#include <gtest/gtest.h>

#include <bigmul/runtime.hpp>
#include <cstring>
#include <string>
#include <vector>

#include "natural/radix.hpp"
#include "natural/thresholds.hpp"
#include "support/integers.hpp"
#include "support/stand_in.hpp"

namespace bigmul::test {
namespace {

std::string gmp_text(const Integer& value, int base) {
  const Mpz twin(value);
  std::string text(mpz_sizeinbase(twin, base) + 2, '\0');
  text.resize(std::strlen(mpz_get_str(text.data(), base, twin)));
  return text;
}

void check_both_ways(const Integer& value, int base) {
  const std::string text = gmp_text(value, base);
  ASSERT_EQ(value.to_string(base), text) << "base " << base;
  ASSERT_EQ(Integer::parse(text, base), value) << "base " << base;
}

TEST(Radix, EveryBaseAroundEveryThreshold) {
  Random random(1);
  const detail::Thresholds& from = detail::thresholds();
  std::vector<std::size_t> sizes = {
      0, 1, 2, 3, 4, 5, 6, 250, from.scaled_output - 1, from.scaled_output};
  for (const std::size_t size : {from.output_leaf, from.tree_input}) {
    sizes.insert(sizes.end(), {size - 2, size - 1, size, size + 1});
  }
  for (int base = 2; base <= 36; ++base) {
    for (const std::size_t size : sizes) {
      ASSERT_NO_FATAL_FAILURE(check_both_ways(random_integer(random, size), base));
      ASSERT_NO_FATAL_FAILURE(check_both_ways(1 - (Integer(1) << 64 * size), base));
    }
  }
}

TEST(Radix, PowersOfTheBaseAndTheirNeighbours) {
  for (const int base : {10, 3, 24}) {
    for (std::uint64_t count = 0; count < 20000; count += 1 + count / 12) {
      const Integer power = gmp(mpz_pow_ui, Integer(base), count);
      for (const int offset : {-1, 0, 1}) {
        ASSERT_NO_FATAL_FAILURE(check_both_ways(power + offset, base));
      }
    }
  }
}

// Runs this long cover whole nodes, and short ones start and end at split points.
std::string runs_of_digits(Random& random, std::size_t count) {
  std::string text = "1";
  const std::size_t longest = 1 + random() % count;
  while (text.size() < count) {
    text.append(random() % longest, random() % 2 == 0 ? '0' : '9');
    if (random() % 2 == 0) text += static_cast<char>('0' + random() % 10);
  }
  text.resize(count);
  return text;
}

void check_decimal_text(const std::string& text) {
  const Integer value = gmp(mpz_set_str, text.c_str(), 10);
  ASSERT_EQ(Integer::parse(text), value);
  ASSERT_EQ(value.to_string(), text);
}

TEST(Radix, RunsOfNinesAndZeros) {
  Random random(2);
  for (int i = 0; i < 200; ++i) {
    ASSERT_NO_FATAL_FAILURE(
        check_decimal_text(runs_of_digits(random, 1 + random() % (i % 4 == 0 ? 20000 : 4000))));
  }
  // A change of run at each place near the middle, where the root of either tree splits.
  for (const std::size_t half : {std::size_t{450}, std::size_t{5000}}) {
    for (std::size_t head = half - 40; head < half + 3; ++head) {
      const std::size_t tail = 2 * half - head;
      ASSERT_NO_FATAL_FAILURE(check_decimal_text(std::string(head, '9') + std::string(tail, '0')));
      ASSERT_NO_FATAL_FAILURE(
          check_decimal_text('1' + std::string(head, '0') + std::string(tail, '9')));
    }
  }
}

TEST(Radix, LargeOnAnyNumberOfThreads) {
  Random random(3);
  for (const unsigned threads : {0U, 1U}) {
    set_threads(threads);
    EXPECT_NO_FATAL_FAILURE(check_both_ways(random_integer(random, 12000), 10));
    EXPECT_NO_FATAL_FAILURE(check_decimal_text(runs_of_digits(random, 150000)));
  }
}

// The fraction is exact / B^size.
void check_fraction(const Integer& exact, std::size_t size, std::size_t count) {
  LimbVector fraction(exact.limbs().begin(), exact.limbs().end());
  fraction.resize(size);
  std::string digits(count, '?');
  const Limb tail = detail::fraction_to_digits(digits, fraction);

  const Integer scale = pow(10, count);
  const Integer error = (Integer::parse(digits) << 64) + tail - (exact * scale >> 64 * (size - 1));
  const Integer shifted = floor_divmod(error + detail::kFractionError, scale << 64).remainder;
  ASSERT_TRUE(shifted < 2 * detail::kFractionError) << count;
}

TEST(Radix, FractionKeepsItsBound) {
  Random random(4);
  for (int i = 0; i < 100; ++i) {
    const std::size_t count = 1 + random() % (i % 2 == 0 ? 9000 : 50);
    const std::size_t size = detail::fraction_limbs(count, 10) + random() % 3;
    ASSERT_NO_FATAL_FAILURE(check_fraction(random_positive(random, size), size, count));
  }
}

// Rounding may turn ...999 into ...000, or back, in any node along the run. The digits before the
// run must then follow.
TEST(Radix, FractionThatEndsInALongRun) {
  Random random(5);
  for (int i = 0; i < 80; ++i) {
    const std::size_t count = 1 + random() % 30000;
    const std::size_t head = 1 + random() % (1 + count / 2);
    const std::size_t size = detail::fraction_limbs(count, 10);
    const Integer below =
        (Integer::parse(runs_of_digits(random, head)) << 64 * size) / pow(10, head);
    ASSERT_NO_FATAL_FAILURE(check_fraction(below + i % 2, size, count));
  }
}

TEST(Radix, PacksBitsAlikeOnAnyThreads) {
  Random random(12);
  const Integer value = -random_positive(random, 20'001);
  const StandInThreads threads(3);
  for (const int base : {2, 8, 16, 32}) check_both_ways(value, base);
}

}  // namespace
}  // namespace bigmul::test
