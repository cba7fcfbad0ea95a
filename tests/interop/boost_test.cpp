// boost_int against cpp_int: the same expression must give the same text or the same exception.
#include <gtest/gtest.h>

#include <bigmul/boost.hpp>
#include <cmath>
#include <functional>
#include <iterator>
#include <sstream>
#include <unordered_set>

#include "support/integers.hpp"

namespace bigmul::test {
namespace {

namespace mp = boost::multiprecision;
using mp::cpp_int;
using mp::cpp_rational;
using namespace mp::literals;

std::string outcome(const std::function<std::string()>& compute) {
  try {
    return compute();
  } catch (const std::overflow_error&) {
    return "overflow_error";
  } catch (const std::range_error&) {
    return "range_error";
  } catch (const std::runtime_error&) {
    return "runtime_error";
  } catch (const std::domain_error&) {
    return "domain_error";
  } catch (const std::out_of_range&) {
    return "out_of_range";
  }
}

using Outcomes = std::vector<std::pair<std::string, std::string>>;

// Notes the outcome of an expression in `a` and `b`, which it may change, as a Number.
#define NOTE(...)                                           \
  outcomes.emplace_back(#__VA_ARGS__, outcome([&] {         \
                          a = first;                        \
                          b = second;                       \
                          return Number(__VA_ARGS__).str(); \
                        }))

template <class Number>
Outcomes arithmetic(const Number& first, const Number& second) {
  Outcomes outcomes;
  Number a;
  Number b;
  NOTE(a + b * 7 - (b - a) * a);
  NOTE((a += b, a *= a, a -= b, ++a, --b, a - b));
  NOTE(a / b);
  NOTE(a % b);
  NOTE((a /= b, a %= -1000));
  NOTE((divide_qr(first, second, b, a), a * 3 + b));
  NOTE(integer_modulus(a, 1000U));
  NOTE((a & b) + 3 * (a | b) + 5 * (a ^ b) + ~a);
  NOTE((a &= b, a |= 0x550, a ^= b));
  NOTE((a << 67) + (abs(b) >> 3));
  NOTE(a << -1);
  NOTE(a >> -1);
  NOTE((a + 1) << -1);
  NOTE((a + 1) >> -1LL);
  NOTE(((a * b) << 67U) + ((abs(b) + 1) >> short{3}));
  NOTE((7 - a) * -3 + 5U * (b - 9) + (a + 1LL) / -8 + a % 16);
  NOTE(1000 / a + -1000 % a);
  NOTE(a / 0);
  NOTE((abs(a) & 0xff) + (6 | abs(b)) + (abs(a) ^ 5U) + (a == 6) + (-1 == b));
  NOTE((a < b) + 2 * (a == b) + 4 * (a >= 1) + 8 * (a < -5LL) + 16 * a.sign());
  NOTE(msb(a));
  NOTE(lsb(a));
  NOTE(bit_test(a, 1) + 2 * bit_test(a, 64) + 4 * bit_test(a, 9999));
  NOTE(bit_flip(bit_unset(bit_set(a, 200), 1), 64));
  NOTE(gcd(abs(a), abs(b)) + lcm(a, b));
  NOTE((a = sqrt(a, b), a * 3 + b));
  NOTE(pow(a, 5));
  NOTE(powm(a, b, 1'000'003));
  NOTE(powm(a, 65537U, b));
  NOTE(powm(a, 3, 1000));
  NOTE(powm(a, b % 1000, b));
  NOTE(a.template convert_to<int>());
  NOTE(a.template convert_to<unsigned>());
  NOTE(a.template convert_to<long long>());
  NOTE(a.template convert_to<unsigned long long>());
  return outcomes;
}

enum Unscoped : int { kMinusThree = -3, kSeven = 7 };
enum class Scoped : unsigned char { nine = 9 };

