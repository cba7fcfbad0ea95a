// The syntax of parsed text and of literals.
#include <gtest/gtest.h>

#include <bigmul/bigmul.hpp>
#include <stdexcept>
#include <string>

namespace bigmul::test {
namespace {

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

}  // namespace
}  // namespace bigmul::test
