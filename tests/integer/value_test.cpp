// Integer as a value: operators, bits, conversions, powers, counting functions and random draws.
#include <gtest/gtest.h>

#include <array>
#include <bigmul/bigmul.hpp>
#include <cfenv>
#include <cmath>
#include <limits>
#include <list>
#include <map>
#include <stdexcept>
#include <unordered_set>
#include <vector>

#include "integer/thresholds.hpp"
#include "natural/short_limbs.hpp"
#include "natural/thresholds.hpp"
#include "runtime/types.hpp"
#include "support/integers.hpp"

namespace bigmul::test {
namespace {

using detail::DoubleLimb;
using detail::SignedDoubleLimb;

static_assert(std::regular<Integer> && std::totally_ordered<Integer>);
static_assert(std::is_nothrow_move_constructible_v<Integer> &&
              std::is_nothrow_swappable_v<Integer>);
static_assert(!std::is_convertible_v<double, Integer> &&
              !std::is_constructible_v<Integer, const char*>);

constexpr std::uint64_t kAbsurd = ~std::uint64_t{0};

// Both signs of values around each limb boundary, where storage and carries change.
std::vector<Integer> edge_values() {
  Random random(1);
  std::vector<Integer> values = {0, 2, -2};
  for (std::size_t size = 1; size <= 6; ++size) {
    LimbVector power(size);
    power.back() = 1;
    LimbVector top_bit(size);
    top_bit.back() = Limb{1} << 63;
    for (const LimbVector& limbs :
         {all_ones(size), power, top_bit, random_limbs(random, size), runs_of_bits(random, size)}) {
      values.push_back(Integer::from_limbs(limbs));
      values.push_back(Integer::from_limbs(limbs, true));
    }
  }
  values.push_back(random_integer(random, 70));
  return values;
}

// The same value in a heap block with room to spare.
Integer roomy(const Integer& value) {
  Integer copy = Integer::from_limbs(all_ones(150));
  copy = value;
  return copy;
}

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
  for (const std::size_t most :
       {detail::kShortSumLimbs, detail::kShortRowLimbs, detail::kShortShiftLimbs}) {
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

TEST(Bits, ShiftsMatchGmp) {
  for (const Integer& a : edge_values()) {
    for (const unsigned count :
         {0U, 1U, 63U, 64U, 65U, 127U, 128U, 191U, 320U, 383U, 384U, 9000U}) {
      for (const Integer& b : {a, gmp(mpz_mul_2exp, a, 64U), gmp(mpz_mul_2exp, a, 64U) - 1}) {
        ASSERT_EQ(b << count, gmp(mpz_mul_2exp, b, count));
        ASSERT_EQ(roomy(b) << count, gmp(mpz_mul_2exp, b, count));
        ASSERT_EQ(b >> count, gmp(mpz_fdiv_q_2exp, b, count));
        ASSERT_EQ(roomy(b) >> count, gmp(mpz_fdiv_q_2exp, b, count));
      }
    }
    EXPECT_EQ(a >> pow(10, 30), a.is_negative() ? -1 : 0);
    EXPECT_THROW(a << -1, std::invalid_argument);
    EXPECT_THROW(a >> -1, std::invalid_argument);
  }
  Integer both = 70;
  EXPECT_EQ(both <<= both, 70 * pow(2, 70));
}

TEST(Bits, QueriesAndSetBitMatchGmp) {
  for (const Integer& a : edge_values()) {
    const Mpz size(abs(a));
    EXPECT_EQ(a.bit_length(), a.is_zero() ? 0 : mpz_sizeinbase(size, 2));
    EXPECT_EQ(a.popcount(), mpz_popcount(size));
    EXPECT_EQ(a.trailing_zeros(), a.is_zero() ? 0 : mpz_scan1(size, 0));
    EXPECT_EQ(a.test_bit(kAbsurd), a.is_negative());
    for (const unsigned index : {0U, 1U, 62U, 63U, 64U, 127U, 128U, 255U, 256U, 383U, 999U}) {
      Mpz twin(a);
      ASSERT_EQ(a.test_bit(index), mpz_tstbit(twin, index) != 0);
      mpz_setbit(twin, index);
      ASSERT_EQ(Integer(a).set_bit(index), twin.integer());
      mpz_clrbit(twin, index);
      ASSERT_EQ(Integer(a).set_bit(index, false), twin.integer());
    }
  }
}

TEST(Limit, AbsurdResultsThrowAtOnce) {
  Integer one = 1;
  EXPECT_THROW(one <<= Integer::kMaxBits, std::length_error);
  EXPECT_THROW(one <<= kAbsurd, std::length_error);
  EXPECT_THROW(one <<= pow(2, 64), std::length_error);
  EXPECT_THROW(one.set_bit(kAbsurd), std::length_error);
  EXPECT_EQ(one, 1);
  Random random(2);
  EXPECT_THROW(one = random_bits(random, kAbsurd), std::length_error);
  EXPECT_THROW(one = pow(2, Integer::kMaxBits), std::length_error);
  EXPECT_THROW(one = pow(3, 700'000'000'000), std::length_error);
  EXPECT_THROW(one = pow(pow(2, 64), std::uint64_t{1} << 58), std::length_error);
  EXPECT_THROW(one = factorial(kAbsurd), std::length_error);
  EXPECT_THROW(one = fibonacci(kAbsurd), std::length_error);
  EXPECT_THROW(one = binomial(kAbsurd, kAbsurd / 2), std::length_error);
  EXPECT_EQ(Integer() << kAbsurd, 0);
  EXPECT_EQ(pow(-1, kAbsurd), -1);
  EXPECT_EQ(pow(0, kAbsurd), 0);
  EXPECT_EQ(binomial(kAbsurd, kAbsurd - 1), kAbsurd);
  EXPECT_EQ(binomial(-1, kAbsurd), -1);
}

template <class T>
void check_built_in(unsigned value_bits) {
  const Integer most = gmp(mpz_ui_pow_ui, 2U, value_bits) - 1;
  const Integer least = detail::kIsSigned<T> ? -most - 1 : 0;
  const auto highest = static_cast<T>(~DoubleLimb{0} >> (128 - value_bits));
  const auto lowest = static_cast<T>(~static_cast<DoubleLimb>(highest) &
                                     (detail::kIsSigned<T> ? ~DoubleLimb{0} : 0));
  EXPECT_TRUE(most == highest && lowest == least && most.to<T>() == highest &&
              least.to<T>() == lowest);
  EXPECT_FALSE((most + 1).fits<T>() || (least - 1).fits<T>() || (most << 128).fits<T>());
  EXPECT_THROW(static_cast<void>((most + 1).to<T>()), std::out_of_range);
}

TEST(BuiltIns, EveryTypeAtItsExtremes) {
  check_built_in<bool>(1);
  check_built_in<signed char>(7);
  check_built_in<unsigned short>(16);
  check_built_in<int>(31);
  check_built_in<long long>(63);
  check_built_in<unsigned long>(64);
  check_built_in<SignedDoubleLimb>(127);
  check_built_in<DoubleLimb>(128);
}

TEST(BuiltIns, MixedOperationsAreMathematical) {
  constexpr std::int64_t kLowest = std::numeric_limits<std::int64_t>::min();
  EXPECT_EQ(kLowest / Integer(-1), 0x8000'0000'0000'0000_big);
  EXPECT_EQ(kLowest % Integer(-1), 0);
  EXPECT_EQ(Integer() - kLowest, 0x8000'0000'0000'0000_big);
  EXPECT_EQ(Integer(kLowest) * kLowest, pow(2, 126));
  EXPECT_EQ(Integer(-7) / 2U, -3);
  EXPECT_EQ(Integer(-7) % 2UL, -1);
  EXPECT_EQ(1U - Integer(2), -1);
  EXPECT_EQ(Integer(-1) & kAbsurd, kAbsurd);
  EXPECT_LT(Integer(-1), 0U);
  EXPECT_NE(kAbsurd, Integer(-1));
}

TEST(Floating, RoundsToNearestWithTiesToEvenInAnyMode) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  constexpr double kLargest = std::numeric_limits<double>::max();
  for (const int mode : {FE_UPWARD, FE_TOWARDZERO, FE_TONEAREST}) {
    std::fesetround(mode);
    for (const int shift : {1, 2, 10, 11, 12, 64, 75, 76, 500, 970}) {
      for (const std::int64_t below : {1L << 52, (1L << 52) + 1, (1L << 53) - 2, (1L << 53) - 1}) {
        const Integer tie = Integer(2 * below + 1) << (shift - 1);
        const auto scaled = [&](std::int64_t n) {
          return std::ldexp(static_cast<double>(n), shift);
        };
        EXPECT_EQ((tie - 1).to_double(), scaled(below));
        EXPECT_EQ(tie.to_double(), scaled(below + below % 2));
        EXPECT_EQ((-tie).to_double(), -scaled(below + below % 2));
        EXPECT_EQ((tie + 1).to_double(), scaled(below + 1));
      }
    }
    const Integer overflow = pow(2, 1024) - pow(2, 970);
    EXPECT_EQ((overflow - 1).to_double(), kLargest);
    EXPECT_EQ(overflow.to_double(), kInfinity);
    EXPECT_EQ((-pow(2, 5000)).to_double(), -kInfinity);
    EXPECT_EQ(Integer(-3).to_double(), -3);
    EXPECT_EQ(Integer().to_double(), 0);
  }
}

TEST(Floating, ConstructionTruncates) {
  for (const double value :
       {0.0, -0.0, 5e-324, 0.99, -1.0, -2.75, 0x1p52 + 1, 0x1p63, -0x1p64, 1.7e308}) {
    EXPECT_EQ(Integer(value), gmp(mpz_set_d, value));
  }
  EXPECT_EQ(Integer(-1e10F), -10'000'000'000);
  EXPECT_THROW(static_cast<void>(Integer(std::nan(""))), std::domain_error);
  EXPECT_THROW(static_cast<void>(Integer(-HUGE_VAL)), std::domain_error);
}

TEST(Bytes, EitherOrderMatchesGmp) {
  for (const Integer& edge : edge_values()) {
    const Integer a = edge / 1000;
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      const bool little = order == std::endian::little;
      std::vector<std::byte> expected(8 * a.limbs().size() + 1);
      std::size_t count = 0;
      mpz_export(expected.data(), &count, little ? -1 : 1, 1, 0, 0, Mpz(a));
      expected.resize(count);
      ASSERT_TRUE(a.to_bytes(order) == expected);

      std::vector<std::byte> padded(count + 9, std::byte{1});
      a.to_bytes(padded, order);
      expected.insert(little ? expected.end() : expected.begin(), 9, std::byte{0});
      ASSERT_TRUE(padded == expected);
      ASSERT_EQ(Integer::from_bytes(padded, order, a.is_negative()), a);
    }
  }
  std::array<std::byte, 1> byte{};
  EXPECT_THROW(Integer(256).to_bytes(byte, std::endian::big), std::out_of_range);
  EXPECT_EQ(Integer::from_bytes({}, std::endian::big, true).sign(), 0);
}

TEST(Hash, FollowsTheValue) {
  const std::hash<Integer> hash;
  std::unordered_set<Integer> values;
  std::unordered_set<std::size_t> hashes;
  for (const Integer& a : edge_values()) {
    EXPECT_EQ(hash(a), hash(roomy(a)));
    values.insert(a);
    hashes.insert(hash(a));
  }
  EXPECT_EQ(hashes.size(), values.size());
}

TEST(Counting, PowersMatchGmp) {
  for (const Integer& base : edge_values()) {
    for (const unsigned exponent : {0U, 1U, 2U, 3U, 6U, 31U}) {
      ASSERT_EQ(pow(base, exponent), gmp(mpz_pow_ui, base, exponent));
    }
  }
  for (unsigned exponent = 0; exponent < 140; ++exponent) {
    for (const Integer base : {-3, 6, 255}) {
      ASSERT_EQ(pow(base, exponent), gmp(mpz_pow_ui, base, exponent));
    }
  }
  EXPECT_EQ(pow(-12, 50001), gmp(mpz_pow_ui, Integer(-12), 50001U));
}

TEST(Counting, ProductOfAnyRange) {
  Random random(3);
  std::vector<Integer> factors;
  Integer expected = 1;
  for (int i = 0; i < 100; ++i) {
    ASSERT_EQ(product(factors), expected);
    factors.push_back(random_integer(random, i % 31 == 9 ? 500 : 1 + random() % 3));
    expected = gmp(mpz_mul, expected, factors.back());
  }
  factors[50] = 0;
  EXPECT_EQ(product(factors), 0);
  EXPECT_EQ(product({2, 3}), 6);
  EXPECT_EQ(product(std::list<int>(101, -3)), pow(-3, 101));
}

TEST(Counting, FactorialAndFibonacciMatchGmp) {
  for (std::uint64_t n = 0; n < 150000; n += n < 450 ? 1 : n) {
    ASSERT_EQ(fibonacci(n), gmp(mpz_fib_ui, n)) << n;
    ASSERT_EQ(factorial(n / 3 * 2), gmp(mpz_fac_ui, n / 3 * 2)) << n;
  }
  for (const std::uint64_t n : {detail::kSievedFactorialFrom - 1, detail::kSievedFactorialFrom}) {
    EXPECT_EQ(factorial(n), gmp(mpz_fac_ui, n));
  }
}

TEST(Counting, BinomialMatchesGmp) {
  for (const Integer& n :
       {0_big, 1_big, 7_big, 67_big, 801_big, 6400_big, 6401_big, Integer(kAbsurd), pow(7, 30)}) {
    for (const unsigned k : {0U, 1U, 2U, 7U, 8U, 33U, 399U, 400U, 401U, 1600U}) {
      ASSERT_EQ(binomial(n, k), gmp(mpz_bin_ui, n, k)) << n << ", " << k;
      ASSERT_EQ(binomial(-n, k), gmp(mpz_bin_ui, -n, k)) << -n << ", " << k;
    }
  }
  EXPECT_EQ(binomial(200003, 90000), gmp(mpz_bin_uiui, 200003U, 90000U));
}

// Whole rows cross from two limbs to division, and from that to the sieve.
TEST(Counting, BinomialAtEachChangeOfMethod) {
  for (const std::uint64_t n : {67U, 68U, 131U, 132U, 255U, 256U, 700U}) {
    for (std::uint64_t k = 0; k <= n + 1; ++k) {
      ASSERT_EQ(binomial(n, k), gmp(mpz_bin_uiui, n, k)) << n << ", " << k;
    }
  }
  for (unsigned bits = 8; bits <= 64; ++bits) {
    const Limb n = detail::low_mask(bits);
    for (std::uint64_t k = 128 / bits; k <= 200 / bits + 1; ++k) {
      ASSERT_EQ(binomial(n, k), gmp(mpz_bin_uiui, n, k)) << n << ", " << k;
    }
  }
  // Around the last prime that needs no sieving.
  for (const std::uint64_t n : {32748U, 32749U, 32771U}) {
    EXPECT_EQ(binomial(n, 3000), gmp(mpz_bin_uiui, n, 3000U));
  }
}

TEST(RandomDraws, CoverTheirRangeEvenly) {
  std::minstd_rand narrow(4);  // its range is not a power of two
  const Integer unit = pow(2, 127);
  std::map<Integer, int> counts;
  Integer seen_bits;
  for (int i = 0; i < 6000; ++i) {
    ++counts[random_below(narrow, 3 * unit) / unit];
    ++counts[random_between(narrow, -3, -1)];
    seen_bits |= random_bits(narrow, 130);
  }
  EXPECT_EQ(seen_bits, pow(2, 130) - 1);
  EXPECT_EQ(counts.size(), 6U);
  for (int value = -3; value < 3; ++value) EXPECT_NEAR(counts[value], 2000, 200);
  EXPECT_EQ(random_below(narrow, 1), 0);
  EXPECT_THROW(static_cast<void>(random_below(narrow, 0)), std::invalid_argument);
  EXPECT_THROW(static_cast<void>(random_between(narrow, 2, 1)), std::invalid_argument);
}

}  // namespace
}  // namespace bigmul::test