template <class Number>
Outcomes with_other_types(const Number& first, const Number& second) {
  constexpr detail::Int128 kWide = -(detail::Int128{5} << 100) - 3;
  constexpr detail::Uint128 kUnsignedWide = ~detail::Uint128{0};
  const mp::uint256_t fixed = mp::uint256_t(7) << 200;
  const cpp_int unbounded = -(cpp_int(3) << 300);
  Outcomes outcomes;
  Number a;
  Number b;
  NOTE((a = kWide, b += kUnsignedWide, a * b));
  NOTE((a + kWide) * kUnsignedWide / kWide + (a < kWide) + 2 * (kUnsignedWide == b));
  NOTE((a % kWide).template convert_to<detail::Int128>());
  NOTE((a = kSeven, a * b + Number(kSeven)));
  NOTE((a = fixed, b -= fixed, a * b));
  NOTE((a + fixed) * fixed - (fixed - b) % fixed + (a < fixed) + 2 * (fixed == b));
  NOTE((a = mp::int128_t(-5), b *= mp::checked_int512_t(-9), a + b));
  NOTE((a = 0x1234567890abcdef1234567890abcdef12_cppi, a - b));
  NOTE(a * 0xff_cppui + b * -0x10000000000000000_cppi256);
  NOTE((a = unbounded * 2, b += unbounded, a * b));
  NOTE(a + unbounded * 2 - unbounded * unbounded * b);
  NOTE(a * unbounded + (unbounded - b) + (a > unbounded) + 2 * (unbounded != b));
  return outcomes;
}

template <class Number>
Outcomes fractions(const Number& first, const Number& second) {
  using Whole = typename Number::value_type;
  const Whole whole = (Whole(3) << 70) + 3;
  Outcomes outcomes;
  Number a;
  Number b;
  NOTE(a + b * a - b);
  NOTE(a / b);
  NOTE((a += b, a *= a, a -= b, ++a, --b, a /= b));
  NOTE((7 - a) * -6 + 5U * (b - 9) + (a + 1LL) / -8);
  NOTE(12 / a);
  NOTE(a / 0);
  NOTE((a + whole) * whole - whole / (abs(b) + 1) + b / whole);
  NOTE((a = whole, b *= whole, b -= whole, a + b));
  NOTE((a < b) + 2 * (a == b) + 4 * (a == 1) + 8 * (0 != a) + 16 * (a < whole) + 32 * a.sign());
  NOTE(Whole(numerator(a) * 3 + denominator(b)));
  NOTE(Number(Whole(numerator(a)), Whole(abs(numerator(b)))));
  NOTE(Number(6, 4) + Number(whole, 9) + Number("-0x10/6") + Number(-0.375));
  NOTE(Number("1/2x3"));
  NOTE(a.template convert_to<double>());
  NOTE(a.template convert_to<Whole>());
  NOTE(a.template convert_to<long long>());
  return outcomes;
}

#undef NOTE

std::vector<Integer> samples() {
  Random random(1);
  std::vector<Integer> values = {0, 1, -1, 6, -6};
  for (const unsigned bits : {31U, 63U, 64U, 128U}) {
    const Integer power = Integer(1) << bits;
    values.insert(values.end(), {power, -power, power - 1});
  }
  for (const std::size_t size : {1U, 2U, 3U, 5U, 9U})
    values.push_back(random_integer(random, size));
  return values;
}

// Runs both functions on every pair of the values.
template <class Ours, class Theirs>
void expect_same_outcomes(const std::vector<Ours>& values, Outcomes ours(const Ours&, const Ours&),
                          Outcomes theirs(const Theirs&, const Theirs&)) {
  for (const Ours& a : values) {
    for (const Ours& b : values) {
      const Outcomes actual = ours(a, b);
      const Outcomes expected = theirs(Theirs(a.str()), Theirs(b.str()));
      for (std::size_t i = 0; i < actual.size(); ++i) {
        EXPECT_EQ(actual[i], expected[i]) << "a = " << a << ", b = " << b;
      }
    }
  }
}

std::vector<boost_int> whole_samples() {
  const std::vector<Integer> values = samples();
  return {values.begin(), values.end()};
}

std::vector<boost_rational> fraction_samples() {
  const std::vector<boost_int> wholes = whole_samples();
  std::vector<boost_rational> values = {0, 1, -6};
  for (std::size_t i = 2; i < wholes.size(); i += 2)
    values.emplace_back(wholes[i], abs(wholes[i + 1]));
  return values;
}

