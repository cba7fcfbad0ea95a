// Numbers as people save them: what must read the same, and what must be refused.
#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <vector>

#include "cli/expectations.hpp"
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

// "-ff/16" for a number, then "?<offset>" if it is doubtful; or "<offset>: <cause>" for a refusal.
std::string scan(std::string_view bytes, std::optional<int> base = std::nullopt) {
  try {
    const std::string text = decode(bytes);
    const cli::Numeral numeral = cli::scan_numeral(text, base);
    return (numeral.negative ? "-" : "") + std::string(numeral.digits) + "/" +
           std::to_string(numeral.base) +
           (numeral.doubt.cause != nullptr ? "?" + std::to_string(numeral.doubt.offset) : "");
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

std::string group(std::string text, const std::string& separator, std::size_t size = 3) {
  for (std::size_t i = text.size(); i > size;) text.insert(i -= size, separator);
  return text;
}

// Groups counted off from the left, so many to a row.
std::string table(const std::string& text, std::size_t size, std::size_t columns) {
  std::string rows;
  for (std::size_t i = 0; i < text.size(); i += size) {
    rows += (i == 0 ? "   " : i / size % columns == 0 ? "\n   " : " ") + text.substr(i, size);
  }
  return rows + "\n";
}

std::string power_digits(std::size_t count, int base) {
  return pow(Integer(7), 2 * count).to_string(base).substr(0, count);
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
  for (const std::size_t width : {32U, 33U, 50U, 64U, 68U, 80U, 100U}) {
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

TEST(NumberFile, ReadsGroupsOfAnyOneSize) {
  for (const int base : {10, 16}) {
    for (const std::size_t size : {2U, 3U, 4U, 5U, 8U, 10U, 16U, 50U}) {
      for (const std::size_t count : {400U, 401U, 480U}) {
        const std::string number = power_digits(count, base);
        const std::string expected = number + "/" + std::to_string(base);
        EXPECT_EQ(scan(group(number, " ", size), base), expected) << size;
        if (size <= 16) {
          EXPECT_EQ(scan(wrap(group(number, " ", size), 72), base), expected) << size;
        }
        for (const std::size_t columns : {6U, 10U, 16U, 1000U}) {
          // Rows of threes, if narrow or all alike, may be a list of numbers that are each grouped.
          if (size == 3 && (columns == 6 || count % (3 * columns) == 0)) continue;
          EXPECT_EQ(scan(table(number, size, columns), base), expected) << size << " " << columns;
        }
      }
    }
  }
  EXPECT_EQ(scan("14159 26535  89793 23846  26433 83279"), "141592653589793238462643383279/10");
  EXPECT_EQ(scan("12,34,56,789"), "123456789/10");
  EXPECT_EQ(scan("-1,00,000"), "-100000/10");
  EXPECT_EQ(scan("0x_dead_beef"), "deadbeef/16");
  EXPECT_EQ(scan("0xDEAD BEEF"), "DEADBEEF/16");
  EXPECT_EQ(scan("0b1'1010'0101"), "110100101/2");
  EXPECT_EQ(scan("1_0000"), "10000/10");
}

TEST(NumberFile, ReadsSpacedBytes) {
  EXPECT_EQ(scan("0b ad f0 0d"), "0badf00d/16");
  EXPECT_EQ(scan("10 20 30", 16), "102030/16");
  EXPECT_EQ(scan("0xde, 0xad,\n0xbe, 0xef,\n"), "deadbeef/16");
  EXPECT_EQ(scan(R"("\x00\xc3\x4a\x10")"), "00c34a10/16");
  EXPECT_EQ(scan(table(power_digits(64, 16), 2, 16)), power_digits(64, 16) + "/16");
}

TEST(NumberFile, SkipsALabelAndTheMarksOfSourceCode) {
  for (const char* text : {"n = 8191",
                           "n=8191",
                           "e: 8191",
                           "e:8191",
                           "de: 8191",
                           "RSA-4 =\n 8191",
                           "%1 = 8191",
                           "Out[3]: 8191",
                           "2^13 - 1 = 8,191.",
                           "2\u00b9\u00b3\u22121 = 8191",
                           "\u03c6(n) := 8191;",
                           "8191n",
                           "8191L",
                           "8191ULL",
                           "const n = 8_191n;",
                           "\"n\": \"8191\",",
                           "mpz(8191)",
                           "BigInteger n = new BigInteger(\"8191\");",
                           "Exponent: 8191 (0x1fff)",
                           "Key: (13 bit)\nprime:\n  8191\n"}) {
    EXPECT_EQ(scan(text), "8191/10") << text;
  }
  for (const char* text : {"Modulus=1fff", "P:   \n    1f:ff", "'0x1fffL'", "n (hex): 1fff"}) {
    EXPECT_EQ(scan(text), "1fff/16") << text;
    EXPECT_EQ(scan(text, 16), "1fff/16") << text;
  }
  EXPECT_EQ(scan("Exponent: 8191 (0x1fff)", 16), "1fff/16");
  EXPECT_EQ(scan("Modulus=0B11"), "0B11/16");
  EXPECT_EQ(scan("12n", 24), "12n/24");
  EXPECT_EQ(scan("ab: \\\ncd"), "abcd/16");

  const std::string number = digits(300);
  for (const std::string& text :
       {wrap("n = " + number + "n", 64), "n = " + wrap(number, 64),
        "n = " + number.substr(0, 61) + "\n" + wrap(number.substr(61), 66),
        "n = " + wrap(number, 75, "\n    ")}) {
    EXPECT_EQ(scan(text), number + "/10") << text;
  }
  EXPECT_EQ(scan("N = " + wrap(digits(100), 50, "\n    ")), digits(100) + "/10");
}

TEST(NumberFile, DoubtsWhatMayBeSeveralNumbers) {
  const std::string n = power_digits(100, 10);
  EXPECT_EQ(scan(n + "\n65537\n"), n + "65537/10?101");
  EXPECT_EQ(scan(n + "\n" + digits(99)), n + digits(99) + "/10?101");
  EXPECT_EQ(scan(wrap(digits(154), 77) + "3"), digits(154) + "3/10?156");
  EXPECT_EQ(scan("9973 1009 7919"), "997310097919/10?5");
  EXPECT_EQ(scan("01 00 00 00 00 00 00 00"), "0100000000000000/10?0");
  const Outcome outcome = run("bigmul mul - 1", n + "\n65537\n");
  EXPECT_EQ(outcome.out, n + "65537\n");
  expect_holds(outcome.err, "warning: first operand, standard input, line 2, column 1: this line");
  EXPECT_EQ(outcome.status, 0);
}

TEST(NumberFile, PicksOneOfSeveralByItsLabel) {
  const Shell shell;
  shell.write("key",
              "Public-Key: (32 bit)\nModulus:\n    00:c3:4a:\n    0b:11\nExponent: 17 (0x11)\n"
              "-----BEGIN PUBLIC KEY-----\nMAo=\n-----END PUBLIC KEY-----\n");
  expect_fails(shell.run("bigmul mul @key 1"),
               "two numbers, 'Modulus' and 'Exponent'; to pick one, write @key:Modulus\n");
  expect_prints(shell.run("bigmul mul @key:Modulus 1 --base 16"), "c34a0b11\n");
  expect_prints(shell.run("bigmul calc '@key:exponent + 1'"), "18\n");
  expect_fails(shell.run("bigmul mul @key:n 1"), "no number has the label 'n'");
  expect_fails(shell.run("bigmul mul @absent:n 1"), "cannot read 'absent'");
  shell.write("key:n", "5");
  expect_prints(shell.run("bigmul mul @key:n 1"), "5\n");
  shell.write("twice", "n = 1\nN = 2\ne = 3\ne = 4");
  expect_prints(shell.run("bigmul mul @twice:N 1"), "2\n");
  expect_fails(shell.run("bigmul mul @twice:e 1"), "several numbers have this label");
}

TEST(NumberFile, AdvisesHexadecimalOnlyWhereItCouldBe) {
  expect_holds(scan("12ab 34cd 56ef"), "0x");
  for (const char* text : {"5e+21", "5e21", "1E-3", "12ag", "1a.5"}) {
    EXPECT_EQ(scan(text).find("16"), std::string::npos) << scan(text);
  }
}

TEST(NumberFile, RefusesWhatIsAmbiguousOrWrong) {
  struct Case {
    std::string text;
    std::string refusal;
    std::optional<int> base = std::nullopt;
  };
  const std::string second_number = ": this line may be a second number";
  const std::string list = ": these may be separate numbers";
  const std::vector<Case> cases = {
      {"", "0: there is no number"},
      {" \n\t\n", "0: there is no number"},
      {"-", "1: digits must follow the sign"},
      {"0x", "2: digits must follow the sign or prefix"},
      {"--1", "1: '-' is not a digit"},
      {"- 1", "1: ' ' is not a digit"},
      {"1.5", "1: '.' may be a decimal point"},
      {"1.234.567", "1: '.' may be a decimal point"},
      {"1,23", "2: this group has 2 digits, but commas"},
      {"1234,567", "0: this group has 4 digits, but commas"},
      {"12,34,56", "3: this group has 2 digits, but commas"},
      {"1234,5678,9012,3456", "0: this group has 4 digits, but commas"},
      {"12 34", "3" + list},
      {"12 34", "3" + list, 16},
      {"12 34 56", "3" + list},
      {"5'10", "2" + list},
      {"7 11 13 17 19 23 29", "2" + list},
      {"1000000007 1000000009 1000000021", "11" + list},
      {digits(40) + " " + digits(40) + " 65537", "41" + list},
      {"12345 67890 1234 56789", "12: this group has 4 digits, but groups"},
      {"123 45678 90123 45678 901", "22: this group has 3 digits, but groups"},
      {"n =", "3: there is no number"},
      {"12 = 34", "3: '=' is not a digit"},
      {"12 n = 34", "3: 'n' is not a digit"},
      {"n <= 34", "0: 'n' is not a digit"},
      {"p = 5, q = 7", "6: ' ' differs"},
      {"p = 5\nq = 7", "6: this holds two numbers, 'p' and 'q'"},
      {"p = 5x\nq = 7", "7: this holds other entries beside the number 'q'"},
      {"n = " + digits(309) + "\n65537", "314" + second_number},
      {"a:bc:de:f0", "0: 'a' is not a digit"},
      {"e: 17 (0x10)", "7: this differs"},
      {"Modulus=3233", "8: this looks decimal"},
      {"n = 1.5.", "5: '.' may be a decimal point"},
      {"n = 123...", "7: '.' may be a decimal point"},
      {"0x12 0x34", "6: 'x' is not a digit"},
      {"-----BEGIN PUBLIC KEY-----\nMAo=", "0: this is a PEM file"},
      {"0,125", "0: the comma after 0 may be a decimal comma"},
      {"1,234 567", "5: ' ' differs from the separator"},
      {"1,234,", "6: digits must follow a separator"},
      {"123  456", "5" + list},
      {"1__2", "2: digits must follow a separator"},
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
      {group(digits(60), " ") + "\n" + group(digits(59), " ") + "\n123", "80: this group has 2"},
      {digits(80) + "\n-" + digits(20), "81: '-' is not a digit"},
  };
  for (const Case& c : cases) {
    EXPECT_EQ(scan(c.text, c.base).substr(0, c.refusal.size()), c.refusal) << c.text;
  }
}

}  // namespace
}  // namespace bigmul::test
