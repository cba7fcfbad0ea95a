// The calculator as a function, and `bigmul calc` from outside.
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "cli/commands/calc/calculator.hpp"
#include "cli/commands/calc/functions.hpp"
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
      {"abs(-5)", "5"}, {"binomial(10, 3)", "120"}, {"bit_length(255)", "8"},
      {"chinese_remainder(2, 3, 3, 5, 2, 7)", "23 105"}, {"divide_exact(-42, 6)", "-7"},
      {"divmod(-7, 2)", "-3 -1"}, {"extended_gcd(240, 46)", "2 -9 47"}, {"factorial(6)", "720"},
      {"fibonacci(90)", "2880067194370816120"}, {"floor_divmod(-7, 2)", "-4 1"},
      {"gcd(-12, 18, 8)", "2"}, {"invert_mod(17, 3120)", "2753"}, {"iroot(-1001, 3)", "-10"},
      {"is_negative(-2)", "1"}, {"is_odd(-2)", "0"}, {"is_probable_prime(2047)", "0"},
      {"is_zero(0)", "1"}, {"isqrt(99)", "9"}, {"isqrt_rem(99)", "9 18"},
      {"jacobi(1001, 9907)", "-1"}, {"lcm(4, -6, 10)", "60"}, {"miller_rabin(2047, 2)", "1"},
      {"mod(-7, 5)", "3"}, {"multiply(6, -7)", "-42"}, {"next_prime(10^12)", "1000000000039"},
      {"pi_digits(4)", "31415"}, {"popcount(11)", "3"}, {"pow(3, 4)", "81"},
      {"pow_mod(3, 2^521 - 2, 2^521 - 1)", "1"}, {"product(2, -3, 7)", "-42"},
      {"random_below(1)", "0"}, {"random_between(-4, -4)", "-4"}, {"random_bits(9) / 512", "0"},
      {"random_prime(2) / 2", "1"}, {"set_bit(set_bit(1, 3), 0, 0)", "8"}, {"sign(-9)", "-1"},
      {"sqrt_mod(10, 13)", "6"}, {"square(-12)", "144"}, {"test_bit(5, 2)", "1"},
      {"trailing_zeros(40)", "3"}};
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
                 {"1 + 2.5", "5: '.' may be a decimal point"}, {"2**3", "1: a power is written"},
                 {"5!!", "1: '!!' may mean"}, {"\xff", "0: byte 0xFF"}, {"x, + = 1", "3: expected"},
                 {"1 + sqrt(4)", "4: there is no function 'sqrt'; try isqrt or"},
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
        std::string line = std::string(function.name) + "(" + a;
        if (function.most_arguments >= 2) line += ", " + b;
        if (function.least_arguments >= 3) line += ", " + a + " + 2";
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
