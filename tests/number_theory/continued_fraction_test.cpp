#include <gtest/gtest.h>

#include <bigmul/number_theory.hpp>
#include <stdexcept>
#include <vector>

#include "support/integers.hpp"

namespace bigmul::test {
namespace {

TEST(ContinuedFraction, KnownAnswers) {
  using Terms = std::vector<Integer>;
  using Fractions = std::vector<Convergent>;
  EXPECT_EQ(continued_fraction(415, 93), (Terms{4, 2, 6, 7}));
  EXPECT_EQ(continued_fraction(-415, 93), (Terms{-5, 1, 1, 6, 7}));
  EXPECT_EQ(continued_fraction(415, -93), (Terms{-5, 1, 1, 6, 7}));
  EXPECT_EQ(continued_fraction(0, -7), Terms(1));
  EXPECT_EQ(convergents(-710, -226), (Fractions{{3, 1}, {22, 7}, {355, 113}}));
  EXPECT_EQ(convergents(6, -3), (Fractions{{-2, 1}}));
  EXPECT_THROW((void)continued_fraction(1, 0), std::domain_error);
  EXPECT_THROW((void)convergents(0, 0), std::domain_error);
}

// These conditions leave only one choice of terms and convergents.
TEST(ContinuedFraction, RandomFractions) {
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    const Integer a = random_integer(random, random() % 4);
    const Integer b = random_integer(random, 1 + random() % 3);
    const std::vector<Integer> terms = continued_fraction(a, b);
    const std::vector<Convergent> fractions = convergents(a, b);
    ASSERT_EQ(terms.size(), fractions.size());
    EXPECT_EQ(fractions[0], (Convergent{gmp(mpz_fdiv_q, a, b), 1}));
    for (std::size_t i = 1; i < terms.size(); ++i) {
      const auto& [p, q] = fractions[i];
      const auto& [last_p, last_q] = fractions[i - 1];
      ASSERT_GE(terms[i], i + 1 == terms.size() ? 2 : 1);
      ASSERT_EQ(q, terms[i] * last_q + (i == 1 ? 0 : fractions[i - 2].denominator));
      ASSERT_EQ(p * last_q - last_p * q, i % 2 == 0 ? -1 : 1);
    }
    const Integer common = gmp(mpz_gcd, a, b) * b.sign();
    EXPECT_EQ(fractions.back(), (Convergent{a / common, b / common}));
  }
}

}  // namespace
}  // namespace bigmul::test
