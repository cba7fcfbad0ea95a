#include <gtest/gtest.h>

#include <optional>
#include <stdexcept>
#include <vector>

#include "number_theory/searches.hpp"

namespace bigmul::test {
namespace {

using DiscreteLog = Searches;

void check_every_logarithm(std::size_t base, std::size_t m) {
  std::vector<std::optional<Integer>> least(m);
  for (std::size_t x = 0, value = 1 % m; !least[value]; value = value * base % m)
    least[value] = x++;
  for (std::size_t value = 0; value < m; ++value) {
    const std::optional<Integer>& x = least[value];
    const auto below = [&](const Integer& bound) {
      return discrete_log_below(Integer(value) - m, base + m, -Integer(m), bound);
    };
    ASSERT_EQ(discrete_log(value, base, m), x) << value << ' ' << base << ' ' << m;
    ASSERT_EQ(below(x.value_or(m) + 1), x) << value << ' ' << base << ' ' << m;
    ASSERT_EQ(below(x.value_or(m / 2)), std::nullopt) << value << ' ' << base << ' ' << m;
  }
}

TEST_F(DiscreteLog, EverySmallProblem) {
  for (std::size_t m = 1; m <= 18; ++m) {
    for (std::size_t base = 0; base < m; ++base) check_every_logarithm(base, m);
  }
  for (const std::size_t m : {64U, 81U, 91U, 200U, 257U, 561U}) {
    for (const std::size_t base : {2U, 3U, 7U, 10U}) check_every_logarithm(base, m);
  }
}

TEST_F(DiscreteLog, SmoothGroups) {
  const Integer p = smooth_prime(200, 14);
  for (const Integer& m :
       {p, Integer(1) << 64, Integer(1) << 300, pow(prime(16), 9), (Integer(3) << 189) + 1,
        8 * 81 * smooth_prime(40, 10) * pow(smooth_prime(30, 10), 2)}) {
    Integer base = random_below(random, m);
    while (gcd(base, m) != 1) ++base;
    const Integer x = random_below(random, m);
    EXPECT_EQ(discrete_log(pow_mod(base, x, m), base, m),
              x % multiplicative_order(base, m).value());
  }
  const Integer root = primitive_root(p).value();
  EXPECT_EQ(discrete_log(root, root * root, p), std::nullopt);
  EXPECT_EQ(discrete_log(-1, root, p), (p - 1) / 2);
  EXPECT_EQ(discrete_log(-1, 5, Integer(1) << 100), std::nullopt);
}

TEST_F(DiscreteLog, BasesThatShareFactorsWithTheModulus) {
  const Integer m = pow(Integer(6), 50) * 1'000'003;
  for (const int x : {0, 49, 50, 51, 40'000}) EXPECT_EQ(discrete_log(pow_mod(6, x, m), 6, m), x);
  EXPECT_EQ(discrete_log(0, 12, pow(Integer(6), 50)), 50);
  EXPECT_EQ(discrete_log(0, 6, m), std::nullopt);
  EXPECT_EQ(discrete_log(12, 6, m), std::nullopt);
}

// Steps serve up to 32 bits, and rho beyond.
TEST_F(DiscreteLog, LargePrimeOrdersOnAnyNumberOfThreads) {
  for (const unsigned bits : {32U, 33U}) {
    const Integer q = prime(bits);
    const Integer p = smooth_prime(40, 10, q);
    const Integer base = pow_mod(2, (p - 1) / q, p);
    const Integer x = random_below(random, q);
    for (const unsigned threads : {1U, 3U}) {
      set_threads(threads);
      EXPECT_EQ(discrete_log(pow_mod(base, x, p), base, p), x);
    }
  }
}

TEST_F(DiscreteLog, HardGroupsStillHaveEasyQuestions) {
  const SearchOptions options = {.max_effort = 100'000};
  const Integer p = safe_prime();
  EXPECT_EQ(discrete_log(-1, 4, p, options), std::nullopt);
  EXPECT_EQ(discrete_log(0, 4, p, options), std::nullopt);
  for (const Integer& m : {p, hard_composite()}) {
    EXPECT_EQ(discrete_log(pow_mod(4, 1'000'000, m), 4, m, options), 1'000'000);
  }
  EXPECT_THROW((void)discrete_log(9, 4, p, options), SearchStopped);
  EXPECT_THROW((void)discrete_log(9, 4, p, {.progress = cancel_at_once}), SearchStopped);
}

TEST_F(DiscreteLog, EachEndOfTheBound) {
  set_threads(3);
  constexpr int kBound = 4'000'001;  // 2000 babies
  for (const Integer& m : {safe_prime(), 2 * safe_prime()}) {
    for (const int x : {1, 1999, 2000, 2001, kBound - 2, kBound - 1, kBound, kBound + 1999}) {
      EXPECT_EQ(discrete_log_below(pow_mod(3, x, m), 3, m, kBound),
                x < kBound ? std::optional<Integer>(x) : std::nullopt);
    }
  }
  EXPECT_EQ(discrete_log_below(1, 3, 7, 0), std::nullopt);
  EXPECT_EQ(discrete_log_below(1, 3, 7, -5), std::nullopt);
}

TEST_F(DiscreteLog, BoundedGivesTheLeastOfMany) {
  const Integer m = (Integer(1) << 521) - 1;  // modulo which 2 has the order 521
  for (const int bound : {10'000, 100'000'000}) {
    EXPECT_EQ(discrete_log_below(pow_mod(2, 9000, m), 2, m, bound), 9000 % 521);
    EXPECT_EQ(discrete_log_below(3, 2, m, bound), std::nullopt);
  }
}

TEST_F(DiscreteLog, AHugeBoundDoesNotDelayASmallAnswer) {
  const Integer p = safe_prime();
  const Integer x = 50'000'000;
  const auto progress = [&](const SearchProgress& now) { return now.effort < 100'000; };
  EXPECT_EQ(discrete_log_below(pow_mod(4, x, p), 4, p, Integer(1) << 200, {.progress = progress}),
            x);
}

// With half of the babies that it would like, it takes twice the giants.
TEST_F(DiscreteLog, ASmallTableCostsEffort) {
  const Integer p = (Integer(1) << 64) - 1469;  // a safe prime
  const Integer bound = Integer(1) << 34;
  const auto solve = [&](const SearchOptions& options) {
    return discrete_log_below(pow_mod(4, bound - 1, p), 4, p, bound, options);
  };
  EXPECT_EQ(solve({.max_effort = 330'000}), bound - 1);
  EXPECT_THROW(solve({.max_effort = 330'000, .max_table_bytes = 0}), SearchStopped);
  EXPECT_EQ(solve({.max_effort = 400'000, .max_table_bytes = 0}), bound - 1);
}

TEST_F(DiscreteLog, BoundedUsesASmoothOrder) {
  const Integer p = smooth_prime(150, 10);
  const Integer root = primitive_root(p).value();
  const Integer x = (Integer(1) << 100) + 12345;
  EXPECT_EQ(discrete_log_below(pow_mod(root, x, p), root, p, x + 1), x);
  EXPECT_EQ(discrete_log_below(pow_mod(root, x, p), root, p, x), std::nullopt);
}

TEST_F(DiscreteLog, ZeroIsNoModulus) {
  EXPECT_THROW((void)discrete_log(1, 1, 0), std::domain_error);
  EXPECT_THROW((void)discrete_log_below(1, 1, 0, 5), std::domain_error);
}

}  // namespace
}  // namespace bigmul::test
