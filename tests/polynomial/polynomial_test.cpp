#include <gtest/gtest.h>

#include <bigmul/polynomial.hpp>
#include <bigmul/runtime.hpp>
#include <cfenv>
#include <stdexcept>

#include "runtime/types.hpp"
#include "support/integers.hpp"

namespace bigmul::test {
namespace {

using detail::DoubleLimb;
using Polynomial = std::vector<Integer>;

constexpr Limb kAllOnes = ~Limb{0};
constexpr std::array<Limb, 12> kModuli = {1,
                                          2,
                                          3329,
                                          998'244'353,
                                          Limb{1} << 32,
                                          0xfee0'0000'0001,
                                          (Limb{1} << 60) - 93,
                                          (Limb{1} << 63) - 1,
                                          Limb{1} << 63,
                                          (Limb{1} << 63) + 1,
                                          kAllOnes - 58,
                                          kAllOnes};

// a b modulo x^n - root, term by term in GMP.
Polynomial reference(const Polynomial& a, const Polynomial& b, std::size_t n, int root = 1) {
  std::vector<Mpz> sums(n);
  const std::vector<Mpz> y(b.begin(), b.end());
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Mpz x(a[i]);
    for (std::size_t j = 0; j < b.size(); ++j) {
      (root < 0 && (i + j) / n % 2 != 0 ? mpz_submul : mpz_addmul)(sums[(i + j) % n], x, y[j]);
    }
  }
  Polynomial result;
  for (const Mpz& sum : sums) result.push_back(sum.integer());
  return result;
}

// The same modulo a word, by one GMP product with three limbs for each coefficient.
LimbVector reference(const LimbVector& a, const LimbVector& b, Limb modulus, std::size_t n,
                     int root = 1) {
  const auto spread = [](const LimbVector& x) {
    LimbVector limbs(3 * x.size());
    for (std::size_t i = 0; i < x.size(); ++i) limbs[3 * i] = x[i];
    return limbs;
  };
  const LimbVector product = gmp_product(spread(a), spread(b));
  LimbVector result(n);
  for (std::size_t k = 0; 3 * k < product.size(); ++k) {
    Limb term = mpn_mod_1(&product[3 * k], 3, modulus);
    if (root < 0 && k / n % 2 != 0) term = modulus - term;
    result[k % n] = static_cast<Limb>((DoubleLimb{result[k % n]} + term) % modulus);
  }
  return result;
}

void check_product(const Polynomial& a, const Polynomial& b) {
  EXPECT_TRUE(poly::multiply(a, b) == reference(a, b, a.size() + b.size() - 1))
      << a.size() << " x " << b.size();
}

void check_product(const LimbVector& a, const LimbVector& b, Limb modulus) {
  EXPECT_TRUE(poly::multiply_mod(a, b, modulus) ==
              reference(a, b, modulus, a.size() + b.size() - 1))
      << a.size() << " x " << b.size() << " modulo " << modulus;
}

Polynomial random_polynomial(Random& random, std::size_t size, std::size_t most_limbs) {
  Polynomial a(size);
  for (Integer& x : a) x = random_integer(random, random() % (most_limbs + 1));
  return a;
}

LimbVector random_residues(Random& random, std::size_t size, Limb modulus) {
  LimbVector a = random_limbs(random, size);
  for (Limb& x : a) x %= modulus;
  return a;
}

TEST(Polynomial, KnownAnswers) {
  const Polynomial a = {1, -2, 3};
  const Polynomial b = {4, 5, 0};
  EXPECT_EQ(poly::multiply(a, b), (Polynomial{4, -3, 2, 15, 0}));
  EXPECT_EQ(poly::multiply_cyclic(a, b, 3), (Polynomial{19, -3, 2}));
  EXPECT_EQ(poly::multiply_negacyclic(a, b, 3), (Polynomial{-11, -3, 2}));
  EXPECT_EQ(poly::evaluate(a, -10), 321);
}

TEST(Polynomial, EmptyOperandsAndErrors) {
  const Polynomial a = {7};
  const LimbVector words = {7};
  EXPECT_TRUE(poly::multiply(a, {}).empty());
  EXPECT_TRUE(poly::multiply_mod({}, words, 5).empty());
  EXPECT_EQ(poly::multiply_negacyclic({}, a, 2), Polynomial(2));
  EXPECT_EQ(poly::multiply_cyclic_mod(words, {}, 2, 5), LimbVector(2));
  EXPECT_EQ(poly::evaluate({}, 3), 0);
  EXPECT_EQ(poly::evaluate_mod({}, 3, 5), 0U);
  EXPECT_THROW((void)poly::multiply_mod({}, {}, 0), std::domain_error);
  EXPECT_THROW((void)poly::multiply_cyclic_mod(words, words, 1, 0), std::domain_error);
  EXPECT_THROW((void)poly::evaluate_mod(words, 1, 0), std::domain_error);
  EXPECT_THROW((void)poly::multiply_cyclic(a, a, 0), std::invalid_argument);
  EXPECT_THROW((void)poly::multiply_negacyclic_mod(words, words, 0, 5), std::invalid_argument);
  EXPECT_THROW((void)poly::multiply_cyclic_mod(words, words, kAllOnes, 5), std::length_error);
}

TEST(Polynomial, RandomSignedCoefficients) {
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    const Polynomial a = random_polynomial(random, 1 + random() % 40, random() % 6);
    const Polynomial b = random_polynomial(random, 1 + random() % 40, random() % 6);
    check_product(a, b);
    check_product(a, a);
    const std::size_t n = 1 + random() % 50;
    EXPECT_TRUE(poly::multiply_cyclic(a, b, n) == reference(a, b, n));
    EXPECT_TRUE(poly::multiply_negacyclic(a, b, n) == reference(a, b, n, -1));
  }
  check_product(random_polynomial(random, 30, 200), random_polynomial(random, 50, 100));
}

