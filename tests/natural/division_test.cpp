// Division, by each method and through Integer.
#include <gtest/gtest.h>

#include <stdexcept>
#include <vector>

#include "integer/access.hpp"
#include "natural/divide.hpp"
#include "natural/divide/long_division.hpp"
#include "natural/hard_values.hpp"
#include "natural/newton.hpp"
#include "natural/word/limb_divisor.hpp"

namespace bigmul::test {
namespace {

using detail::Limbs;
using detail::make_integer;

void check_division(const Integer& a, const Integer& b) {
  const DivMod expected = {gmp(mpz_tdiv_q, a, b), gmp(mpz_tdiv_r, a, b)};
  ASSERT_TRUE(divmod(a, b) == expected) << std::hex << a << " / " << b;
  ASSERT_EQ(a / b, expected.quotient);
  ASSERT_EQ(Integer(a) / b, expected.quotient);
  ASSERT_EQ(Integer(a) % b, expected.remainder);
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

// Each divisor comes once, then often enough to be remembered, then with one limb changed.
TEST(Division, ByARepeatedDivisor) {
  Random random(11);
  const std::size_t least = detail::thresholds().repeated_divisor;
  for (const std::size_t n : {detail::kFoldedDivisorLimbs - 1, detail::kFoldedDivisorLimbs,
                              detail::kShortDivisorLimbs, least - 1, least, least + 7,
                              detail::kRepeatedDivisorLimbs, detail::kRepeatedDivisorLimbs + 1}) {
    for (const Integer& first : hard_values(random, n)) {
      for (const Integer& b : {first, first ^ 1, first ^ limb_power(n - 2)}) {
        for (const std::size_t size : {n, least - 1, n - 1, n + 1, n + 2, n + 3}) {
          const Integer multiple = b * hard_values(random, size)[random() % 6];
          for (const Integer& rest : {0_big, b - 1, random_positive(random, n - 1)}) {
            ASSERT_NO_FATAL_FAILURE(check_division(multiple + rest, b));
          }
        }
      }
    }
  }
}

// A fresh divisor each time, so that none is remembered, and remainders at which a digit that is
// estimated from the top limbs is nearest to being wrong, at every place in the quotient.
TEST(Division, DigitsAtTheEdgeOfTheirEstimates) {
  Random random(12);
  for (int i = 0; i < 12'000; ++i) {
    const std::size_t n = 2 + random() % (i % 4 == 0 ? detail::kStraightRowLimbs + 3 : 9);
    const Integer b = random() % 2 == 0 ? random_positive(random, n)
                                        : hard_values(random, n)[random() % 6] | random() % 4;
    const Integer q = random_positive(random, random() % (i % 3 == 0 ? 20 : 3));
    const Integer sliver = b >> (56 + random() % 80);
    const std::size_t below = random() % 3;
    const Integer top = q * b + (random() % 2 == 0 ? sliver : b - 1 - sliver);
    const Integer a = (top << 64 * below) + random_positive(random, below);
    const DivMod expected = {gmp(mpz_tdiv_q, a, b), gmp(mpz_tdiv_r, a, b)};
    ASSERT_EQ(a / b, expected.quotient) << std::hex << a << " / " << b;
    ASSERT_EQ(a % b, expected.remainder) << std::hex << a << " % " << b;
    ASSERT_TRUE(divmod(a, b) == expected) << std::hex << a << " / " << b;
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
    const Integer power = Integer(1) << random() % 64;
    ASSERT_EQ((DivMod{-a / power, -a % power}),
              (DivMod{gmp(mpz_tdiv_q, -a, power), gmp(mpz_tdiv_r, -a, power)}));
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

}  // namespace
}  // namespace bigmul::test
