// The calculator as a function, and `bigmul calc` from outside.
#include <gtest/gtest.h>

#include <array>
#include <bigmul/number_theory.hpp>
#include <string>
#include <vector>

#include "cli/commands/calc/calculator.hpp"
#include "cli/commands/calc/functions.hpp"
#include "cli/commands/calc/names.hpp"
#include "cli/expectations.hpp"
#include "support/integers.hpp"

namespace bigmul::test {
namespace {

namespace calc = cli::calc;

// What is printed without its last newline, or "<offset>: <cause>".
std::string answer(calc::Calculator& calculator, const std::string& line) {
  try {
    const std::string text = calculator.evaluate(line);
    return text.substr(0, text.size() - 1);
  } catch (const calc::Error& error) {
    EXPECT_LE(error.offset(), line.size());
    return std::to_string(error.offset()) + ": " + error.what();
  }
}

struct Case {
  std::string line;
  std::string expected;
};

void expect_answers(const std::vector<Case>& cases, const calc::Settings& settings = {}) {
  calc::Calculator calculator(settings);
  for (const auto& [line, expected] : cases) {
    EXPECT_EQ(answer(calculator, line), expected) << line.substr(0, 80);
  }
}

void expect_errors(const std::vector<Case>& cases, const calc::Settings& settings = {}) {
  calc::Calculator calculator(settings);
  for (const auto& [line, start] : cases) {
    const std::string text = answer(calculator, line);
    EXPECT_TRUE(start.empty() ? text.empty() : text.starts_with(start))
        << line.substr(0, 80) << " gave " << text.substr(0, 200);
  }
}

struct Warnings : calc::Listener {
  void warn(std::size_t offset, const std::string& cause) override {
    text += std::to_string(offset) + ": " + cause;
  }