TEST(Polynomial, CoefficientsThatFillTheirSlots) {
  for (int bits = 1; bits <= 66; ++bits) {
    const Integer most = (Integer(1) << bits) - 1;
    for (const int sign : {1, -1}) {
      check_product(Polynomial(16, most), Polynomial(16, sign * most));
      check_product(Polynomial(17, -most), Polynomial(20, sign * (2 * most + 1)));
    }
  }
  // (x - 1)(1 + x + ... ) times a dense factor: a borrow runs through a row of zeros.
  Polynomial alternating(20, 1);
  for (std::size_t i = 0; i < alternating.size(); i += 2) alternating[i] = -1;
  check_product(alternating, Polynomial(60, 1));
}

TEST(Polynomial, UnevenAndSparseCoefficients) {
  Random random(2);
  Polynomial a = random_polynomial(random, 200, 1);
  Polynomial b = random_polynomial(random, 100, 1);
  a[17] = random_integer(random, 300);
  check_product(a, b);
  b[99] = random_integer(random, 500);
  check_product(a, b);

  // Padded to the widest coefficient, this product would pass Integer::kMaxBits.
  Polynomial sparse(100'000);
  sparse.front() = Integer(1) << 6'000'000;
  sparse.back() = -1;
  const Polynomial square = poly::multiply(sparse, sparse);
  EXPECT_TRUE(square[99'999] == -2 * sparse.front() && square.back() == 1);
}

TEST(Polynomial, Evaluates) {
  Random random(3);
  for (std::size_t size = 0; size < 70; ++size) {
    const Polynomial a = random_polynomial(random, size, 2);
    const Integer x = random_integer(random, size % 3);
    Integer expected;
    for (std::size_t i = size; i-- != 0;) expected = gmp(mpz_add, gmp(mpz_mul, expected, x), a[i]);
    EXPECT_EQ(poly::evaluate(a, x), expected);

    const LimbVector words = runs_of_bits(random, size);
    const Limb point = size % 2 == 0 ? kAllOnes : random();
    const Limb modulus = kModuli[size % kModuli.size()];
    EXPECT_EQ(poly::evaluate_mod(words, point, modulus),
              poly::evaluate(Polynomial(words.begin(), words.end()), point) % modulus);
  }
}

TEST(PolynomialMod, EveryKindOfModulusAndLength) {
  Random random(4);
  for (std::size_t size = 1; size < 1500; size += 1 + size / 8) {
    for (const Limb modulus : kModuli) {
      const LimbVector a = random_residues(random, size, modulus);
      check_product(a, random_residues(random, 1 + random() % size, modulus), modulus);
    }
    const Limb modulus = (random() >> random() % 64) | 1;
    const LimbVector unreduced = random_limbs(random, size);
    check_product(unreduced, unreduced, modulus);
    check_product(runs_of_bits(random, size / 2 + 1), unreduced, modulus);
  }
}

// 128 terms of w and w' bits take w + w' + 7: each side of where another prime is needed.
TEST(PolynomialMod, LargestCoefficientsForEachNumberOfPrimes) {
  for (const unsigned bits : {40U, 41U, 88U, 89U, 128U}) {
    const LimbVector a(128, detail::low_mask(bits / 2));
    const LimbVector b(300, detail::low_mask(bits - bits / 2));
    for (const Limb modulus : kModuli) check_product(a, b, modulus);
  }
  for (const std::size_t size : {32'768U, 65'536U}) {
    const LimbVector a(size, kAllOnes);
    const LimbVector square = poly::multiply_mod(a, a, kAllOnes - 1);  // each term is 1
    for (std::size_t k = 0; k < square.size(); ++k) {
      ASSERT_EQ(square[k], std::min(k + 1, square.size() - k));
    }
  }
}

// Where the estimated quotient says least about the remainder's sign.
TEST(PolynomialMod, ResultsNearEachQuarterOfTheModulus) {
  Random random(5);
  for (const Limb modulus : {kAllOnes, kAllOnes - 58, (Limb{1} << 63) + 1}) {
    LimbVector a(2000);
    for (Limb& x : a) x = modulus / 4 * (random() % 5) + random() % 9 - 4;
    LimbVector one(400, modulus);  // zeros, but for the first
    one[0] = 1;
    check_product(a, one, modulus);
  }
}

TEST(PolynomialMod, ProductsThatJustOutgrowATransform) {
  Random random(6);
  for (const std::size_t extra : {0U, 1U, 2U, 3U, 63U, 65U, 66U, 67U}) {
    check_product(random_limbs(random, 2048), random_limbs(random, 2048 + extra), kAllOnes);
    check_product(random_limbs(random, 4096), random_limbs(random, 40 + extra), 1'000'003);
  }
}

TEST(PolynomialMod, CyclicAndNegacyclic) {
  Random random(7);
  for (const std::size_t n : {1U, 2U, 7U, 32U, 255U, 256U, 320U, 701U, 1024U}) {
    for (const Limb modulus : {Limb{1}, Limb{3329}, kAllOnes}) {
      for (const std::size_t size : {n / 3 + 1, n, 3 * n + 1}) {
        const LimbVector a = random_limbs(random, size);
        const LimbVector b = random_residues(random, n, modulus);
        EXPECT_TRUE(poly::multiply_cyclic_mod(a, b, n, modulus) == reference(a, b, modulus, n));
        EXPECT_TRUE(poly::multiply_negacyclic_mod(b, a, n, modulus) ==
                    reference(a, b, modulus, n, -1));
      }
    }
  }
}

// a b modulo x^n - root, in words that wrap around.
LimbVector wrapping_reference(const LimbVector& a, const LimbVector& b, std::size_t n,
                              int root = 1) {
  LimbVector whole(a.size() + b.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) whole[i + j] += a[i] * b[j];
  }
  LimbVector result(n);
  for (std::size_t k = 0; k < whole.size(); ++k) {
    result[k % n] += root < 0 && k / n % 2 != 0 ? -whole[k] : whole[k];
  }
  return result;
}

// The widths call for each number of primes, and 513 just outgrows a transform.
TEST(PolynomialMod, TwoToThe64) {
  Random random(9);
  for (const std::size_t n : {1U, 7U, 90U, 256U, 513U}) {
    for (const unsigned bits : {12U, 36U, 60U, 64U}) {
      LimbVector a = any_operand(random, n);
      LimbVector b = random_limbs(random, bits == 64 ? 2 * n + 1 : n);
      for (Limb& x : a) x >>= 64 - bits;
      for (Limb& x : b) x >>= 64 - bits;
      EXPECT_TRUE(poly::multiply_mod_2_64(a, b) == wrapping_reference(a, b, n + b.size() - 1));
      EXPECT_TRUE(poly::multiply_cyclic_mod_2_64(a, b, n) == wrapping_reference(a, b, n));
      EXPECT_TRUE(poly::multiply_negacyclic_mod_2_64(a, b, n) == wrapping_reference(a, b, n, -1));
      const Limb x = random();
      EXPECT_EQ(poly::evaluate_mod_2_64(b, x),
                poly::evaluate(Polynomial(b.begin(), b.end()), x) & kAllOnes);
    }
  }
  const LimbVector minus_ones(20'000, kAllOnes);
  const LimbVector square = poly::multiply_mod_2_64(minus_ones, minus_ones);
  for (std::size_t k = 0; k < square.size(); ++k) {
    ASSERT_EQ(square[k], std::min(k + 1, square.size() - k));
  }
  EXPECT_TRUE(poly::multiply_mod_2_64({}, square).empty());
  EXPECT_EQ(poly::multiply_negacyclic_mod_2_64(square, {}, 2), LimbVector(2));
  EXPECT_EQ(poly::evaluate_mod_2_64({}, 3), 0U);
  EXPECT_THROW((void)poly::multiply_cyclic_mod_2_64(square, square, 0), std::invalid_argument);
}

TEST(PolynomialMod, LongProductsOnThreadsInAnyRoundingMode) {
  Random random(8);
  for (const Limb modulus : {Limb{7}, Limb{998'244'353}, (Limb{1} << 61) - 1}) {
    const LimbVector a = random_residues(random, 50'001, modulus);
    const LimbVector b = random_residues(random, 30'000, modulus);
    const LimbVector product = poly::multiply_mod(a, b, modulus);
    EXPECT_TRUE(product == reference(a, b, modulus, product.size()));
    set_threads(3);
    std::fesetround(FE_UPWARD);
    EXPECT_TRUE(poly::multiply_mod(a, b, modulus) == product);
    std::fesetround(FE_TONEAREST);
    set_threads(1);
  }
}

}  // namespace
}  // namespace bigmul::test
