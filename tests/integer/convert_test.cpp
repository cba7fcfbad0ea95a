// Conversions to and from built-in types and bytes, and hashing.
#include <gtest/gtest.h>

#include <array>
#include <bigmul/message.hpp>
#include <bit>
#include <cfenv>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <unordered_set>
#include <vector>

#include "integer/edge_values.hpp"
#include "runtime/types.hpp"

namespace bigmul::test {
namespace {

using detail::DoubleLimb;
using detail::SignedDoubleLimb;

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
  check_built_in<unsigned long>(std::numeric_limits<unsigned long>::digits);
  check_built_in<unsigned long long>(64);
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
      for (const std::int64_t below :
           {1LL << 52, (1LL << 52) + 1, (1LL << 53) - 2, (1LL << 53) - 1}) {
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

// The compiler's own conversions judge these, which it can up to 128 bits.
template <class T>
void check_floating() {
  using Limits = std::numeric_limits<T>;
  const auto nearest = [](const Integer& a) {
    T result = 1;
    detail::round_to_nearest(result, a);
    return result;
  };
  Random random(6);
  for (int round = 0; round < 3000; ++round) {
    const Integer a = random_positive(random, 2) >> (2 + random() % 126);
    const auto expected = static_cast<T>(a.to<DoubleLimb>());
    const int shift = static_cast<int>(random() % (Limits::max_exponent - 127));
    ASSERT_EQ(nearest(-a << shift), -std::ldexp(expected, shift)) << a;
    ASSERT_EQ(Integer(std::ldexp(expected, shift)), Integer(static_cast<DoubleLimb>(expected))
                                                        << shift);
    ASSERT_EQ(Integer(expected / -1024), static_cast<SignedDoubleLimb>(expected / -1024));
  }
  const Integer limit = pow(2, Limits::max_exponent);
  const Integer tie = limit - (limit >> (Limits::digits + 1));
  EXPECT_EQ(nearest(tie - 1), Limits::max());
  EXPECT_EQ(nearest(tie), Limits::infinity());
  EXPECT_EQ(Integer(Limits::max()), limit - (limit >> Limits::digits));
  EXPECT_EQ(Integer(Limits::denorm_min()), 0);
  EXPECT_THROW(Integer{Limits::infinity()}, std::domain_error);
  EXPECT_THROW(Integer{Limits::quiet_NaN()}, std::domain_error);
}

TEST(Floating, EveryTypeBothWays) {
  check_floating<float>();
  check_floating<double>();
  check_floating<long double>();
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

TEST(Bytes, OfTextAreANumber) {
  EXPECT_EQ(from_text("Hi"), 0x4869);
  EXPECT_EQ(from_text("Hi", std::endian::little), 0x6948);
  EXPECT_EQ(from_text(std::string_view("\0\xff\0", 3)), 0xff00);
  EXPECT_EQ(from_text(""), 0);
  EXPECT_EQ(to_text(0xff00), std::string_view("\xff\0", 2));
  EXPECT_EQ(to_text(0), "");
  EXPECT_THROW(static_cast<void>(to_text(-1)), std::domain_error);
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    for (const Integer& a : edge_values())
      ASSERT_EQ(from_text(to_text(abs(a), order), order), abs(a));
  }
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

}  // namespace
}  // namespace bigmul::test