TEST(BoostInt, ComputesAndThrowsAsCppIntDoes) {
  expect_same_outcomes(whole_samples(), arithmetic<boost_int>, arithmetic<cpp_int>);
}

TEST(BoostInt, TakesTheOtherIntegersThatCppIntTakes) {
  expect_same_outcomes(whole_samples(), with_other_types<boost_int>, with_other_types<cpp_int>);
  // Boost 1.79 and later take a 128-bit integer only on these terms.
  static_assert(std::is_convertible_v<detail::Int128, boost_int::backend_type> &&
                std::is_convertible_v<detail::Uint128, boost_int::backend_type>);
  static_assert(!std::is_convertible_v<double, boost_int>);
}

TEST(BoostInt, TakesEnumerations) {
  const boost_int a = kMinusThree;
  EXPECT_EQ(a, -3);
  EXPECT_EQ(a * kMinusThree + kSeven, 16);
  EXPECT_TRUE(a == kMinusThree && kSeven > a);
  EXPECT_EQ(boost_int(Scoped::nine), 9);
  EXPECT_EQ(boost_rational(kMinusThree) / kSeven, boost_rational(-3, 7));
}

TEST(BoostInt, RefusesAShiftCountBeyondSizeT) {
  const boost_int a = 5;
  const detail::Uint128 count = detail::Uint128{1} << 64;
  EXPECT_THROW(a >> count, std::out_of_range);
  EXPECT_THROW((a + 1) << count, std::out_of_range);
  EXPECT_EQ((a + 1) << (count >> 63), 24);
}

TEST(BoostRational, ComputesAndThrowsAsCppRationalDoes) {
  expect_same_outcomes(fraction_samples(), fractions<boost_rational>, fractions<cpp_rational>);
  static_assert(std::is_same_v<decltype(numerator(boost_rational() * 2)), boost_int>);
  static_assert(std::numeric_limits<boost_rational>::is_exact &&
                !std::numeric_limits<boost_rational>::is_integer);
  EXPECT_EQ(std::hash<boost_rational>()({2, 6}), std::hash<boost_rational>()({1, 3}));
}

TEST(BoostRational, ConvertsToAndFromCppRational) {
  for (const boost_rational& value : fraction_samples()) {
    const cpp_rational expected(value.str());
    const boost_int top = numerator(expected);
    const boost_int bottom = denominator(expected);
    EXPECT_EQ(cpp_rational(value), expected);
    EXPECT_EQ(boost_rational(expected), value);
    EXPECT_EQ(boost_rational(expected * 2), value * 2);
    EXPECT_EQ(cpp_rational(3 * top, 3 * bottom), expected);
    EXPECT_EQ(cpp_rational(top), numerator(expected));
    EXPECT_EQ(boost_rational(numerator(expected)), top);
    EXPECT_EQ(boost_rational(numerator(expected), denominator(expected)), value);
    EXPECT_EQ(boost_int(expected), top / bottom);
    EXPECT_EQ(cpp_int(value), top / bottom);
  }
}

// cpp_int is no oracle for these.
TEST(BoostInt, AliasedResultsNegativeModuliAndNegativeShifts) {
  boost_int a = 23;
  boost_int b = -5;
  divide_qr(a, b, b, a);
  EXPECT_TRUE(b == -4 && a == 3);
  EXPECT_EQ(powm(boost_int(1) << 31, 3, -1000), 792);
  a = -5;
  EXPECT_EQ(a >> 1, -3);
  EXPECT_EQ(a >>= 200, -1);
}

TEST(BoostInt, ReadsAndWritesTextAsCppIntDoes) {
  for (const char* text : {"", "-", "0", "-0", "017", "-017", "08", "0x", "0xfF", "-0X1f", "0b1",
                           "+1", "--1", "0x-1", "0-1", "1 ", "1.5", "123456789012345678901234"}) {
    EXPECT_EQ(outcome([&] { return boost_int(text).str(); }),
              outcome([&] { return cpp_int(text).str(); }))
        << text;
  }
  using Ios = std::ios_base;
  for (const Integer& value : samples()) {
    for (const auto base : {Ios::dec, Ios::oct, Ios::hex}) {
      for (const auto style : {Ios::fmtflags(), Ios::showbase | Ios::showpos, Ios::uppercase,
                               Ios::showbase | Ios::uppercase}) {
        EXPECT_EQ(outcome([&] { return boost_int(value).str(0, base | style); }),
                  outcome([&] { return cpp_int(value.to_string()).str(0, base | style); }));
      }
    }
  }
  boost_int read;
  std::istringstream("ff") >> std::hex >> read;
  EXPECT_EQ(read, 255);
}

