// Integers as text: radix conversion, syntax, streams, literals and std::format.
#include <gtest/gtest.h>

#include <bigmul/bigmul.hpp>
#include <bit>
#include <cstring>
#include <iomanip>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "natural/radix.hpp"
#include "natural/thresholds.hpp"
#include "support/integers.hpp"

namespace bigmul::test {
namespace {

std::string gmp_text(const Integer& value, int base) {
  const Mpz twin(value);
  std::string text(mpz_sizeinbase(twin, base) + 2, '\0');
  text.resize(std::strlen(mpz_get_str(text.data(), base, twin)));
  return text;
}

void check_both_ways(const Integer& value, int base) {
  const std::string text = gmp_text(value, base);
  ASSERT_EQ(value.to_string(base), text) << "base " << base;
  ASSERT_EQ(Integer::parse(text, base), value) << "base " << base;
}

TEST(Radix, EveryBaseAroundEveryThreshold) {
  Random random(1);
  const detail::Thresholds& from = detail::thresholds();
  std::vector<std::size_t> sizes = {
      0, 1, 2, 3, 4, 5, 6, 250, from.scaled_output - 1, from.scaled_output};
  for (const std::size_t size : {from.output_leaf, from.tree_input}) {
    sizes.insert(sizes.end(), {size - 2, size - 1, size, size + 1});
  }
  for (int base = 2; base <= 36; ++base) {
    for (const std::size_t size : sizes) {
      ASSERT_NO_FATAL_FAILURE(check_both_ways(random_integer(random, size), base));
      ASSERT_NO_FATAL_FAILURE(check_both_ways(1 - (Integer(1) << 64 * size), base));
    }
  }
}

TEST(Radix, PowersOfTheBaseAndTheirNeighbours) {
  for (const int base : {10, 3, 24}) {
    for (std::uint64_t count = 0; count < 20000; count += 1 + count / 12) {
      const Integer power = gmp(mpz_pow_ui, Integer(base), count);
      for (const int offset : {-1, 0, 1}) {
        ASSERT_NO_FATAL_FAILURE(check_both_ways(power + offset, base));
      }
    }
  }
}

// Runs this long cover whole nodes, and short ones start and end at split points.
std::string runs_of_digits(Random& random, std::size_t count) {
  std::string text = "1";
  const std::size_t longest = 1 + random() % count;
  while (text.size() < count) {
    text.append(random() % longest, random() % 2 == 0 ? '0' : '9');
    if (random() % 2 == 0) text += static_cast<char>('0' + random() % 10);
  }
  text.resize(count);
  return text;
}

void check_decimal_text(const std::string& text) {
  const Integer value = gmp(mpz_set_str, text.c_str(), 10);
  ASSERT_EQ(Integer::parse(text), value);
  ASSERT_EQ(value.to_string(), text);
}

TEST(Radix, RunsOfNinesAndZeros) {
  Random random(2);
  for (int i = 0; i < 200; ++i) {
    ASSERT_NO_FATAL_FAILURE(
        check_decimal_text(runs_of_digits(random, 1 + random() % (i % 4 == 0 ? 20000 : 4000))));
  }
  // A change of run at each place near the middle, where the root of either tree splits.
  for (const std::size_t half : {std::size_t{450}, std::size_t{5000}}) {
    for (std::size_t head = half - 40; head < half + 3; ++head) {
      const std::size_t tail = 2 * half - head;
      ASSERT_NO_FATAL_FAILURE(check_decimal_text(std::string(head, '9') + std::string(tail, '0')));
      ASSERT_NO_FATAL_FAILURE(
          check_decimal_text('1' + std::string(head, '0') + std::string(tail, '9')));
    }
  }
}

TEST(Radix, LargeOnAnyNumberOfThreads) {
  Random random(3);
  for (const unsigned threads : {0U, 1U}) {
    set_threads(threads);
    EXPECT_NO_FATAL_FAILURE(check_both_ways(random_integer(random, 12000), 10));
    EXPECT_NO_FATAL_FAILURE(check_decimal_text(runs_of_digits(random, 150000)));
  }
}

// The fraction is exact / B^size.
void check_fraction(const Integer& exact, std::size_t size, std::size_t count) {
  LimbVector fraction(exact.limbs().begin(), exact.limbs().end());
  fraction.resize(size);
  std::string digits(count, '?');
  const Limb tail = detail::fraction_to_digits(digits, fraction);

  const Integer scale = pow(10, count);
  const Integer error = (Integer::parse(digits) << 64) + tail - (exact * scale >> 64 * (size - 1));
  const Integer shifted = floor_divmod(error + detail::kFractionError, scale << 64).remainder;
  ASSERT_TRUE(shifted < 2 * detail::kFractionError) << count;
}

TEST(Radix, FractionKeepsItsBound) {
  Random random(4);
  for (int i = 0; i < 100; ++i) {
    const std::size_t count = 1 + random() % (i % 2 == 0 ? 9000 : 50);
    const std::size_t size = detail::fraction_limbs(count, 10) + random() % 3;
    ASSERT_NO_FATAL_FAILURE(check_fraction(random_positive(random, size), size, count));
  }
}

// Rounding may turn ...999 into ...000, or back, in any node along the run. The digits before the
// run must then follow.
TEST(Radix, FractionThatEndsInALongRun) {
  Random random(5);
  for (int i = 0; i < 80; ++i) {
    const std::size_t count = 1 + random() % 30000;
    const std::size_t head = 1 + random() % (1 + count / 2);
    const std::size_t size = detail::fraction_limbs(count, 10);
    const Integer below =
        (Integer::parse(runs_of_digits(random, head)) << 64 * size) / pow(10, head);
    ASSERT_NO_FATAL_FAILURE(check_fraction(below + i % 2, size, count));
  }
}

TEST(Parse, SignsPrefixesAndLeadingZeros) {
  EXPECT_EQ(Integer::parse("+12"), 12);
  EXPECT_EQ(Integer::parse("-0").sign(), 0);
  EXPECT_EQ(Integer::parse("010", 0), 10);
  EXPECT_EQ(Integer::parse("-0xfF", 0), -255);
  EXPECT_EQ(Integer::parse("+0O17", 0), 15);
  EXPECT_EQ(Integer::parse("0b101", 0), 5);
  EXPECT_EQ(Integer::parse("0b101", 16), 0xb101);
  EXPECT_EQ(Integer::parse("Zz", 36), 1295);
  EXPECT_EQ(Integer::parse(std::string(5000, '0')), 0);
  EXPECT_EQ(Integer::parse('-' + std::string(5000, '0') + '7'), -7);
}

std::string parse_error(std::string_view text, int base = 10) {
  try {
    return "accepted as " + Integer::parse(text, base).to_string();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
}

TEST(Parse, ErrorsNameThePlace) {
  EXPECT_EQ(parse_error(""), "expected a base-10 digit at offset 0, found the end of the text");
  EXPECT_EQ(parse_error("-"), "expected a base-10 digit at offset 1, found the end of the text");
  EXPECT_EQ(parse_error("-0x", 0),
            "expected a base-16 digit at offset 3, found the end of the text");
  EXPECT_EQ(parse_error("0x-1", 0), "expected a base-16 digit at offset 2, found '-'");
  EXPECT_EQ(parse_error("0x1", 16), "expected a base-16 digit at offset 1, found 'x'");
  EXPECT_EQ(parse_error("+-1"), "expected a base-10 digit at offset 1, found '-'");
  EXPECT_EQ(parse_error(" 1"), "expected a base-10 digit at offset 0, found ' '");
  EXPECT_EQ(parse_error("12\n"), "expected a base-10 digit at offset 2, found byte 0x0a");
  EXPECT_EQ(parse_error(std::string(999, '1') + "2a", 2),
            "expected a base-2 digit at offset 999, found '2'");
  EXPECT_EQ(parse_error("1", 37), "base 37 is not between 2 and 36");
  EXPECT_EQ(parse_error("1", 1), "base 1 is not between 2 and 36");
  EXPECT_THROW(static_cast<void>(Integer(1).to_string(0)), std::invalid_argument);
}

TEST(Parse, AcceptsExactlyTheDigitsOfTheBase) {
  for (int base = 2; base <= 36; ++base) {
    int accepted = 0;
    for (int byte = 0; byte < 256; ++byte) {
      const std::string text =
          std::string(40, '1') + static_cast<char>(byte) + std::string(40, '1');
      accepted += parse_error(text, base).starts_with("accepted") ? 1 : 0;
    }
    EXPECT_EQ(accepted, base <= 10 ? base : 2 * base - 10);
  }
}

TEST(Literal, EveryForm) {
  EXPECT_EQ(0_big, 0);
  EXPECT_EQ(1'000'000'000'000'000'000'000'000_big, pow(10, 24));
  EXPECT_EQ(-0x1'0000'0000'0000'000E_big, -pow(2, 64) - 14);
  EXPECT_EQ(0b101_big, 5);
  static_assert(!detail::is_integer_literal("017") && !detail::is_integer_literal("1e5") &&
                !detail::is_integer_literal("0x1p3") && !detail::is_integer_literal("0.5"));
}

using Ios = std::ios_base;

template <class T>
std::string printed(const T& value, Ios::fmtflags flags) {
  std::ostringstream stream;
  stream.flags(flags);
  stream << std::setfill('*') << std::setw(12) << value << value;
  return stream.str();
}

TEST(Streams, WriteAsABuiltInDoes) {
  for (const Ios::fmtflags base : {Ios::dec, Ios::hex, Ios::oct}) {
    for (const Ios::fmtflags side : {Ios::left, Ios::right, Ios::internal}) {
      for (const Ios::fmtflags style :
           {Ios::fmtflags{}, Ios::showbase, Ios::showbase | Ios::uppercase}) {
        for (const long value : {0L, 0xabcL, 0x123456789abcdefL}) {
          EXPECT_EQ(printed(Integer(value), base | side | style),
                    printed(value, base | side | style));
        }
      }
      for (const long value : {-42L, 0L, 42L}) {
        EXPECT_EQ(printed(Integer(value), side | Ios::showpos),
                  printed(value, side | Ios::showpos));
      }
    }
  }
  EXPECT_EQ(printed(Integer(-255), Ios::hex | Ios::showbase | Ios::internal), "-0x*******ff-0xff");
}

template <class T>
std::string scanned(const char* text, Ios::fmtflags base) {
  std::istringstream stream(text);
  stream.flags(base | Ios::skipws);
  T value = 0;
  if (!(stream >> value)) return stream.eof() ? "failed at the end" : "failed";
  return printed(value, Ios::dec) +
         (stream.eof() ? " at the end" : " before " + std::to_string(stream.peek()));
}

TEST(Streams, ReadAsABuiltInDoes) {
  for (const Ios::fmtflags base : {Ios::dec, Ios::hex, Ios::oct, Ios::fmtflags{}}) {
    for (const char* text : {"12", " \n-12 3", "+7,", "0", "017", "", "-", "zz", "- 1", "-0"}) {
      EXPECT_EQ(scanned<Integer>(text, base), scanned<long>(text, base)) << text;
    }
  }
  for (const Ios::fmtflags base : {Ios::hex, Ios::fmtflags{}}) {
    for (const char* text : {"0x1F", "-0Xffg", "0x"}) {
      EXPECT_EQ(scanned<Integer>(text, base), scanned<long>(text, base)) << text;
    }
  }
  Integer value;
  std::istringstream stream("-100000000000000000000000000 x");
  EXPECT_TRUE(stream >> value);
  EXPECT_FALSE(stream >> value);
  EXPECT_EQ(value, -pow(10, 26));
}

#ifdef __cpp_lib_format
TEST(Format, WritesAsABuiltInDoes) {
  for (const char* spec :
       {"{}", "{:d}", "{:#x}", "{:#X}", "{:+#b}", "{:#B}", "{: #o}", "{:-12}", "{:#012x}",
        "{:*<12}", "{:é^13}", "{:>012}", "{:>>+12}", "{:{}}", "{0:0{1}}"}) {
    for (long value : {0L, 255L, -255L, 0x123456789abcdefL}) {
      Integer big = value;
      int width = 9;
      EXPECT_EQ(std::vformat(spec, std::make_format_args(big, width)),
                std::vformat(spec, std::make_format_args(value, width)))
          << spec;
    }
  }
  EXPECT_EQ(std::format("{:#x}", pow(2, 68)), "0x100000000000000000");
  Integer one = 1;
  int negative = -1;
  for (const char* spec :
       {"{:f}", "{:.2}", "{:L}", "{:{}}", "{0:{0}}", "{:xx}", "{:99999999999999999999}"}) {
    EXPECT_THROW(static_cast<void>(std::vformat(spec, std::make_format_args(one, negative))),
                 std::format_error)
        << spec;
  }
}
#endif

}  // namespace
}  // namespace bigmul::test
