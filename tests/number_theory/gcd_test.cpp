#include <gtest/gtest.h>

#include <algorithm>
#include <bigmul/combinatorics.hpp>
#include <bigmul/number_theory.hpp>
#include <bigmul/runtime.hpp>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

#include "number_theory/thresholds.hpp"
#include "support/integers.hpp"

namespace bigmul::test {
namespace {

// Checks everything that rests on Euclid's algorithm. GMP's cofactors are also the smallest.
void check_pair(const Integer& a, const Integer& b) {
  Mpz divisor;
  Mpz x;
  Mpz y;
  mpz_gcdext(divisor, x, y, Mpz(a), Mpz(b));
  const ExtendedGcd bezout = extended_gcd(a, b);
  ASSERT_TRUE(bezout == (ExtendedGcd{divisor.integer(), x.integer(), y.integer()}))
      << a << ' ' << b;
  ASSERT_TRUE(gcd(a, b) == bezout.gcd) << a << ' ' << b;
  ASSERT_TRUE(lcm(a, b) == gmp(mpz_lcm, a, b)) << a << ' ' << b;
  if (b.is_zero()) return;

  const auto inverse = bezout.gcd == 1 ? std::optional(gmp(mpz_mod, bezout.x, b)) : std::nullopt;
  ASSERT_TRUE(invert_mod(a, b) == inverse) << a << ' ' << b;
  const Integer odd = abs(b) >> b.trailing_zeros();
  ASSERT_EQ(jacobi(a, odd), mpz_jacobi(Mpz(a), Mpz(odd))) << a << ' ' << odd;
}

std::size_t half_gcd_size() { return detail::number_theory_thresholds().half_gcd; }

TEST(Gcd, EverySmallPair) {
  for (int a = -40; a <= 40; ++a) {
    for (int b = -40; b <= 40; ++b) ASSERT_NO_FATAL_FAILURE(check_pair(a, b));
  }
}

TEST(Gcd, ShortOperandsWithCommonFactors) {
  Random random(1);
  for (int round = 0; round < 2000; ++round) {
    const Integer common = round % 3 == 0 ? random_positive(random, 1 + random() % 3) : 1;
    const Integer a = random_integer(random, random() % 7) * common;
    ASSERT_NO_FATAL_FAILURE(check_pair(a, random_integer(random, random() % 7) * common));
  }
}

// Equal low limbs and zero low limbs are the binary method's rare cases.
TEST(Gcd, AroundOneAndTwoLimbs) {
  std::vector<Integer> values = {1, 6};
  for (const unsigned bits : {63U, 64U, 65U, 127U, 128U}) {
    for (const int offset : {-1, 0, 1, 3}) values.push_back((Integer(1) << bits) + offset);
  }
  for (const Integer& a : values) {
    for (const Integer& b : values) ASSERT_NO_FATAL_FAILURE(check_pair(a, b));
  }
}

TEST(Gcd, EachDepthOfRecursion) {
  Random random(2);
  const std::size_t t = half_gcd_size();
  for (const std::size_t size : {t - 1, t, t + 1, 2 * t - 1, 2 * t + 3, 5 * t, 11 * t}) {
    const Integer a = random_integer(random, size);
    const Integer common = random_positive(random, size / 3);
    check_pair(a, random_integer(random, size));
    check_pair(a, random_integer(random, size / 2));
    check_pair(random_integer(random, 2), a);
    check_pair(a, a + random_integer(random, size / 2));
    check_pair(a * common, random_integer(random, size) * common);
  }
}

// Leading bits say nothing when a quotient is huge, so such pairs are built from their quotients.
TEST(Gcd, QuotientsOfEverySize) {
  Random random(3);
  for (int round = 0; round < 30; ++round) {
    const std::size_t size = 1 + random() % (5 * half_gcd_size());
    const std::uint64_t most_bits = std::uint64_t{32} << random() % 9;
    Integer a = round % 2 == 0 ? 1 : random_positive(random, 1 + random() % size);
    Integer b = 0;
    while (a.limbs().size() < size) {
      const Integer quotient =
          1 + random_bits(random, random() % 4 == 0 ? random() % most_bits : 1);
      b = std::exchange(a, a * quotient + b);
    }
    ASSERT_NO_FATAL_FAILURE(check_pair(a, b));
  }
}

TEST(Gcd, FibonacciAndMersenneNumbers) {
  for (const std::uint64_t n : {92U, 93U, 94U, 185U, 186U, 187U, 3000U, 30000U}) {
    check_pair(fibonacci(n + 1), fibonacci(n));
    check_pair(fibonacci(n), fibonacci(n * 2 / 3));
    check_pair((Integer(1) << n) - 1, (Integer(1) << n * 3 / 5) - 1);
    check_pair(Integer(1) << n, (Integer(1) << n) + 1);
  }
}

TEST(Gcd, ThreadsChangeNothing) {
  Random random(4);
  const Integer a = Integer::from_limbs(random_limbs(random, 4200));
  const Integer b = Integer::from_limbs(random_limbs(random, 4200)) | 1;
  set_threads(2);
  const ExtendedGcd bezout = extended_gcd(a, b);
  set_threads(1);
  EXPECT_TRUE(bezout.gcd == gmp(mpz_gcd, a, b));
  EXPECT_TRUE(bezout.gcd == a * bezout.x + b * bezout.y);
}

TEST(Jacobi, RefusesADenominatorThatIsEvenOrNegative) {
  for (const int n : {0, 2, -1, -7})
    EXPECT_THROW(static_cast<void>(jacobi(3, n)), std::domain_error);
}

TEST(ChineseRemainder, AgreesWithASearch) {
  Random random(5);
  for (int round = 0; round < 500; ++round) {
    std::vector<Congruence> system(random() % 4);
    int period = 1;
    for (Congruence& congruence : system) {
      const int modulus = static_cast<int>(1 + random() % 12);
      congruence = {static_cast<int>(random() % 41) - 20, random() % 2 == 0 ? modulus : -modulus};
      period = std::lcm(period, modulus);
    }
    std::optional<Congruence> expected;
    for (int x = 0; x < period && !expected; ++x) {
      const auto fails = [x](const Congruence& c) { return (x - c.residue) % c.modulus != 0; };
      if (std::ranges::none_of(system, fails)) expected = Congruence{x, period};
    }
    ASSERT_TRUE(chinese_remainder(system) == expected) << round;
  }
}

TEST(ChineseRemainder, RecoversANumberFromManyResidues) {
  Random random(6);
  const Integer secret = random_positive(random, 100);
  std::vector<Congruence> system;
  Integer period = 1;
  for (int i = 0; i < 150; ++i) {
    const Integer modulus = random_positive(random, 2);
    system.push_back({secret % modulus, modulus});
    period = gmp(mpz_lcm, period, modulus);
  }
  EXPECT_TRUE(chinese_remainder(system) == (Congruence{secret, period}));
}

TEST(ChineseRemainder, RefusesAZeroModulusEvenAfterAContradiction) {
  EXPECT_THROW(static_cast<void>(chinese_remainder({{0, 2}, {1, 2}, {0, 3}, {1, 0}})),
               std::domain_error);
}

}  // namespace
}  // namespace bigmul::test