TEST(BoostInt, BadInputLeavesTheValueAlone) {
  boost_int a = 5;
  EXPECT_THROW(a.assign("12x"), std::runtime_error);
  EXPECT_THROW(a.assign(std::nan("")), std::runtime_error);
  EXPECT_THROW(a /= 0, std::overflow_error);
  EXPECT_EQ(a, 5);
}

TEST(BoostInt, ConvertsToTheNearestFloat) {
  for (const Integer& value : samples()) {
    EXPECT_EQ(boost_int(value).convert_to<double>(), value.to_double());
  }
  const boost_int tie = ((boost_int(1) << 24) + 1) << 100;
  EXPECT_EQ(tie.convert_to<float>(), 0x1p124F);
  EXPECT_EQ((tie + 1).convert_to<float>(), 0x1.000002p124F);
  const boost_int long_tie = ((boost_int(1) << 53) + 1) << 500;
  EXPECT_EQ(long_tie.convert_to<double>(), 0x1p553);
  EXPECT_EQ((-long_tie - 1).convert_to<double>(), -0x1.0000000000001p553);
  EXPECT_EQ((long_tie << 2000).convert_to<double>(), HUGE_VAL);
  EXPECT_EQ((long_tie << 2000).convert_to<long double>(), 0x1.00000000000008p2553L);
  EXPECT_EQ(boost_int(-2.75), -2);
}

TEST(BoostInt, ConvertsToAndFromEveryKindOfCppInt) {
  for (const Integer& value : samples()) {
    const cpp_int expected(value.to_string());
    EXPECT_EQ(boost_int(expected).backend().value(), value);
    EXPECT_EQ(cpp_int(boost_int(value)), expected);
    EXPECT_EQ(boost_int(value).convert_to<mp::int1024_t>(), expected);
  }
  EXPECT_EQ(boost_int(mp::int128_t(-7) << 100), boost_int(-7) << 100);
  EXPECT_THROW(mp::checked_int128_t(boost_int(1) << 128), std::range_error);

  // Boost's own conversion would not finish this one.
  Random random(2);
  const boost_int large(-random_positive(random, 1'000'000));
  EXPECT_TRUE(boost_int(cpp_int(large)) == large);
}

TEST(BoostInt, ImportsAndExportsBits) {
  const std::vector<unsigned char> bytes = {1, 2, 3, 4, 5, 6, 7, 8, 9};
  boost_int a;
  EXPECT_EQ(import_bits(a, bytes.begin(), bytes.end()), boost_int("0x010203040506070809"));
  std::vector<unsigned char> exported;
  export_bits(a, std::back_inserter(exported), 8);
  EXPECT_EQ(exported, bytes);
  EXPECT_EQ(import_bits(a, bytes.end(), bytes.end()), 0);
}

TEST(BoostInt, HashesAndHasLimits) {
  std::unordered_set<std::size_t> hashes;
  for (const Integer& value : samples()) {
    hashes.insert(std::hash<boost_int>()(boost_int(value)));
    hashes.insert(hash_value(boost_int(value.to_string())));
  }
  EXPECT_EQ(hashes.size(), samples().size());

  using Limits = std::numeric_limits<boost_int>;
  static_assert(Limits::is_specialized && Limits::is_integer && Limits::is_signed &&
                Limits::is_exact && !Limits::is_bounded && !Limits::is_modulo);
  static_assert(std::is_same_v<decltype(Limits::max()), boost_int>);
  static_assert(std::is_same_v<decltype(boost_int() * 2), boost_int>);
}

}  // namespace
}  // namespace bigmul::test
