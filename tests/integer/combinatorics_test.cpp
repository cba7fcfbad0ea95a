// Powers and the counting functions.
#include <gtest/gtest.h>

#include <bigmul/bigmul.hpp>
#include <list>
#include <vector>

#include "integer/edge_values.hpp"
#include "integer/thresholds.hpp"
#include "runtime/types.hpp"

namespace bigmul::test {
namespace {

TEST(Counting, PowersMatchGmp) {
  for (const Integer& base : edge_values()) {
    for (const unsigned exponent : {0U, 1U, 2U, 3U, 6U, 31U}) {
      ASSERT_EQ(pow(base, exponent), gmp(mpz_pow_ui, base, exponent));
    }
  }
  for (unsigned exponent = 0; exponent < 140; ++exponent) {
    for (const Integer base : {-3, 6, 255}) {
      ASSERT_EQ(pow(base, exponent), gmp(mpz_pow_ui, base, exponent));
    }
  }
  EXPECT_EQ(pow(-12, 50001), gmp(mpz_pow_ui, Integer(-12), 50001U));
}

TEST(Counting, ProductOfAnyRange) {
  Random random(3);
  std::vector<Integer> factors;
  Integer expected = 1;
  for (int i = 0; i < 100; ++i) {
    ASSERT_EQ(product(factors), expected);
    factors.push_back(random_integer(random, i % 31 == 9 ? 500 : 1 + random() % 3));
    expected = gmp(mpz_mul, expected, factors.back());
  }
  factors[50] = 0;
  EXPECT_EQ(product(factors), 0);
  EXPECT_EQ(product({2, 3}), 6);
  EXPECT_EQ(product(std::list<int>(101, -3)), pow(-3, 101));
}

TEST(Counting, FactorialAndFibonacciMatchGmp) {
  for (std::uint64_t n = 0; n < 150000; n += n < 450 ? 1 : n) {
    ASSERT_EQ(fibonacci(n), gmp(mpz_fib_ui, n)) << n;
    ASSERT_EQ(factorial(n / 3 * 2), gmp(mpz_fac_ui, n / 3 * 2)) << n;
  }
  for (const std::uint64_t n : {detail::kSievedFactorialFrom - 1, detail::kSievedFactorialFrom}) {
    EXPECT_EQ(factorial(n), gmp(mpz_fac_ui, n));
  }
}

TEST(Counting, BinomialMatchesGmp) {
  for (const Integer& n :
       {0_big, 1_big, 7_big, 67_big, 801_big, 6400_big, 6401_big, Integer(kAbsurd), pow(7, 30)}) {
    for (const unsigned k : {0U, 1U, 2U, 7U, 8U, 33U, 399U, 400U, 401U, 1600U}) {
      ASSERT_EQ(binomial(n, k), gmp(mpz_bin_ui, n, k)) << n << ", " << k;
      ASSERT_EQ(binomial(-n, k), gmp(mpz_bin_ui, -n, k)) << -n << ", " << k;
    }
  }
  EXPECT_EQ(binomial(200003, 90000), gmp(mpz_bin_uiui, 200003U, 90000U));
}

// Whole rows cross from two limbs to division, and from that to the sieve.
TEST(Counting, BinomialAtEachChangeOfMethod) {
  for (const std::uint64_t n : {67U, 68U, 131U, 132U, 255U, 256U, 700U}) {
    for (std::uint64_t k = 0; k <= n + 1; ++k) {
      ASSERT_EQ(binomial(n, k), gmp(mpz_bin_uiui, n, k)) << n << ", " << k;
    }
  }
  for (unsigned bits = 8; bits <= 64; ++bits) {
    const Limb n = detail::low_mask(bits);
    for (std::uint64_t k = 128 / bits; k <= 200 / bits + 1; ++k) {
      ASSERT_EQ(binomial(n, k), gmp(mpz_bin_uiui, n, k)) << n << ", " << k;
    }
  }
  // Around the last prime that needs no sieving.
  for (const std::uint64_t n : {32748U, 32749U, 32771U}) {
    EXPECT_EQ(binomial(n, 3000), gmp(mpz_bin_uiui, n, 3000U));
  }
}

}  // namespace
}  // namespace bigmul::test