  std::string text;
};

// Each line is answered. An empty start means no warning.
void expect_warnings(const std::vector<Case>& cases, const calc::Settings& settings = {}) {
  calc::Calculator calculator(settings);
  for (const auto& [line, start] : cases) {
    Warnings warnings;
    calculator.evaluate(line, warnings);
    EXPECT_TRUE(start.empty() ? warnings.text.empty() : warnings.text.starts_with(start))
        << line << " gave " << warnings.text;
  }
}

std::string repeat(const std::string& text, std::size_t count) {
  std::string all;
  while (count-- != 0) all += text;
  return all;
}

// clang-format off
TEST(Calc, FollowsPrecedence) {
  expect_answers({{"1 + 2 * 3", "7"}, {"(1 + 2) * 3", "9"}, {"10 - 3 - 2", "5"},
                  {"100 / 10 / 5", "2"}, {"2 * 7 % 4", "2"}, {"2^3^2", "512"}, {"-2^2", "-4"},
                  {"(-2)^3", "-8"}, {"2^--3", "8"}, {"-3!", "-6"}, {"2^3!", "64"}, {"3!^2", "36"},
                  {"(3!)!", "720"}, {"2 * -3", "-6"}, {"-7 / 2; -7 % 2", "-3\n-1"}, {"0^0", "1"},
                  {"0xff + 0b1 + 0o7 + 010 + 1_000", "1273"}, {"\t6 \u00d7 \u22127 # note", "-42"},
                  {"", ""}, {";; # nothing", ""}});
}

TEST(Calc, TakesTheOperatorsOfOtherLanguages) {
  expect_answers({{"2**3**2; -2**2; -7 // 2", "512\n-4\n-4"}, {"1 << 2 + 3; -9 >> 1", "32\n-5"},
                  {"1 | 6 xor 3 & 5 << 1", "5"}, {"6 ^^ 3; ~5; -~5; ~-5; ~~5", "5\n-6\n6\n4\n5"},
                  {"-1 >> 10^30; 0 << 10^30", "-1\n0"}, {"3 - 10 mod 5; 1 << 5 mod 7", "3\n4"},
                  {"x = 6; 3^x (mod 7); x mod 4 mod -3", "1\n2"}, {"7 mod 4 == 1 + 2", "1"},
                  {"1 < 2; 2 <= 1; 2 > 2; 2 >= 2; 1 != 1", "1\n0\n0\n1\n0"},
                  {"3!==6; 3 !== 6; 3!=3; 6 & 3 == 2", "1\n1\n0\n1"}, {"y := 4; y", "4"}});
  expect_errors({{"1 < 2 < 3", "6: comparisons do not chain"}, {"1 << -1", "2: the shift is neg"},
                 {"1 << 10^30", "2: the result would"}, {"1 mod 0", "2: the modulus is zero"},
                 {"2^3 = 8", "4: expected an operator, but found '='; only a name"}});
}

TEST(Calc, ReadsTypesetMathematics) {
  expect_answers({{"2¹⁰−1; -3²; 2^3²; (1+1)³!", "1023\n-9\n512\n40320"}, {"3⁻¹ mod 7", "5"},
                  {"84 ÷ 2 · 3 ⋅ 1", "126"}, {"5 ⊕ 3 ≠ 6; 1 ≤ 2; 1 ≥ 2", "0\n1\n0"},
                  {"φ(10)", "4"}, {"\uff082\uff0b3\uff09\uff0a2", "10"},
                  {"1\u2009234\u2009567 + 1", "1234568"}});
  expect_errors({{"2³⁻¹", "1: this superscript is not"}, {"²", "0: expected a number"}});
}

TEST(Calc, ReadsScientificNotationAndGroups) {
  expect_answers({{"1e3; 2E+3+1; 1.25e2; 1500e-2; 0.0e9; 1e0", "1000\n2001\n125\n15\n0\n1"},
                  {"2e3^2; -1e2; 1e1!", "4000000\n-100\n3628800"}, {"1e999999999999 % 9", "1"},
                  {"0x1e+2", "32"}, {"0xcafe_f00d == 0xCAFE F00D", "1"}, {"1'000'000", "1000000"},
                  {"0b1010_0101; 0b1010 0101; 0b1'0000", "165\n165\n16"}, {"2n**7n - 1L", "127"},
                  {"n = 5; e = 3; 65537n; 1e+09; 2e1", "65537\n1000000000\n20"}});
  expect_answers({{"1e2 + 1", "1e3"}, {"cafe_f00d + 1", "cafef00e"}, {"de ad be ef", "deadbeef"},
                  {"cafe_f00d = 1; cafe_f00d", "1"}, {"a_1", "0: 'a_1' has no value"}}, {.base = 16});
  expect_errors({{"1.5e0", "0: this is a fraction"}, {"1e-3", "0: this is a fraction"},
                 {"1e\u22123", "0: this is a fraction"}, {"1e10000000000", "0: the result would"},
                 {"1e" + repeat("9", 19), "1: this exponent"}, {"0x12 34", "5: these may be"},
                 {"101 103 107", "4: expected an operator"}, {"n = 5; 3n + 1", "7: 'n' is a var"},
                 {"e = 5; 2e+1", "7: 'e' is a variable"}, {"1,000 + 1", "1: expected an operator"},
                 {"2a + 1", "1: '2a' is not a number; a product is written 2*a, and hexadecimal"},
                 {"12x", "2: '12x' is not a number; a product is written 12*x"}});
}

TEST(Calc, ReservesNoWord) {
  expect_answers({{"mod = 7; xor = 2; 10 mod mod xor xor; abs (mod - 9)", "0\n2"},
                  {"mod(mod, 4); e20 = 3; e20", "3\n3"}, {"ans = 1; _ = 2; 50; ans + _", "50\n3"},
                  {"isprime = 4; b = 1; isprime + b", "5"}});
  expect_answers({{"mod + 1; xor - 1; z mod 10", "moe\nxoq\nz"}}, {.base = 36});
}

TEST(Calc, RemembersTheLastResult) {
  expect_answers({{"ans", "0: there is no result yet"}, {"6; ans * 7; x = 1", "6\n42"},
                  {"5; 1 / 0", "5: division by zero"}, {"_ + last", "84"}, {"hex(ans)", "0x54"},
                  {"divmod(ans, 10); ans", "8 4\n8"}});
}

TEST(Calc, ReducesHugePowersAtOnce) {
  expect_answers({{"p = 2^127 - 1; 3^(p - 1) % p; -3^p % p; -3^p mod p == p - 3", "1\n-3\n1"},
                  {"(2^p) * 5 * pow(-7, p) % p; mod(3^p, p); 2^3^99 % 7", "-70\n3\n1"},
                  {"17^-1 mod 3120; 2 * 17**-1 % 3120; pow(17, -1, 3120)", "2753\n2386\n2753"},
                  {"2^p % 0", "4: division by zero"}, {"0^-1 % 5", "5: division by zero"}});
  expect_errors({{"2^-1 mod 4", "5: "}, {"(2^10^30 + 1) % 7", "2: the result would"}});
  // A modular power would cost a hundred times the limit.
  expect_answers({{"3^100 % (2^10^7 + 1) == 3^100", "1"}}, {.limits = {.max_seconds = 0.01}});
}

TEST(Calc, KnowsTheNamesOfOtherSystems) {
  expect_answers({{"powmod(2, 10, 1000); power_mod(2, -1, 7); modinv(3, 7)", "24\n4\n5"},
                  {"isprime(561); nextprime(8); precprime(7); prevprime(7)", "0\n11\n7\n5"},
                  {"xgcd(240, 46); totient(9); znorder(3, 7); comb(5, 2)", "2 -9 47\n6\n6\n10"},
                  {"crt(1, 2, 3, 5); print(1, bitxor(5, 3)); int('0xff', 16)", "7\n1 6\n255"},
                  {"long_to_bytes(bytes_to_long(b'flag'))", "flag"}});
  expect_errors({{"Mod(2, 7)^3", "0: there is no function 'Mod'; there are only integers"},
                 {"gcdext(4, 6)", "0: there is no function 'gcdext'; systems differ"},
                 {"root(8)", "0: there is no function 'root'; see 'help' for iroot"}});
  for (char first = 'A'; first <= 'z'; ++first) {
    for (char second = 'A'; second <= 'z'; ++second) {
      for (const std::string& name : calc::functions_beginning(std::string{first, second})) {
        EXPECT_NE(calc::find_by_any_name(name), nullptr) << name;
      }
    }
  }
}

TEST(Calc, WritesTextBytesAndOtherBases) {
  expect_answers({{R"(hex(from_text("é\n\x00\"#;")); to_text(ans))", R"(0xc3a90a0022233b)" "\n" R"(é\n\x00"#;)"},
                  {R"(to_text(0x1b5b5cffc29b0a))", R"(\x1b[\\\xff\xc2\x9b\n)"},
                  {"from_text(''); to_text(0); to_bytes(0); from_bytes(b'Hi')", "0\n\n0\n18537"},
                  {"a, b = to_bytes(0x4869); b; to_base(-8, 3)", "105\n-22"}});
  expect_answers({{"dec(ff); to_bytes(4869); convergents(1f, a)", "255\n48 69\n3/1 1f/a"}},
                 {.base = 16});
  expect_errors({{"x = hex(1)", "4: this gives text"}, {"1 + hex(1)", "4: this gives text"},
                 {"'12' + 1", "0: expected a number"}, {"from_text(12)", "10: expected text"},
                 {"from_text('a)", "10: this quote"}, {R"(from_text('\q'))", "10: the escapes"},
                 {"to_text(-1)", "0: a negative"}, {"to_bytes(256, 1)", "0: the value needs 2"},
                 {"from_bytes(256)", "0: a byte is"}, {"to_base(1, 37)", "0: a base is"},
                 {"to_bytes(1, 10^12)", "0: the numbers held"}});
}

