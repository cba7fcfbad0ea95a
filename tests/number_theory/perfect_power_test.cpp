#include <gtest/gtest.h>

#include <bigmul/number_theory.hpp>
#include <cstdlib>
#include <map>

#include "number_theory/searches.hpp"

namespace bigmul::test {
namespace {

TEST(PerfectPower, EverySmallNumber) {
  constexpr int kLimit = 4200;
  std::map<int, IntegerPower> powers;  // the first base to reach a number is the least
  for (int size = 2; size * size < kLimit; ++size) {
    for (const int base : {size, -size}) {
      std::uint64_t exponent = 2;
      for (int n = base * base; std::abs(n) < kLimit; n *= base) {
        powers.try_emplace(n, IntegerPower{base, exponent++});
      }
    }
  }
  for (int n = 1 - kLimit; n < kLimit; ++n) {
    ASSERT_EQ(perfect_power(n), (powers.contains(n) ? powers[n] : IntegerPower{n, 1}));
  }
}

TEST(PerfectPower, PowersAndNearMisses) {
  Random random(1);
  for (const std::uint64_t exponent : {2U, 3U, 5U, 8U, 12U, 45U, 67U}) {
    for (const unsigned bits : {3U, 31U, 32U, 33U, 64U, 96U, 97U, 300U}) {
      const Integer base = random_prime(random, bits) << random() % 2;
      const Integer n = pow(base, exponent);
      ASSERT_EQ(perfect_power(n), (IntegerPower{base, exponent}));
      const std::uint64_t even_part = exponent & -exponent;
      ASSERT_EQ(perfect_power(-n), (IntegerPower{-pow(base, even_part), exponent / even_part}));
      // The second has the low limbs of a power, from which a root is guessed.
      for (const Integer& near : {n + 2, n + (Integer(1) << (n.bit_length() - 2))}) {
        ASSERT_EQ(perfect_power(near).exponent > 1, mpz_perfect_power_p(Mpz(near)) != 0) << near;
      }
    }
  }
}

TEST(PerfectPower, LargePrimeExponents) {
  for (const int base : {2, -2, 3, -3, 6, 10}) {
    EXPECT_EQ(perfect_power(pow(Integer(base), 40'009)), (IntegerPower{base, 40'009}));
  }
}

}  // namespace
}  // namespace bigmul::test
