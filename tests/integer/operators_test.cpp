// The operators of Integer, and its behaviour as a value.
#include <gtest/gtest.h>

#include <array>
#include <functional>
#include <vector>

#include "integer/edge_values.hpp"
#include "multiply/planner.hpp"
#include "natural/short_limbs.hpp"
#include "natural/thresholds.hpp"

namespace bigmul::test {
namespace {

static_assert(std::regular<Integer> && std::totally_ordered<Integer>);
static_assert(std::is_nothrow_move_constructible_v<Integer> &&
              std::is_nothrow_swappable_v<Integer>);
static_assert(!std::is_convertible_v<double, Integer> &&
              !std::is_constructible_v<Integer, const char*>);

// Every way to spell one operator.
struct Operator {
  void (*oracle)(mpz_ptr, mpz_srcptr, mpz_srcptr);
  Integer (*both_kept)(const Integer&, const Integer&);
  Integer (*left_expires)(Integer&&, const Integer&);
  Integer (*right_expires)(const Integer&, Integer&&);
  Integer (*both_expire)(Integer&&, Integer&&);
  Integer& (Integer::*compound)(const Integer&);

  void check(const Integer& a, const Integer& b) const {
    const Integer expected = gmp(oracle, a, b);
    ASSERT_EQ(both_kept(a, b), expected) << a << ", " << b;
    ASSERT_EQ(left_expires(Integer(a), b), expected);
    ASSERT_EQ(right_expires(a, Integer(b)), expected);
    ASSERT_EQ(both_expire(Integer(a), roomy(b)), expected);
    ASSERT_EQ((roomy(a).*compound)(b), expected);
    if (a != b) return;
    Integer both = a;
    ASSERT_EQ((both.*compound)(both), expected);
    both = roomy(a);
    ASSERT_EQ((both.*compound)(both), expected);
    both = roomy(a);
    ASSERT_EQ(left_expires(std::move(both), both), expected);  // NOLINT(bugprone-use-after-move)
  }
};

template <class Function, class A, class B>
Integer call(A a, B b) {
  return Function()(std::forward<A>(a), std::forward<B>(b));
}

template <class Function>
Operator spellings(decltype(Operator::oracle) oracle, decltype(Operator::compound) compound) {
  return {oracle, call<Function>, call<Function>, call<Function>, call<Function>, compound};
}

TEST(Operators, EverySpellingMatchesGmp) {
  const std::array total = {spellings<std::plus<>>(mpz_add, &Integer::operator+=),
                            spellings<std::minus<>>(mpz_sub, &Integer::operator-=),
                            spellings<std::multiplies<>>(mpz_mul, &Integer::operator*=),
                            spellings<std::bit_and<>>(mpz_and, &Integer::operator&=),
                            spellings<std::bit_or<>>(mpz_ior, &Integer::operator|=),
                            spellings<std::bit_xor<>>(mpz_xor, &Integer::operator^=)};
  const std::array dividing = {spellings<std::divides<>>(mpz_tdiv_q, &Integer::operator/=),
                               spellings<std::modulus<>>(mpz_tdiv_r, &Integer::operator%=)};
  const std::vector<Integer> values = edge_values();
  for (const Integer& a : values) {
    for (const Integer& b : values) {
      for (const Operator& each : total) ASSERT_NO_FATAL_FAILURE(each.check(a, b));
      ASSERT_EQ(a <=> b, mpz_cmp(Mpz(a), Mpz(b)) <=> 0);
      ASSERT_EQ(a == b, mpz_cmp(Mpz(a), Mpz(b)) == 0);
      ASSERT_EQ(multiply(a, b, Algorithm::karatsuba), gmp(mpz_mul, a, b));
      if (b.is_zero()) continue;
      for (const Operator& each : dividing) ASSERT_NO_FATAL_FAILURE(each.check(a, b));
    }
  }
}

TEST(Operators, BothSidesOfEachShortLoop) {
  const Operator plus = spellings<std::plus<>>(mpz_add, &Integer::operator+=);
  const Operator minus = spellings<std::minus<>>(mpz_sub, &Integer::operator-=);
  const Operator times = spellings<std::multiplies<>>(mpz_mul, &Integer::operator*=);
  Random random(5);
  for (const std::size_t most : {detail::kShortSumLimbs, detail::kShortRowLimbs,
                                 detail::kShortShiftLimbs, detail::kMaxUnplannedSize}) {
    for (const std::size_t size : {most, most + 1}) {
      const Integer ones = Integer::from_limbs(all_ones(size));
      for (const Integer& a : {ones, -(ones + 1), random_integer(random, size)}) {
        for (const Integer& b :
             {1_big, a, a ^ 1, random_integer(random, 1), random_integer(random, size - 1)}) {
          for (const Operator& each : {plus, minus, times})
            ASSERT_NO_FATAL_FAILURE(each.check(a, b));
          ASSERT_EQ(a <=> b, mpz_cmp(Mpz(a), Mpz(b)) <=> 0);
        }
        for (const unsigned count : {0U, 1U, 63U, 65U}) {
          ASSERT_EQ(Integer(a) << count, gmp(mpz_mul_2exp, a, count));
          ASSERT_EQ(roomy(a) << count, gmp(mpz_mul_2exp, a, count));
          ASSERT_EQ(Integer(a) >> count, gmp(mpz_fdiv_q_2exp, a, count));
        }
      }
    }
  }
}

// A short sum foretells its size and sign from the top limbs, unless they are this close.
TEST(Operators, SumsWhoseTopLimbsLeaveTheSizeInDoubt) {
  const Operator plus = spellings<std::plus<>>(mpz_add, &Integer::operator+=);
  const Operator minus = spellings<std::minus<>>(mpz_sub, &Integer::operator-=);
  std::vector<Integer> values;
  for (const std::size_t size : {3U, 4U, 5U}) {
    for (const Limb top : {Limb{1}, Limb{2}, Limb{3}, ~Limb{2}, ~Limb{1}, ~Limb{0}}) {
      for (const Limb low : {Limb{0}, ~Limb{0}}) {
        LimbVector limbs(size, low);
        limbs.back() = top;
        values.push_back(Integer::from_limbs(limbs));
      }
    }
  }
  for (const Integer& a : values) {
    for (const Integer& b : values) {
      for (const Operator& each : {plus, minus}) {
        ASSERT_NO_FATAL_FAILURE(each.check(a, b));
        ASSERT_NO_FATAL_FAILURE(each.check(-a, b));
      }
    }
  }
}

TEST(Operators, Unary) {
  for (const Integer& a : edge_values()) {
    EXPECT_EQ(-a, gmp(mpz_neg, a));
    EXPECT_EQ(+a, a);
    EXPECT_EQ(abs(a), gmp(mpz_abs, a));
    EXPECT_EQ(~a, gmp(mpz_com, a));
    EXPECT_EQ(~Integer(a), gmp(mpz_com, a));
    EXPECT_EQ(a.sign(), mpz_sgn(Mpz(a)));
    EXPECT_EQ(a.is_odd(), mpz_tstbit(Mpz(a), 0) != 0);
    Integer counter = a;
    EXPECT_EQ(counter++, a);
    EXPECT_EQ(++counter, gmp(mpz_add_ui, a, 2U));
    EXPECT_EQ(counter--, gmp(mpz_add_ui, a, 2U));
    EXPECT_EQ(--counter, a);
  }
}

TEST(Operators, CopiesMovesAndSelfAssignment) {
  for (const Integer& a : edge_values()) {
    Integer source = roomy(a);
    Integer& alias = source;
    source = alias;
    source = std::move(alias);
    const Integer copy = source;
    Integer target = std::move(source);
    EXPECT_EQ(source, 0);  // NOLINT(bugprone-use-after-move)
    swap(source, target);
    EXPECT_EQ(source++, a);
    EXPECT_EQ(copy, a);
  }
}

}  // namespace
}  // namespace bigmul::test