TEST(Calc, FactorsAndTakesLogarithms) {
  expect_answers({{"factor(2^67 - 1); factor(-12); factor(1); factor(97)",
                   "193707721 761838257287\n-1 2 2 3\n\n97"},
                  {"p, q = factor(8051); q - p", "14"}, {"discrete_log(1, 2, 7)", "0"}});
  expect_errors({{"factor(0)", "0: zero has no"}, {"p, q = factor(8)", "7: this gives 3 values for"},
                 {"factor(6) + 1", "0: this gives a list"}, {"primitive_root(8)", "0: there is no"},
                 {"discrete_log(3, 2, 7)", "0: there is no logarithm"},
                 {"discrete_log_below(13, 3, 17, 4)", "0: there is no logarithm below"},
                 {"multiplicative_order(2, 4)", "0: there is no order"}});
  const std::string limit = "0: the search reached its limit, which --max-seconds raises; ";
  const Integer hard = next_prime(pow(Integer(3), 70)) * next_prime(pow(Integer(5), 55));
  expect_answers({{"factor(12 * " + hard.to_string() + ")",
                   limit + "primes found: 2^2 3; composite, not split: " + hard.to_string()},
                  {"euler_phi(" + hard.to_string() + ")", limit + "the answer is still unknown"},
                  {"discrete_log(9, 2, 2^255 - 19)", limit + "the answer is still unknown"}},
                 {.limits = {.max_seconds = 0.002}});
}

