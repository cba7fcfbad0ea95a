#include <gtest/gtest.h>

#include <numeric>
#include <optional>
#include <stdexcept>

#include "number_theory/searches.hpp"

namespace bigmul::test {
namespace {

using Orders = Searches;

std::optional<Integer> order_by_trial(int a, int m) {
  if (std::gcd(a, m) != 1) return std::nullopt;
  int order = 1;
  for (int x = a; x != 1 % m; x = x * a % m) ++order;
  return order;
}

void check_units(int m) {
  int units = 0;
  for (int a = 0; a < m; ++a) units += std::gcd(a, m) == 1 ? 1 : 0;
  ASSERT_EQ(euler_phi(m), units);
  ASSERT_EQ(euler_phi(-m), units);
  std::optional<Integer> least_root;
  for (int a = m; a-- != 0;) {
    const std::optional<Integer> order = order_by_trial(a, m);
    if (order == units) least_root = a;
    const int any_a = a + (a % 3 - 1) * m;
    const int any_m = a % 2 == 0 ? m : -m;
    ASSERT_EQ(multiplicative_order(any_a, any_m), order) << a << " modulo " << m;
    ASSERT_EQ(is_primitive_root(any_a, any_m), order == units) << a << " modulo " << m;
  }
  ASSERT_EQ(primitive_root(m), least_root) << m;
}

TEST_F(Orders, EverySmallModulus) {
  for (int m = 1; m <= 64; ++m) check_units(m);
  for (const int m : {121, 128, 243, 250, 561}) check_units(m);
}

// The answers are PARI/GP's.
TEST_F(Orders, KnownAnswers) {
  const Integer mersenne = (Integer(1) << 127) - 1;
  EXPECT_EQ(primitive_root(mersenne), 43);
  EXPECT_EQ(multiplicative_order(2, mersenne), 127);
  EXPECT_EQ(multiplicative_order(3, mersenne), (mersenne - 1) / 3);
  EXPECT_EQ(euler_phi((Integer(1) << 64) + 1), 18446676793287966720_big);
  EXPECT_EQ(multiplicative_order(3, Integer(1) << 200), Integer(1) << 198);
  // The least root modulo this prime is not one modulo its square, and 1093 is Wieferich's prime.
  EXPECT_EQ(primitive_root(40487), 5);
  EXPECT_EQ(primitive_root(40487 * 40487), 10);
  EXPECT_EQ(primitive_root(2 * pow(Integer(40487), 9)), 13);
  EXPECT_EQ(multiplicative_order(2, 1093 * 1093), 364);
  EXPECT_EQ(multiplicative_order(2, 1093 * 1093 * 1093), 364 * 1093);
}

TEST_F(Orders, FactorOnlyWhatTheyNeed) {
  const SearchOptions options = {.max_effort = 100'000};
  const Integer hard = hard_composite();
  const Integer p = smooth_prime(20, 8, hard);
  const Integer a = pow_mod(3, hard, p);
  const Integer order = multiplicative_order(a, p, options).value();
  EXPECT_EQ(pow_mod(a, order, p), 1);
  EXPECT_EQ((p - 1) / hard % order, 0);
  EXPECT_EQ(multiplicative_order(hard + 1, hard, options), 1);
  EXPECT_EQ(multiplicative_order(safe_prime(), hard, options), std::nullopt);
  EXPECT_EQ(primitive_root(hard, options), std::nullopt);
  EXPECT_FALSE(is_primitive_root(4, p, options));
  EXPECT_THROW((void)primitive_root(p, options), SearchStopped);
}

TEST_F(Orders, Refusals) {
  EXPECT_THROW((void)euler_phi(0), std::domain_error);
  EXPECT_THROW((void)multiplicative_order(1, 0), std::domain_error);
  EXPECT_THROW((void)is_primitive_root(1, 0), std::domain_error);
  EXPECT_THROW((void)primitive_root(0), std::domain_error);
  EXPECT_THROW((void)euler_phi(hard_composite(), {.max_effort = 1000}), SearchStopped);
  EXPECT_THROW((void)multiplicative_order(2, hard_composite(), {.max_effort = 0}), SearchStopped);
}

}  // namespace
}  // namespace bigmul::test
