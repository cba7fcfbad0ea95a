#include <gtest/gtest.h>

#include <algorithm>
#include <bigmul/number_theory.hpp>
#include <stdexcept>
#include <vector>

#include "number_theory/barrett.hpp"
#include "number_theory/montgomery.hpp"
#include "number_theory/thresholds.hpp"
#include "support/integers.hpp"

namespace bigmul::test {
namespace {

using Shape = detail::MontgomeryShape;

Integer two_to(std::uint64_t exponent) { return Integer(1) << exponent; }

Integer random_odd(Random& random, std::uint64_t bits) {
  return random_bits(random, bits) | two_to(bits - 1) | 1;
}

// The largest, the smallest and a random odd number of this many bits.
std::vector<Integer> odd_numbers(Random& random, std::uint64_t bits) {
  return {two_to(bits) - 1, two_to(bits - 1) | 1, random_odd(random, bits)};
}

// Follows x = x y + c and x = x^2 + c in the ring and in GMP.
void check_ring(const detail::Ring& ring, Random& random) {
  const Integer& m = ring.modulus();
  const detail::Elements elements(ring, 3);
  const auto x_element = elements[0];
  for (const Integer& y : {m - 1, random_positive(random, m.limbs().size()) % m}) {
    Integer x = y;
    const Integer c = random() % 2 == 0 ? m - 1 : 0;
    ring.enter(x_element, x);
    ring.enter(elements[1], y);
    ring.enter(elements[2], c);
    for (int step = 0; step < 3; ++step) {
      ring.multiply(x_element, x_element, elements[step == 1 ? 1 : 0]);
      ring.add(x_element, elements[2]);
      x = gmp(mpz_mod, x * (step == 1 ? y : x) + c, m);
    }
    ASSERT_TRUE(ring.leave(x_element) == x) << m;
  }
}

TEST(Ring, LimbMontgomeryAtEverySize) {
  Random random(1);
  for (std::uint64_t size = 1; size <= 72; ++size) {
    for (const std::uint64_t bits : {64 * size - 63, 64 * size}) {
      for (const Integer& m : odd_numbers(random, bits)) {
        ASSERT_NO_FATAL_FAILURE(check_ring(*detail::make_limb_montgomery_ring(m), random));
      }
    }
  }
}

// Each count of digits, then a sample of the long ones, with and without headroom to spare.
TEST(Ring, VectorMontgomeryInEachShape) {
  if (detail::kernels().montgomery.radix52 == nullptr) GTEST_SKIP() << "this set has no IFMA";
  Random random(2);
  for (std::uint64_t bits = Shape::kMaxModulusBits; bits >= 52;
       bits -= bits > 4500 ? 52 * 13 : 52) {
    const Integer m =
        random() % 2 == 0 ? two_to(bits) - 1 : random_odd(random, bits - random() % 52);
    ASSERT_NO_FATAL_FAILURE(check_ring(*detail::make_vector_montgomery_ring(m), random));
  }
}

// No residue that enters looks like this: all ones, up to the bound of R / 2.
TEST(Ring, VectorMontgomeryKeepsItsBoundOnTheLargestElements) {
  if (detail::kernels().montgomery.radix52 == nullptr) GTEST_SKIP() << "this set has no IFMA";
  Random random(3);
  for (const std::uint64_t digits :
       {2U, 8U, 9U, 63U, 64U, 80U, 126U, 8U * unsigned{Shape::kMaxBlocks}}) {
    const Integer m = random_odd(random, 52 * digits - Shape::kHeadroomBits);
    const auto ring = detail::make_vector_montgomery_ring(m);
    const detail::Elements elements(*ring, 2);
    const auto largest = elements[0];
    for (std::size_t i = 0; i < largest.size(); ++i) {
      largest[i] = i < digits ? detail::low_mask(i + 1 < digits ? 52 : 51) : 0;
    }
    const Integer x = ring->leave(largest);
    ASSERT_TRUE(mod((x << 52 * digits) - (two_to(52 * digits - 1) - 1), m) == 0) << digits;
    ring->multiply(elements[1], largest, largest);
    EXPECT_LT(elements[1][digits - 1], Limb{1} << 51) << digits;
    EXPECT_TRUE(ring->leave(elements[1]) == x * x % m) << digits;
  }
}

TEST(Ring, BarrettWithAndWithoutTransforms) {
  Random random(4);
  for (const std::uint64_t size : {1U, 2U, 3U, 17U, 100U, 255U, 256U, 700U}) {
    const Integer least = two_to(64 * size - 64);
    for (const Integer& m :
         {two_to(64 * size) - 1, least, least + 1, random_positive(random, size)}) {
      ASSERT_NO_FATAL_FAILURE(check_ring(detail::BarrettRing(m), random));
    }
  }
}

TEST(Ring, EvenModuli) {
  Random random(5);
  for (const unsigned twos : {1U, 63U, 64U, 65U, 1000U}) {
    for (const std::uint64_t odd_bits : {1U, 64U, 150U, 1300U}) {
      check_ring(*detail::make_ring(random_odd(random, odd_bits) << twos), random);
    }
  }
}

void check_power(const Integer& base, const Integer& exponent, const Integer& m) {
  if (exponent.is_negative() && gmp(mpz_gcd, base, m) != 1) {
    ASSERT_THROW(static_cast<void>(pow_mod(base, exponent, m)), std::domain_error);
    ASSERT_THROW(static_cast<void>(Modulus(m).pow(base, exponent)), std::domain_error);
    return;
  }
  const Integer expected = gmp(mpz_powm, base, exponent, m);
  ASSERT_TRUE(pow_mod(base, exponent, m) == expected) << base << ' ' << exponent << ' ' << m;
  ASSERT_TRUE(Modulus(m).pow(base, exponent) == expected) << base << ' ' << exponent << ' ' << m;
}

TEST(PowMod, EverySmallCase) {
  for (const int m : {1, -1, 2, 3, 4, 6, -7, 8, 9, 12}) {
    for (int base = -3; base <= 12; ++base) {
      for (const int exponent : {-77, -2, -1, 0, 1, 2, 3, 7, 8, 15, 16, 77}) {
        ASSERT_NO_FATAL_FAILURE(check_power(base, exponent, m));
      }
    }
  }
}

TEST(PowMod, AnySignAndSize) {
  Random random(6);
  for (int round = 0; round < 200; ++round) {
    const Integer base = random_integer(random, random() % 30);
    const Integer exponent = random_integer(random, random() % 3);
    ASSERT_NO_FATAL_FAILURE(check_power(base, exponent, random_integer(random, 1 + random() % 14)));
  }
}

TEST(PowMod, OneLimbAndJustOverWithEveryPowerOfTwo) {
  Random random(11);
  for (const unsigned bits : {64U, 65U}) {
    for (unsigned twos = 0; twos < bits; ++twos) {
      for (const Integer& odd : odd_numbers(random, bits - twos)) {
        const Integer base = random() % 4 == 0 ? -1 : random_integer(random, 1);
        ASSERT_NO_FATAL_FAILURE(
            check_power(base, random_positive(random, 1 + twos % 2), odd << twos));
      }
    }
  }
}

TEST(PowMod, EveryWindowWidth) {
  Random random(7);
  const Integer m = random_odd(random, 128);
  for (std::uint64_t bits = 1; bits < 50'000; bits += 1 + bits / 2) {
    for (const Integer& exponent : odd_numbers(random, bits)) {
      ASSERT_NO_FATAL_FAILURE(
          check_power(random_positive(random, 2), exponent << random() % 130, m));
    }
  }
}

TEST(PowMod, BothSidesOfEachThreshold) {
  Random random(8);
  const detail::NumberTheoryThresholds& from = detail::number_theory_thresholds();
  for (const std::size_t threshold :
       {detail::kVectorMontgomeryLimbs, detail::kMaxLimbReduction + 1, from.barrett}) {
    for (const std::size_t size : {threshold - 1, threshold}) {
      const Integer m = random_odd(random, 64 * size);
      check_power(random_positive(random, size), 0xb7e15, m);
      check_power(random_positive(random, size), 0xb7e15, m << 70);
    }
  }
}

TEST(Modulus, ArithmeticOnOperandsOfAnySizeAndSign) {
  Random random(9);
  const std::size_t t = detail::number_theory_thresholds().prepared_reduction;
  for (const std::size_t size : {std::size_t{1}, t - 1, t, 3 * t, std::size_t{400}}) {
    const Integer m = random_integer(random, size);
    const Modulus modulus(m);
    ASSERT_TRUE(modulus.value() == abs(m));
    for (int round = 0; round < 20; ++round) {
      const Integer a = random_integer(random, random() % (3 * size + 1));
      const Integer b = round % 4 == 0 ? m : random_integer(random, size);
      ASSERT_TRUE(mod(a, m) == gmp(mpz_mod, a, m));
      ASSERT_TRUE(modulus.reduce(a) == gmp(mpz_mod, a, m));
      ASSERT_TRUE(modulus.add(a, b) == gmp(mpz_mod, a + b, m));
      ASSERT_TRUE(modulus.subtract(a, b) == gmp(mpz_mod, a - b, m));
      ASSERT_TRUE(modulus.multiply(a, b) == gmp(mpz_mod, a * b, m));
    }
  }
  EXPECT_TRUE(Modulus(10).invert(-3) == 3);
  EXPECT_FALSE(Modulus(10).invert(4));
}

TEST(Modulus, ZeroIsRefusedEverywhere) {
  EXPECT_THROW(Modulus(0), std::domain_error);
  EXPECT_THROW(static_cast<void>(mod(1, 0)), std::domain_error);
  EXPECT_THROW(static_cast<void>(pow_mod(1, 0, 0)), std::domain_error);
  EXPECT_THROW(static_cast<void>(invert_mod(1, 0)), std::domain_error);
  EXPECT_THROW(static_cast<void>(sqrt_mod(1, 0)), std::domain_error);
}

// A composite modulus may be refused, but an answer is always true.
TEST(SqrtMod, EverySmallModulus) {
  for (std::size_t m = 1; m <= 150; ++m) {
    std::vector<std::optional<Integer>> least_root(m);
    for (std::size_t x = m; x-- != 0;) least_root[x * x % m] = x;
    const bool prime = mpz_probab_prime_p(Mpz(m), 20) != 0;
    for (std::size_t a = 0; a < m; ++a) {
      try {
        const std::optional<Integer> root = sqrt_mod(a, m);
        ASSERT_TRUE(prime || !root ? root == least_root[a] : *root * *root % m == a)
            << a << ' ' << m;
      } catch (const std::invalid_argument&) {
        ASSERT_FALSE(prime) << a << ' ' << m;
      }
    }
  }
}

TEST(SqrtMod, PrimesWithAnyPowerOfTwoBelowThem) {
  Random random(10);
  for (const unsigned twos : {1U, 2U, 3U, 4U, 64U, 400U}) {
    Integer p = (random_odd(random, 100) << twos) + 1;
    while (mpz_probab_prime_p(Mpz(p), 1) == 0) p += two_to(twos + 1);
    for (int round = 0; round < 6; ++round) {
      const Integer x = random_below(random, p);
      ASSERT_TRUE(sqrt_mod(x * x - p * p, p) == std::min(x, p - x)) << x << ' ' << p;
      ASSERT_EQ(sqrt_mod(x, -p).has_value(), mpz_jacobi(Mpz(x), Mpz(p)) == 1) << x << ' ' << p;
    }
  }
}

// Modulo a square no Jacobi symbol is -1, so a search for one would never end.
TEST(SqrtMod, EndsOnALargeCompositeModulus) {
  const Integer p = two_to(127) - 1;
  for (const Integer& m : {p * p, p * (two_to(89) - 1), p * 65537, two_to(200)}) {
    EXPECT_THROW(static_cast<void>(sqrt_mod(pow(Integer(12345), 30), m)), std::invalid_argument)
        << m;
  }
}

}  // namespace
}  // namespace bigmul::test