TEST(Calc, WarnsOfWhatMayNotBeMeant) {
  expect_warnings({{"gcd(2,048, 96)", "5: '2,048' was read as two"}, {"lcm(5,000)", "5: '5,000'"},
                   {"gcd(12,345,678, 90)", "6: '12,345'"}, {"gcd(7, 1,23,456)", "8: '1,23'"},
                   {"gcd(123,456); gcd(12, 345, 6); gcd(1,234,567); pow_mod(2,127, 5)", ""},
                   {"0xf0 ^ 0b11", "5: '^' was read as a power"},
                   {"0xf0 ^ 3; 0xf0 ** 0x3; 0xf0 ^ 0x3 % 7", ""},
                   {"17 mod 5 + 1", "3: all that follows"}, {"1 / 3 mod 7", "2: this divides"},
                   {"2^10 == 1 mod 11", "5: only the right"}, {"nextprime(7)", "0: the argument"},
                   {"c = 1; c == 2^10 mod 11; 1 + 9 mod 2^3; 9 (mod 4 + 1); nextprime(8)", ""},
                   {"1.2345678901234567e+25", "0: this was read exactly"}, {"6.022e23", ""}});
  expect_warnings({{"5e+21", "0: 'e' is a digit"}, {"5e + 21; 1e2; 5e+2f", ""}}, {.base = 16});
}

TEST(Calc, KeepsVariablesOnlyFromWholeLines) {
  expect_answers({{"x = 6; y = x + 1", ""}, {"x * y", "42"}, {"q, x = divmod(y, 2); q; x", "3\n1"},
                  {"x = 9; z = 2; 1 / 0", "16: division by zero"}, {"x", "1"},
                  {"z", "0: 'z' has no value"}, {"gcd = 4; gcd(gcd, 6)", "2"}});
}

TEST(Calc, ReadsAndWritesInAnyBase) {
  expect_answers({{"ff * 10 + 0xA", "ffa"}, {"x = abs(-abc); x + 1", "abd"},
                  {"a = 1", "0: 'a' is a number in base 16, so it cannot name a variable"}},
                 {.base = 16});
  expect_answers({{"n_ = gcd(zz, z); n_ + gcd", "gdc"}}, {.base = 36});
  expect_answers({{"11^10", "1001"}, {"12", "1: '2' is not a digit in base 2"}}, {.base = 2});
}

TEST(Calc, OffersTheLibrarysFunctions) {
  const std::vector<Case> cases = {
      {"abs(-5)", "5"}, {"bin(-5)", "-0b101"}, {"binomial(10, 3)", "120"}, {"bit_length(255)", "8"},
      {"chinese_remainder(2, 3, 3, 5, 2, 7)", "23 105"},
      {"continued_fraction(-355, 113)", "-4 1 6 16"}, {"convergents(355, 113)", "3/1 22/7 355/113"},
      {"dec(0xff)", "255"}, {"discrete_log(13, 3, 17)", "4"},
      {"discrete_log_below(13, 3, 17, 5)", "4"}, {"divide_exact(-42, 6)", "-7"},
      {"divmod(-7, 2)", "-3 -1"}, {"euler_phi(561)", "320"}, {"extended_gcd(240, 46)", "2 -9 47"},
      {"factor(360)", "2 2 2 3 3 5"}, {"factorial(6)", "720"},
      {"fibonacci(90)", "2880067194370816120"}, {"floor_divmod(-7, 2)", "-4 1"},
      {"from_base('-zz', 36)", "-1295"}, {"from_bytes(1, 0, 255)", "65791"},
      {"from_text('Hi')", "18537"}, {"gcd(-12, 18, 8)", "2"}, {"hex(255)", "0xff"},
      {"invert_mod(17, 3120)", "2753"}, {"iroot(-1001, 3)", "-10"}, {"is_negative(-2)", "1"},
      {"is_odd(-2)", "0"}, {"is_primitive_root(2, 7)", "0"}, {"is_probable_prime(2047)", "0"},
      {"is_square(144)", "1"}, {"is_zero(0)", "1"}, {"isqrt(99)", "9"}, {"isqrt_rem(99)", "9 18"},
      {"jacobi(1001, 9907)", "-1"}, {"last_convergent(355, 113, 112)", "22 7"},
      {"lcm(4, -6, 10)", "60"}, {"max(1, 3, 2)", "3"}, {"miller_rabin(2047, 2)", "1"},
      {"min(1, -3, 2)", "-3"}, {"mod(-7, 5)", "3"}, {"multiplicative_order(2, 7)", "3"},
      {"multiply(6, -7)", "-42"}, {"next_prime(10^12)", "1000000000039"}, {"oct(8)", "0o10"},
      {"perfect_power(-243)", "-3 5"}, {"pi_digits(4)", "31415"}, {"popcount(11)", "3"},
      {"pow(3, 4)", "81"}, {"pow_mod(3, 2^521 - 2, 2^521 - 1)", "1"}, {"previous_prime(97)", "89"},
      {"primitive_root(41)", "6"}, {"product(2, -3, 7)", "-42"}, {"random_below(1)", "0"},
      {"random_between(-4, -4)", "-4"}, {"random_bits(9) / 512", "0"}, {"random_prime(2) / 2", "1"},
      {"set_bit(set_bit(1, 3), 0, 0)", "8"}, {"sign(-9)", "-1"}, {"sqrt_mod(10, 13)", "6"},
      {"square(-12)", "144"}, {"test_bit(5, 2)", "1"}, {"to_base(35, 36)", "z"},
      {"to_bytes(258, 3)", "0 1 2"}, {"to_text(18537)", "Hi"}, {"trailing_zeros(40)", "3"}};
  expect_answers(cases);
  ASSERT_EQ(cases.size(), calc::named_functions().size());
  for (std::size_t i = 0; i < cases.size(); ++i) {
    EXPECT_TRUE(cases[i].line.starts_with(calc::named_functions()[i].name)) << cases[i].line;
  }
}

