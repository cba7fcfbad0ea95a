// Numbers as people save them: what must read the same, and what must be refused.
#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <vector>

#include "cli/text/input.hpp"
#include "cli/text/numeral.hpp"

namespace bigmul::test {
namespace {

using namespace std::string_literals;

// Decodes a byte at a time, as the slowest pipe would deliver it, and checks that against decoding
// at once.
std::string decode(std::string_view bytes) {
  std::string whole;
  cli::TextDecoder at_once;
  if (!bytes.empty()) at_once.decode(bytes, whole);
  at_once.decode("", whole);

  std::string pieced;
  cli::TextDecoder piecewise;
  for (std::size_t i = 0; i <= bytes.size(); ++i) piecewise.decode(bytes.substr(i, 1), pieced);
  EXPECT_EQ(pieced, whole);
  return whole;
}

// "-ff/16" for a number, or "<offset>: <cause>" for a refusal.
std::string scan(std::string_view bytes, std::optional<int> base = std::nullopt) {
  try {
    const std::string text = decode(bytes);
    const cli::Numeral numeral = cli::scan_numeral(text, base);
    return (numeral.negative ? "-" : "") + std::string(numeral.digits) + "/" +
           std::to_string(numeral.base);
  } catch (const cli::NumeralError& error) {
    return std::to_string(error.offset()) + ": " + error.what();
  }
}

std::string encode(std::u32string_view text, std::size_t unit_bytes, bool big_endian) {
  std::string bytes;
  for (const char32_t code : text) {
    for (std::size_t i = 0; i < unit_bytes; ++i) {
      bytes += static_cast<char>(code >> 8 * (big_endian ? unit_bytes - 1 - i : i));
    }
  }
  return bytes;
}

std::string digits(std::size_t count) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += static_cast<char>('0' + (i * i + i / 7 + 1) % 10);
  return text;
}

std::string wrap(const std::string& text, std::size_t width, const std::string& line_end = "\n") {
  std::string lines = text.substr(0, width);
  for (std::size_t i = width; i < text.size(); i += width)
    lines += line_end + text.substr(i, width);
  return lines + "\n";
}

std::string group(std::string text, const std::string& separator) {
  for (std::size_t i = text.size(); i > 3;) text.insert(i -= 3, separator);
  return text;
}

TEST(NumberFile, ReadsEveryEncoding) {
  EXPECT_EQ(scan("\xef\xbb\xbf-1234\r\n"), "-1234/10");
  for (const std::size_t unit_bytes : {2U, 4U}) {
    for (const bool big_endian : {false, true}) {
      EXPECT_EQ(scan(encode(U"\ufeff\u22121\u202f234\r\n", unit_bytes, big_endian)), "-1234/10");
      EXPECT_EQ(scan(encode(U"-1\u00a0234\r\n", unit_bytes, big_endian)), "-1234/10");
      EXPECT_EQ(scan(encode(U"7", unit_bytes, big_endian)), "7/10");
    }
  }
  EXPECT_EQ(decode("1\r\n2\r3\n\r\n4"), "1\n2\n3\n\n4");
}

TEST(NumberFile, IgnoresPaddingAndGrouping) {
  for (const char* text : {"1234567", "\n\n  1234567\t \r\n\r\n", "+1234567\x1a",
                           "\u00a0\u202d1234567\u202c", "1234\\\n567\n", "1,234,\\\r\n567"}) {
    EXPECT_EQ(scan(text), "1234567/10") << text;
  }
  for (const char* separator : {",", " ", "\u00a0", "\u2009", "\u202f", "_", "'", "\u2019"}) {
    for (const std::size_t count : {4U, 5U, 6U, 100U}) {
      EXPECT_EQ(scan("\u2212" + group(digits(count), separator)), "-" + digits(count) + "/10");
    }
  }
}

TEST(NumberFile, FindsTheBase) {
  EXPECT_EQ(scan("010"), "010/10");
  EXPECT_EQ(scan("-0XfF"), "-fF/16");
  EXPECT_EQ(scan("0o17"), "17/8");
  EXPECT_EQ(scan("0b11"), "11/2");
  EXPECT_EQ(scan("0xff", 16), "ff/16");
  EXPECT_EQ(scan("0b11", 16), "0b11/16");
  EXPECT_EQ(scan("0xZ", 36), "0xZ/36");
  EXPECT_EQ(scan("    00:c3:4A:\n    0b:10\n"), "00c34A0b10/16");
  EXPECT_EQ(scan("0b:10"), "0b10/16");
  EXPECT_EQ(scan("12:34", 16), "1234/16");
}

TEST(NumberFile, JoinsWrappedLines) {
  const std::string number = digits(1000);
  for (const std::size_t width : {33U, 50U, 64U, 68U, 80U, 100U}) {
    EXPECT_EQ(scan(wrap(number, width)), number + "/10") << width;
    EXPECT_EQ(scan(wrap(number, width, "  \r\n\r\n  ")), number + "/10") << width;
    EXPECT_EQ(scan(wrap("-0x" + number, width)), "-" + number + "/16") << width;
    EXPECT_EQ(scan("-0x" + wrap(number, width)), "-" + number + "/16") << width;
    EXPECT_EQ(scan(wrap(group(number, ","), width)), number + "/10") << width;
  }
  EXPECT_EQ(scan(wrap(digits(100), 80)), digits(100) + "/10");
  EXPECT_EQ(scan(wrap(group(digits(999), " "), 80)), digits(999) + "/10");
  EXPECT_EQ(scan(wrap(number, 7, "\\\n")), number + "/10");
}

TEST(NumberFile, JoinsLinesThatBreakAtTheSpacesBetweenGroups) {
  for (const std::size_t count : {1000U, 1001U, 1002U}) {
    const std::string grouped = "-" + group(digits(count), " ");
    for (const std::size_t width : {72U, 75U, 79U, 80U}) {
      std::string filled = grouped;  // as an editor fills a paragraph
      for (std::size_t start = 0; start + width < filled.size(); ++start) {
        start = filled.rfind(' ', start + width);
        filled[start] = '\n';
      }
      EXPECT_EQ(scan(filled), "-" + digits(count) + "/10") << width;
      EXPECT_EQ(scan(wrap(grouped, width)), "-" + digits(count) + "/10") << width;
    }
  }
}

TEST(NumberFile, RefusesWhatIsAmbiguousOrWrong) {
  struct Case {
    std::string text;
    std::string refusal;
    std::optional<int> base = std::nullopt;
  };
  const std::string second_number = ": this line may be a second number";
  const std::vector<Case> cases = {
      {"", "0: there is no number"},
      {" \n\t\n", "0: there is no number"},
      {"-", "1: digits must follow the sign"},
      {"0x", "2: digits must follow the sign or prefix"},
      {"--1", "1: '-' is not a digit"},
      {"- 1", "1: ' ' is not a digit"},
      {"1.5", "1: '.' may be a decimal point"},
      {"1.234.567", "1: '.' may be a decimal point"},
      {"1,23", "2: digits may be grouped only in threes, and this group has 2"},
      {"1234,567", "0: digits may be grouped only in threes, and this group has 4"},
      {"12 34", "3: digits may be grouped only in threes, and this group has 2"},
      {"0,125", "0: the comma after 0 may be a decimal comma"},
      {"1,234 567", "5: ' ' differs from the separator"},
      {"1,234,", "6: digits must follow a separator"},
      {"123  456", "4: digits must follow a separator"},
      {"123\t456", "3: a tab may separate two numbers"},
      {"1e6", "1: 'e' is not a digit in base 10"},
      {"0xff", "1: 'x' is not a digit in base 10", 10},
      {"102", "2: '2' is not a digit in base 2", 2},
      {"1\u00e9", "1: U+00E9 is not a digit"},
      {"12\0"s + "3", "2: U+0000 is not a digit"},
      {"1\xa0"s + "234", "1: byte 0xA0 is not UTF-8"},
      {"\xff\xfe"s + "1\0"s + "2", "1: U+FFFD is not a digit"},
      {"12:34", "0: this may be a time of day"},
      {"ab:c:de", "3: colon-separated bytes have two digits"},
      {"12:34", "2: colons separate hexadecimal bytes", 10},
      {"ab:cd:\n", "5: the number is cut short"},
      {"123\\\n", "3: the number is cut short"},
      {"123\n456\n", "4" + second_number},
      {"123\n456\n78\n", "4" + second_number},
      {"12\\\n34\n56\\\n78\n", "7" + second_number},
      {wrap(digits(128), 64), "65" + second_number},
      {digits(78) + "\n" + digits(77), "79" + second_number},
      {digits(256) + "\n10001", "257" + second_number},
      {wrap(digits(3 * 309), 309), "310" + second_number},
      {wrap(digits(200), 80) + wrap(digits(200), 80), "81" + second_number},
      {digits(80) + "\n" + digits(79) + "\n" + digits(20), "81" + second_number},
      {group(digits(60), " ") + "\n" + group(digits(57), " ") + "\n123", "80" + second_number},
      {group(digits(60), " ") + "\n" + group(digits(59), " ") + "\n123", "80: digits may be"},
      {digits(80) + "\n-" + digits(20), "81: '-' is not a digit"},
  };
  for (const Case& c : cases) {
    EXPECT_EQ(scan(c.text, c.base).substr(0, c.refusal.size()), c.refusal) << c.text;
  }
}

}  // namespace
}  // namespace bigmul::test
