#include <gtest/gtest.h>

#include <bigmul/number_theory.hpp>
#include <map>
#include <stdexcept>
#include <utility>
#include <vector>

#include "number_theory/lucas.hpp"
#include "support/integers.hpp"

namespace bigmul::test {
namespace {

bool gmp_is_prime(const Integer& n) { return n > 1 && mpz_probab_prime_p(Mpz(n), 20) != 0; }

bool passes_lucas(const Integer& n) {
  return detail::is_strong_lucas_probable_prime(*detail::make_ring(n));
}

TEST(Primes, EverySmallNumber) {
  for (int n = -20; n < 40'000; ++n) ASSERT_EQ(is_probable_prime(n), gmp_is_prime(n)) << n;
}

// Each half of the test must be exactly the published one, or what is known of the pair is void.
TEST(Primes, EachHalfHasItsKnownPseudoprimes) {
  std::vector<int> base_two;
  std::vector<int> lucas;
  for (int n = 3; n < 26'000; n += 2) {
    const bool prime = gmp_is_prime(n);
    if (miller_rabin(n, 2) != prime) base_two.push_back(n);
    if (passes_lucas(n) != prime) lucas.push_back(n);
  }
  EXPECT_EQ(base_two, (std::vector{2047, 3277, 4033, 4681, 8321, 15841}));
  EXPECT_EQ(lucas, (std::vector{5459, 5777, 10877, 16109, 18971, 22499, 24569, 25199}));
}

TEST(Primes, StrongPseudoprimesToManyBases) {
  // The least to pass every prime base up to the given one.
  const std::vector<std::pair<Integer, int>> least = {{1373653, 3},
                                                      {25326001, 5},
                                                      {3215031751, 7},
                                                      {2152302898747, 11},
                                                      {3474749660383, 13},
                                                      {341550071728321, 19},
                                                      {3825123056546413051, 31},
                                                      {318665857834031151167461_big, 37},
                                                      {3317044064679887385961981_big, 41}};
  for (const auto& [n, last] : least) {
    for (Integer base = 2; base <= last; base = next_prime(base))
      EXPECT_TRUE(miller_rabin(n, base)) << n;
    EXPECT_FALSE(miller_rabin(n, next_prime(last))) << n;
    EXPECT_FALSE(is_probable_prime(n)) << n;
  }
}

// Chernick's (6k + 1)(12k + 1)(18k + 1), with factors that trial division cannot reach.
TEST(Primes, CarmichaelNumbers) {
  int found = 0;
  for (Integer k = Integer(1) << 40; found < 12; ++k) {
    if (!gmp_is_prime(6 * k + 1) || !gmp_is_prime(12 * k + 1) || !gmp_is_prime(18 * k + 1))
      continue;
    const Integer n = (6 * k + 1) * (12 * k + 1) * (18 * k + 1);
    EXPECT_TRUE(pow_mod(2, n - 1, n) == 1) << n;
    EXPECT_FALSE(is_probable_prime(n)) << n;
    ++found;
  }
}

// A product of twin primes is often a strong Lucas pseudoprime.
TEST(Primes, LucasPseudoprimesWithLargeFactors) {
  int fooled = 0;
  for (Integer p = 1'000'003; p < 1'020'000; p = next_prime(p)) {
    if (!gmp_is_prime(p + 2)) continue;
    fooled += passes_lucas(p * (p + 2)) ? 1 : 0;
    EXPECT_FALSE(is_probable_prime(p * (p + 2))) << p;
  }
  EXPECT_GT(fooled, 5);
}

// The squares of the Wieferich primes pass base 2, and a square has no Lucas parameters.
TEST(Primes, Squares) {
  for (const Integer& root : {1093_big, 3511_big, (1_big << 127) - 1}) {
    EXPECT_EQ(miller_rabin(root * root, 2), root < 4000);
    EXPECT_FALSE(passes_lucas(root * root));
    EXPECT_FALSE(is_probable_prime(root * root));
  }
}

// Fermat numbers, and Mersenne numbers of prime exponent, all pass base 2.
TEST(Primes, MersenneAndFermatNumbers) {
  std::vector<unsigned> exponents;
  for (unsigned p = 2; p < 620; ++p) {
    if (is_probable_prime((1_big << p) - 1)) exponents.push_back(p);
  }
  EXPECT_EQ(exponents,
            (std::vector<unsigned>{2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607}));
  for (unsigned k = 0; k < 11; ++k) EXPECT_EQ(is_probable_prime((1_big << (1U << k)) + 1), k < 5);
}

TEST(MillerRabin, NoPrimeFailsAndNothingBelowTwoPasses) {
  for (const int base : {-8, -1, 0, 1, 2, 7, 14, 100}) {
    for (const int n : {2, 3, 7, 97}) EXPECT_TRUE(miller_rabin(n, base)) << n << ' ' << base;
    for (const int n : {-7, 0, 1, 4, 100}) EXPECT_FALSE(miller_rabin(n, base)) << n << ' ' << base;
  }
}

TEST(NextPrime, AgreesWithGmp) {
  Random random(1);
  // Across a limb, before gaps longer than a stretch of the sieve, and around the end of the table.
  std::vector<Integer> starts = {~Limb{0} - 58, ~Limb{0}, 370261, 1693182318746371};
  for (int n = -3; n < 30; ++n) starts.insert(starts.end(), {n, 32'740 + n});
  for (std::uint64_t bits = 10; bits < 700; bits += bits / 3)
    starts.push_back(random_bits(random, bits));
  for (const Integer& n : starts) {
    const Integer prime = next_prime(n);
    ASSERT_TRUE(prime == gmp(mpz_nextprime, n)) << n;
    ASSERT_TRUE(is_probable_prime(prime)) << n;
  }
}

TEST(RandomPrime, HasTheSizeAskedFor) {
  Random random(2);
  for (const std::uint64_t bits : {2U, 3U, 63U, 64U, 65U, 300U}) {
    for (const Integer& prime : {random_prime(random, bits), random_prime(bits)}) {
      EXPECT_EQ(prime.bit_length(), bits);
      EXPECT_TRUE(gmp_is_prime(prime)) << prime;
    }
  }
  EXPECT_THROW(static_cast<void>(random_prime(random, 1)), std::invalid_argument);
  EXPECT_THROW(static_cast<void>(random_prime(0)), std::invalid_argument);
}

// Stepping to the next prime would favour those that follow long gaps.
TEST(RandomPrime, IsUniform) {
  Random random(3);
  for (const auto& [bits, primes] : {std::pair{2U, 2U}, std::pair{7U, 13U}}) {
    std::map<Integer, int> counts;
    for (unsigned draw = 0; draw < 400 * primes; ++draw) ++counts[random_prime(random, bits)];
    EXPECT_EQ(counts.size(), primes);
    for (const auto& [prime, count] : counts) EXPECT_NEAR(count, 400, 90) << prime;
  }
}

TEST(RandomPrime, RepeatsOnlyWithItsGenerator) {
  Random first(4);
  Random second(4);
  EXPECT_TRUE(random_prime(first, 128) == random_prime(second, 128));
  EXPECT_TRUE(random_prime(128) != random_prime(128));
}

}  // namespace
}  // namespace bigmul::test