TEST(Calc, PointsAtEachFault) {
  expect_errors({{"1 +", "3: expected a number"}, {"1 2", "2: expected an operator"},
                 {"2 * (3 + 4", "4: this bracket is never"}, {"1)", "1: this bracket closes"},
                 {"(1, 2)", "2: expected an operator or ')'"}, {"1 $ 2", "2: '$' has no meaning"},
                 {"1 + 2.5", "5: '.' may be a decimal point"}, {"2***3", "3: expected a"},
                 {"5!!", "1: '!!' may mean"}, {"\xff", "0: byte 0xFF"}, {"x, + = 1", "3: expected"},
                 {"1 + sqrt(4)", "4: there is no function 'sqrt'; isqrt(a) rounds down"},
                 {"isqrt", "0: 'isqrt' needs its arguments"}, {"1 + @", "4: a file's name"},
                 {"@\"a", "1: this quote"}, {"@a", "0: files cannot be read"},
                 {"mod(1)", "0: mod(a, m) cannot take 1 argument"},
                 {"1 + divmod(7, 2)", "4: this gives 2 values where one"},
                 {"x = divmod(7, 2)", "4: this gives 2 values for 1 name"},
                 {"2^-1", "1: a negative exponent"}, {"0^-1", "1: division by zero"},
                 {"(-1)!", "4: the argument of a factorial is negative"},
                 {"1 + isqrt(-1)", "4: square root of a negative"},
                 {"invert_mod(2, 4)", "0: there is no inverse"},
                 {"sqrt_mod(2, 5)", "0: the number is not a square"},
                 {"divide_exact(7, 2)", "0: the division leaves"},
                 {"chinese_remainder(0, 2, 1, 4)", "0: the congruences contradict"},
                 {"chinese_remainder(0, 2, 1)", "0: the last residue"}});
}

TEST(Calc, RefusesHugeResultsAndLongWork) {
  const std::string size = ": the result would have ";
  const std::string time = ": this line could take ";
  expect_errors({{"9^9^9^9", "3" + size}, {"(10^9)!", "6" + size}, {"(10^400)!", "8" + size},
                 {"2^10^400", "1" + size}, {"fibonacci(10^18)", "0" + size},
                 {"binomial(10^18, 10^17)", "0" + size}, {"binomial(-10^30, 10^30)", "0" + size},
                 {"set_bit(0, 10^30)", "0" + size}, {"random_bits(10^15)", "0" + size},
                 {"pi_digits(10^11)", "0" + size}, {"random_prime(10^6)", "0" + time},
                 {"next_prime(2^10^6)", "0" + time}, {"is_probable_prime(2^10^7 - 1)", "0" + time},
                 {"miller_rabin(2^10^7 - 1, 3)", "0" + time}, {"sqrt_mod(3, 2^10^7 - 1)", "0" + time},
                 {"pow_mod(3, 2^10^7, 2^10^7 - 1)", "0" + time}});
}

TEST(Calc, AnswersHugeQuestionsWithSmallAnswers) {
  expect_answers({{"1^10^400; (-1)^(10^400 + 1); 0^10^400; (-1)^-3", "1\n-1\n0\n-1"},
                  {"iroot(10^100, 10^400); iroot(-5, 10^400 + 1); iroot(2^10^6, 10^6)", "1\n-1\n2"},
                  {"iroot(-5, 10^400)", "0: even root of a negative number"},
                  {"binomial(10^30, 10^30 - 1) / 10^29; binomial(5, 10^30)", "10\n0"},
                  {"binomial(-1, 10^30 + 1)", "-1"}, {"bit_length(10^9!)", "1205462"},
                  {"test_bit(-1, 10^30); set_bit(-2, 10^30); set_bit(2, 10^30, 0)", "1\n-2\n2"},
                  {"is_probable_prime(2^10^7)", "0"}});
}
// clang-format on

