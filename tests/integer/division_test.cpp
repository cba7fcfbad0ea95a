// Division, roots and the Newton iterations beneath them.
#include "natural/divide.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "integer/access.hpp"
#include "natural/divide/long_division.hpp"
#include "natural/divide/newton.hpp"
#include "natural/root.hpp"
#include "natural/thresholds.hpp"
#include "natural/word/limb_divisor.hpp"
#include "support/integers.hpp"

namespace bigmul::test {
namespace {

using detail::Limbs;
using detail::make_integer;

Integer limb_power(std::size_t limbs) { return Integer(1) << 64 * limbs; }

// Small sizes, both sides of each threshold, and a few that reach the transforms.
std::vector<std::size_t> telling_sizes() {
  std::vector<std::size_t> sizes = {1, 2, 3, 4, 5, 6, 7, 211, 700};
  const detail::Thresholds& from = detail::thresholds();
  for (const std::size_t size :
       {from.recursive_division, from.newton_division, from.long_newton_blocks,
        from.newton_reciprocal, from.approximate_root, from.newton_root,
        detail::kShortDivisorLimbs + 1, detail::kGuardedQuotientLimbs,
        detail::kRecursiveRootLimbs}) {
    sizes.insert(sizes.end(), {size - 1, size});
  }
  std::ranges::sort(sizes);
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  return sizes;
}

// Values of `size` limbs at which estimates from the top limbs are at their worst.
std::vector<Integer> hard_values(Random& random, std::size_t size) {
  const Integer top_bit = limb_power(size) / 2;
  const Integer b = Integer(1) << 32 * size;
  return {top_bit,
          top_bit + limb_power(size - 1) - 1,
          limb_power(size) - 1,
          limb_power(size - 1),
          b * (b - 1) + 1,
          random_positive(random, size)};
}

Integer normalised(const Integer& a) { return a << (64 * a.limbs().size() - a.bit_length()); }

void check_division(const Integer& a, const Integer& b) {
  const DivMod expected = {gmp(mpz_tdiv_q, a, b), gmp(mpz_tdiv_r, a, b)};
  ASSERT_TRUE(divmod(a, b) == expected) << std::hex << a << " / " << b;
  ASSERT_EQ(a / b, expected.quotient);
  ASSERT_EQ(divide_exact(a - expected.remainder, b), expected.quotient);
}

TEST(Division, RoundsAsGmpDoesForEverySign) {
  Random random(1);
  for (int i = 0; i < 5000; ++i) {
    const Integer a = random_integer(random, random() % 16);
    const Integer b = random_integer(random, 1 + random() % 10);
    ASSERT_NO_FATAL_FAILURE(check_division(a, b));
    ASSERT_EQ(a % b, gmp(mpz_tdiv_r, a, b));
    ASSERT_EQ(floor_divmod(a, b), (DivMod{gmp(mpz_fdiv_q, a, b), gmp(mpz_fdiv_r, a, b)}));
  }
}

TEST(Division, HardDivisorsWithExtremeRemainders) {
  Random random(2);
  for (const std::size_t divisor_size : telling_sizes()) {
    for (const std::size_t quotient_size : telling_sizes()) {
      const std::vector<Integer> quotients = hard_values(random, quotient_size);
      for (const Integer& b : hard_values(random, divisor_size)) {
        const Integer multiple = b * quotients[random() % quotients.size()];
        ASSERT_NO_FATAL_FAILURE(check_division(multiple + (static_cast<int>(random() % 3) - 1), b));
      }
    }
    for (const Integer& b : hard_values(random, divisor_size)) {
      for (const int offset : {-1, 0, 1}) {
        ASSERT_NO_FATAL_FAILURE(check_division(b * limb_power(divisor_size) + offset, b));
      }
      ASSERT_NO_FATAL_FAILURE(check_division(limb_power(2 * divisor_size) - 1, b));
    }
  }
}

TEST(Division, LargeAndLopsided) {
  Random random(3);
  for (const auto& [a_size, b_size] : {std::pair{6000U, 3000U},
                                       {9000U, 40U},
                                       {9000U, 900U},
                                       {5000U, 4990U},
                                       {5000U, 4500U},
                                       {30000U, 14000U}}) {
    ASSERT_NO_FATAL_FAILURE(
        check_division(random_integer(random, a_size), random_integer(random, b_size)));
  }
}

TEST(Division, EveryMethodWorksAtEverySize) {
  Random random(4);
  for (int i = 0; i < 1500; ++i) {
    const std::size_t size = 1 + random() % (i % 4 == 0 ? 130 : 12);
    const std::size_t divisor_size = 2 + random() % (i % 3 == 0 ? 130 : 12);
    const Integer b = normalised(hard_values(random, divisor_size)[random() % 6]);
    const Integer q = hard_values(random, size)[random() % 6];
    const Integer r = random() % 2 == 0 ? b - 1 : random_positive(random, random() % divisor_size);
    for (const auto method :
         {detail::divide_schoolbook, detail::divide_recursive, detail::divide_newton}) {
      Integer a;
      const auto run = [&](detail::Finish finish) {
        a = q * b + r;
        const Limbs rest = detail::edit_limbs(a, size + divisor_size);
        const Integer quotient =
            make_integer(size, false, [&](Limbs out) { method(out, rest, b.limbs(), finish); });
        return DivMod{quotient, Integer::from_limbs(rest.first(divisor_size))};
      };
      ASSERT_EQ(run(detail::Finish::exact), (DivMod{q, r}));
      ASSERT_LE(abs(run(detail::Finish::approximate).quotient - q), 1);
    }
  }
}

TEST(Division, ByOneLimb) {
  Random random(5);
  for (int i = 0; i < 3000; ++i) {
    const Integer a =
        i % 9 == 0 ? limb_power(random() % 250) - 1 : random_positive(random, random() % 250);
    const Integer b = hard_values(random, 1)[random() % 6];
    ASSERT_EQ(a / b, gmp(mpz_tdiv_q, a, b));
    ASSERT_EQ(detail::LimbDivisor(b.to<Limb>()).remainder(a.limbs()), gmp(mpz_tdiv_r, a, b));
  }
}

TEST(Division, ByZeroThrowsAndChangesNothing) {
  Integer a = limb_power(9);
  EXPECT_THROW(a /= 0, std::domain_error);
  EXPECT_THROW(a %= 0, std::domain_error);
  EXPECT_EQ(a, limb_power(9));
  for (const Integer& dividend : {Integer(), a}) {
    EXPECT_THROW(static_cast<void>(divmod(dividend, 0)), std::domain_error);
    EXPECT_THROW(static_cast<void>(floor_divmod(dividend, 0)), std::domain_error);
    EXPECT_THROW(static_cast<void>(divide_exact(dividend, 0)), std::domain_error);
  }
}

TEST(Newton, QuotientIsAtMostOneOff) {
  Random random(6);
  for (int i = 0; i < 300; ++i) {
    const Integer a = hard_values(random, 1 + random() % 400)[random() % 6];
    const Integer b = hard_values(random, 1 + random() % 400)[random() % 6];
    const std::size_t scale = random() % 400;
    if (a.limbs().size() + scale < b.limbs().size()) continue;
    const std::size_t size = a.limbs().size() + scale - b.limbs().size() + 1;
    const Integer quotient = make_integer(size, false, [&](Limbs out) {
      detail::approximate_quotient(out, a.limbs(), b.limbs(), scale);
    });
    ASSERT_LE(abs(quotient - gmp(mpz_tdiv_q, a << 64 * scale, b)), 1);
  }
}

TEST(Newton, ReciprocalAndRootKeepTheirBounds) {
  Random random(7);
  for (const std::size_t n : telling_sizes()) {
    for (const std::size_t size : {std::size_t{1}, n, n + 1, 2 * n + 3}) {
      for (const Integer& value : hard_values(random, size)) {
        const Integer d = normalised(value);
        const Integer x = make_integer(
            n + 1, false, [&](Limbs out) { detail::approximate_reciprocal(out, d.limbs()); });
        ASSERT_LT(abs(x * d - limb_power(n + size)), 2 * d);

        const Integer a = d >> random() % 2;
        const Integer s =
            make_integer(n, false, [&](Limbs out) { detail::approximate_sqrt(out, a.limbs()); });
        ASSERT_LT(pow(s - 2, 2) << 64 * size, a << 128 * n);
        ASSERT_GT(pow(s + 2, 2) << 64 * size, a << 128 * n);
      }
    }
  }
}

void check_square_root(const Integer& a) {
  const Integer root = gmp(mpz_sqrt, a);
  ASSERT_EQ(isqrt(a), root);
  ASSERT_TRUE(isqrt_rem(a) == (RootRem{root, a - root * root})) << std::hex << a;
}

TEST(Roots, SquareRootsOfSquaresAndTheirNeighbours) {
  Random random(8);
  std::vector<std::size_t> sizes = telling_sizes();
  sizes.push_back(2500);
  for (const std::size_t size : sizes) {
    for (const Integer& root : hard_values(random, size)) {
      const Integer square = root * root;
      for (const Integer& a : {square - 1, square, square + 1, square + 2 * root, root}) {
        ASSERT_NO_FATAL_FAILURE(check_square_root(a));
      }
    }
  }
  for (int i = 0; i < 3000; ++i) {
    ASSERT_NO_FATAL_FAILURE(
        check_square_root(i < 300 ? i : random_positive(random, random() % 20)));
  }
}

TEST(Roots, SchoolbookAndRecursionLeaveTheRemainder) {
  Random random(10);
  for (const std::size_t n : {detail::kRecursiveRootLimbs - 1, detail::kRecursiveRootLimbs,
                              2 * detail::kRecursiveRootLimbs + 1}) {
    for (const Integer& value : hard_values(random, n)) {
      const Integer root = normalised(value);
      for (const Integer& remainder : {0_big, 2 * root, random_positive(random, n - 1)}) {
        Integer a = root * root + remainder;
        const Limbs limbs = detail::edit_limbs(a, 2 * n);
        ASSERT_EQ(make_integer(n, false, [&](Limbs out) { detail::sqrt_recursive(out, limbs); }),
                  root);
        ASSERT_EQ(Integer::from_limbs(limbs.first(n + 1)), remainder);
      }
    }
  }
}

TEST(Roots, AnyDegree) {
  Random random(9);
  for (int i = 0; i < 600; ++i) {
    const std::uint64_t degree = 1 + random() % (i % 8 == 0 ? 300 : 9);
    const Integer base = random_positive(random, 1 + random() % 4) >> random() % 64;
    const Integer power = gmp(mpz_pow_ui, base, degree);
    for (const Integer& a :
         {abs(power - 1), power, power + 1, random_positive(random, random() % 90)}) {
      const Integer root = gmp(mpz_root, a, degree);
      ASSERT_EQ(iroot(a, degree), root) << degree;
      if (degree % 2 != 0) {
        ASSERT_EQ(iroot(-a, degree), -root);
      }
    }
  }
  EXPECT_EQ(iroot(limb_power(9), ~std::uint64_t{0}), 1);
}

TEST(Roots, OutsideTheDomain) {
  EXPECT_THROW(static_cast<void>(isqrt(-1)), std::domain_error);
  EXPECT_THROW(static_cast<void>(isqrt_rem(-1)), std::domain_error);
  EXPECT_THROW(static_cast<void>(iroot(-1, 4)), std::domain_error);
  EXPECT_THROW(static_cast<void>(iroot(8, 0)), std::domain_error);
}

}  // namespace
}  // namespace bigmul::test
