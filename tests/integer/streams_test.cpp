// Streams and std::format.
#include <gtest/gtest.h>

#include <bigmul/bigmul.hpp>
#include <iomanip>
#include <sstream>
#include <string>

namespace bigmul::test {
namespace {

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
        for (const long long value : {0LL, 0xabcLL, 0x123456789abcdefLL}) {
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
      EXPECT_EQ(scanned<Integer>(text, base), scanned<long long>(text, base)) << text;
    }
  }
  for (const Ios::fmtflags base : {Ios::hex, Ios::fmtflags{}}) {
    for (const char* text : {"0x1F", "-0Xffg", "0x"}) {
      EXPECT_EQ(scanned<Integer>(text, base), scanned<long long>(text, base)) << text;
    }
  }
  Integer value;
  std::istringstream stream("-100000000000000000000000000 x");
  EXPECT_TRUE(stream >> value);
  EXPECT_FALSE(stream >> value);
  EXPECT_EQ(value, -pow(10, 26));
}

#if defined(__cpp_lib_format) || defined(_LIBCPP_VERSION)
TEST(Format, WritesAsABuiltInDoes) {
  for (const char* spec :
       {"{}", "{:d}", "{:#x}", "{:#X}", "{:+#b}", "{:#B}", "{: #o}", "{:-12}", "{:#012x}",
        "{:*<12}", "{:_^13}", "{:>012}", "{:>>+12}", "{:{}}", "{0:0{1}}"}) {
    for (long long value : {0LL, 255LL, -255LL, 0x123456789abcdefLL}) {
      Integer big = value;
      int width = 9;
      EXPECT_EQ(std::vformat(spec, std::make_format_args(big, width)),
                std::vformat(spec, std::make_format_args(value, width)))
          << spec;
    }
  }
  EXPECT_EQ(std::format("{:#x}", pow(2, 68)), "0x100000000000000000");
  EXPECT_EQ(std::format("{:é^6}", Integer(-12)), "é-12éé");  // libc++ 16 refuses it for a built-in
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