TEST(Calc, LimitsNestingButNotLength) {
  const auto nested = [](std::size_t depth) {
    return repeat("(", depth) + "7" + repeat(")", depth);
  };
  expect_answers({{nested(200), "7"},
                  {repeat("-", 100'001) + "7", "-7"},
                  {repeat("1+", 20'000) + "1", "20001"},
                  {"1" + repeat("! ", 20'000), "1"}});
  expect_errors({{nested(201), "201: this is nested more than 200 deep"},
                 {nested(100'000), "201: this is nested"},
                 {repeat("1^", 20'000) + "1", "402: this is nested"},
                 {repeat("abs(", 20'000), "804: this is nested"}});
}

TEST(Calc, HoldsToTheLimitsItIsGiven) {
  const calc::Settings small = {.limits = {.max_bits = 1000}};
  expect_answers({{"bit_length(2^999); bit_length(2^500 * 2^499)", "1000\n1000"},
                  {"bit_length(binomial(1004, 502)); bit_length(167!)", "999\n998"},
                  {repeat("0", 5000) + "1", "1"},
                  {repeat("x = 2^999;", 50), ""}},
                 small);
  expect_errors({{"2^1000", "1: the result would have about 1001 bits, and the limit is 1000"},
                 {"2^999 + 2^999", "6: the result would"},
                 {repeat("9", 400), "0: the result would"},
                 {"2^999; 2^999; 2^999; 2^999; 2^999", "22: the numbers held at once"},
                 {"a = 2^999; b = a; c = a; d = a; e = a; f = a; g = a; h = a", ""},
                 {"a", "0: the numbers held at once"}},
                small);

  // Work adds up over a line, and starts afresh with the next.
  calc::Calculator calculator({.limits = {.max_seconds = 0.01}});
  const std::string statement = "x = 3^100000;";
  EXPECT_NE(answer(calculator, repeat(statement, 1000)).find("could take"), std::string::npos);
  EXPECT_EQ(answer(calculator, statement), "");
}

TEST(Calc, ReducesPowersAsGmpReducesThemInFull) {
  calc::Calculator calculator;
  const Integer large = pow(Integer(7), 50);
  const std::array<Integer, 7> numbers = {-large, -6, -1, 0, 1, 15, large + 2};
  for (const Integer& a : numbers) {
    for (const unsigned long e : {0UL, 1UL, 2UL, 301UL, 302UL}) {
      const Integer power = gmp(mpz_pow_ui, a, e);
      for (const Integer& m : numbers) {
        if (m.is_zero()) continue;
        const std::string line = "a = " + a.to_string() + "; e = " + std::to_string(e) +
                                 "; m = " + m.to_string() +
                                 "; a^e % m; a^e mod m; (a + 1) * -a^e * (a * 2^e) % m";
        const Integer product = (a + 1) * -power * (a << e);
        EXPECT_EQ(answer(calculator, line), gmp(mpz_tdiv_r, power, m).to_string() + "\n" +
                                                gmp(mpz_mod, power, m).to_string() + "\n" +
                                                gmp(mpz_tdiv_r, product, m).to_string())
            << line;
      }
    }
  }
}

TEST(Calc, MatchesGmpOnBinomialsOfEitherSign) {
  calc::Calculator calculator;
  for (int n = -20; n <= 20; ++n) {
    for (unsigned long k = 0; k <= 22; ++k) {
      EXPECT_EQ(answer(calculator, "binomial(" + std::to_string(n) + "," + std::to_string(k) + ")"),
                gmp(mpz_bin_ui, Integer(n), k).to_string());
    }
  }
}

// Each call gives its values or an Error. One that slipped past the budget would never return.
TEST(Calc, SurvivesEveryFunctionOnAwkwardArguments) {
  const std::vector<std::string> awkward = {
      "0", "1", "-1", "2", "-9", "97", "2^33", "2^64 - 1", "-(2^64)", "10^400 + 1", "2^64"};
  calc::Calculator calculator({.limits = {.max_bits = 1 << 16, .max_seconds = 0.002}});
  for (const calc::Function& function : calc::named_functions()) {
    std::size_t answered = 0;
    for (const std::string& a : awkward) {
      for (const std::string& b : awkward) {
        std::string line = std::string(function.name) + "(" + (function.takes_text() ? "'1'" : a);
        if (function.most_arguments >= 2) line += ", " + b;
        if (function.least_arguments >= 3) line += ", " + a + " + 2";
        if (function.least_arguments >= 4) line += ", " + b;
        const std::string text = answer(calculator, line + ")");
        EXPECT_EQ(text.find("memory"), std::string::npos) << line;
        if (text.find(':') == std::string::npos) ++answered;
        if (function.most_arguments == 1) break;
      }
    }
    EXPECT_GT(answered, 0U) << function.name;
  }
}

TEST(CalcCommand, TakesAnExpressionOrLines) {
  EXPECT_EQ(run("bigmul calc '-(1+2)'; bigmul calc -2^2; bigmul calc -- --2").out, "-3\n-4\n2\n");
  EXPECT_EQ(run("bigmul calc 'x = 2\nx^8' --base 16 -o f && cat f").out, "100\n");
  EXPECT_EQ(run("bigmul calc", "x = 6\r\n\r\n# note\r\nx * 7\r\nx").out, "42\n6\n");

  const Outcome stopped = run("bigmul calc", "1\n2 \u00d7 y\n3\n");
  EXPECT_EQ(stopped.out, "1\n");
  EXPECT_EQ(stopped.err,
            "bigmul: standard input, line 2, column 5: 'y' has no value\n  2 \u00d7 y\n      ^\n");
  EXPECT_EQ(stopped.status, 1);

  const Outcome long_line = run("bigmul calc", repeat("1+", 9000) + "?" + repeat("+1", 9000));
  expect_fails(long_line, "column 18001: '?'");
  EXPECT_LT(long_line.err.size(), 400U);
}

TEST(CalcCommand, JoinsLinesAtABackslash) {
  expect_prints(run("bigmul calc", "12\\\n34\\ \r\n  56 + \\\n1\n7\\\n mod 4\n1 # a\\\n2\n"),
                "123457\n3\n1\n2\n");
  expect_prints(run("bigmul calc '0xab\\\n\tcd'"), "43981\n");
  expect_fails(run("bigmul calc", "x = 1\n1\\\n  2 + y\\\n + 3"), "line 3, column 7: 'y' has no");
  expect_fails(run("bigmul calc", "12\\\n"), "line 1, column 3: the input is cut short");
}

TEST(CalcCommand, WarnsOfAWrappedNumber) {
  const std::string digits = repeat("1234567890", 6);
  for (const std::string& script : {"n = " + digits + "\n77", digits + "\n" + digits + " % 7",
                                    "2 * " + digits + "\n1234567890 + 1",
                                    "n = 0x" + repeat("ab", 30) + "\n77", std::string("5\n+ 3")}) {
    const Outcome outcome = run("bigmul calc", script);
    expect_holds(outcome.err,
                 "bigmul: warning: standard input, line 2, column 1: this line was read "
                 "by itself, but may continue line 1");
    EXPECT_EQ(outcome.status, 0);
  }
  for (const std::string& script :
       {"n = " + digits + "\n2^5 % n", "n = " + digits + "\n\n77", std::string("n = 123\n77"),
        digits + " * " + digits + "\n" + digits + " * 2", "n = " + digits + "\ne = 3"}) {
    EXPECT_EQ(run("bigmul calc", script).err, "") << script;
  }
}

TEST(CalcCommand, HelpsAndQuits) {
  expect_holds(run("bigmul calc help").out, "discrete_log(value, base, modulus)");
  for (const char* line : {"help modinv", "help(invert_mod)", "?inverse"}) {
    expect_holds(run("bigmul calc", line).out, "invert_mod(a, m)\n  The x with");
  }
  expect_fails(run("bigmul calc 'help nothing'"), "column 6: there is no function");
  expect_prints(run("bigmul calc", "1\nquit\n2"), "1\n");
  expect_prints(run("bigmul calc", "help = 1; quit = 2\nhelp\nquit\nhelp + quit"), "1\n2\n3\n");
}

// The product of two primes of over 500 bits, times 6.
constexpr const char* kEndlessSearch = "factor(6 * (2^521 - 1) * next_prime(3^383))";

TEST(CalcTerminal, AbandonsALineAtCtrlC) {
  const Shell shell;
  Typist typist(shell, "mkfifo pipe && exec bigmul calc --max-seconds 1M");
  typist.await("> ");
  typist.type("x = 6; x + 100\n");
  typist.await("106");
  typist.await("> ");
  typist.type("x = 7\\\n");
  typist.await(". ");
  typist.type("88");
  typist.await("88");
  typist.type("\x03");
  typist.await("> ");

  typist.type("x = 8; " + std::string(kEndlessSearch) + "\n");
  typist.await("% of the limit");
  typist.type("\x03");
  typist.await("interrupted; primes found: 2 3; composite, not split: ");
  typist.await("> ");

  // Nothing can stop the opening of a pipe that nobody writes. The warning shows that it is due.
  typist.type("x = gcd(1,000, @pipe)\n");
  typist.await("warning");
  typist.type("\x03");
  typist.await("interrupted");
  typist.await("> ");

  typist.type("x * ans\n");
  typist.await("636");
  typist.await("> ");
  typist.type("\x04");
  EXPECT_EQ(typist.status(), 0);
}

// The editor needs standard error to be the terminal too.
TEST(CalcTerminal, AbandonsALineWithNoEditor) {
  const Shell shell;
  Typist typist(shell, "trap : INT; bigmul calc 2>&1 | (trap '' INT; cat)");
  typist.await("> ");
  typist.type("x = 6; x + 100\n");
  typist.await("106\r\n> ");
  typist.type("x = 7");
  typist.await("x = 7");
  typist.type("\x03");
  typist.await("> ");
  typist.type("x * ans\n\x04");
  typist.await("636");
  EXPECT_EQ(typist.status(), 0);
}

TEST(CalcTerminal, ReportsASearchThatCtrlCEnds) {
  const Shell shell;
  Typist typist(shell,
                "exec bigmul calc -o f --max-seconds 1M '1\n" + std::string(kEndlessSearch) + "'");
  typist.await("% of the limit");
  typist.type("\x03");
  typist.await("interrupted; primes found: 2 3; composite");
  EXPECT_EQ(typist.status(), 130);
  expect_prints(shell.run("ls -A"), "");
}

TEST(CalcTerminal, EditsRecallsAndCompletes) {
  if (!program_edits_lines()) GTEST_SKIP() << "built without libedit";
  const Shell shell;
  Typist typist(shell, "exec bigmul calc");
  const auto expect_shown = [&](const char* keys, const std::string& answer) {
    typist.await("> ");
    typist.type(keys);
    typist.await("\n" + answer + "\r\n");
  };
  expect_shown(
      "23x\x7f\x1b[D0\x01"
      "1\r",
      "1203");  // rub out, left, start of the line
  expect_shown("\x1b[A + 1\r", "1204");
  expect_shown("fibon\t(20)\r", "6765");
  expect_shown("velocity = 2¹⁰; 7\r", "7");
  expect_shown("vel\t\t+\t1\r", "1025");
  expect_shown("random_b\t", "random_below  random_between  random_bits");
  expect_shown("i\t(0)\r", "0");
  typist.type("quit\r");
  EXPECT_EQ(typist.status(), 0);
}

TEST(CalcCommand, CarriesOnAtATerminal) {
  if (!has_terminal()) GTEST_SKIP() << "script has no terminal";
  const std::string shown = run("script -qec 'bigmul calc' /dev/null", "1/0\n6*7\n\x04").out;
  expect_holds(shown, "column 2: division by zero");
  expect_holds(shown, "42");
}

TEST(CalcCommand, ReadsFiles) {
  const Shell shell;
  shell.write("a-1.txt", "-1,000\n");
  shell.write("b (2)", "0x10");
  shell.write("bad", "1.5");
  shell.write("long", repeat("0", 10'000));
  EXPECT_EQ(shell.run(R"sh(bigmul calc 'abs(@./a-1.txt)*@"b (2)"')sh").out, "16000\n");
  for (const auto& [arguments, message] :
       std::vector<Case>{{"1+@none", "column 3: cannot read 'none'"},
                         {"1+@bad", "column 3: operand, bad, line 1, column 2: '.'"},
                         {"@long --max-bits 1k", "column 1: 'long' is longer than the limit"}}) {
    expect_fails(shell.run("bigmul calc " + arguments), message);
  }
}

TEST(CalcCommand, TakesLimitsAndASeed) {
  expect_fails(run("bigmul calc 2^100 --max-bits 100"), "the limit is 100;");
  expect_prints(run("bigmul calc 2^100 --max-bits 101"), "1267650600228229401496703205376\n");
  expect_fails(run("bigmul calc 1 --max-bits 1e15"), "--max-bits takes a number", 2);
  expect_fails(run("bigmul calc 'next_prime(2^9000)' --max-seconds 1"), "limit is 1;");
  const std::string draw = "bigmul calc 'random_prime(128)'";
  const std::string seeded = run(draw + " --seed 5").out;
  expect_prints(run(draw + " --seed 5"), seeded);
  EXPECT_NE(run(draw + " --seed 6").out, seeded);
  EXPECT_NE(run(draw).out, run(draw).out);
}

}  // namespace
}  // namespace bigmul::test
