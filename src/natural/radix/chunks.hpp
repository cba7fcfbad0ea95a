// A chunk is as many digits as a limb can hold. Conversions work in chunks.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>
#include <utility>

#include "natural/word/limb_divisor.hpp"

namespace bigmul::detail {

inline constexpr unsigned kMaxBase = 36;
inline constexpr std::string_view kDigitCharacters = "0123456789abcdefghijklmnopqrstuvwxyz";

// The value of a digit of either case, and at least kMaxBase for any other character.
constexpr std::uint8_t digit_value(char character) {
  const auto decimal = static_cast<std::uint8_t>(character - '0');
  const auto letter = static_cast<std::uint8_t>((character | 0x20) - 'a');
  const auto other = static_cast<std::uint8_t>(letter < 26 ? letter + 10 : kMaxBase);
  return decimal < 10 ? decimal : other;
}

// The base that a leading 0x, 0o or 0b names, in either case.
constexpr std::optional<int> prefix_base(std::string_view text) {
  if (text.size() < 2 || text[0] != '0') return std::nullopt;
  if (text[1] == 'x' || text[1] == 'X') return 16;
  if (text[1] == 'o' || text[1] == 'O') return 8;
  if (text[1] == 'b' || text[1] == 'B') return 2;
  return std::nullopt;
}

struct Radix {
  unsigned base;
  unsigned chunk_digits;
  Limb chunk_base;  // base^chunk_digits
  LimbDivisor chunk_divisor;
};

constexpr Radix make_radix(unsigned base) {
  unsigned digits = 1;
  Limb power = base;
  for (; power <= ~Limb{0} / base; power *= base) ++digits;
  return {base, digits, power, LimbDivisor(power)};
}

inline const Radix& radix_of(unsigned base) {
  static constexpr auto kAll = []<unsigned... kIndex>(std::integer_sequence<unsigned, kIndex...>) {
    return std::array{make_radix(kIndex + 2)...};
  }
  (std::make_integer_sequence<unsigned, kMaxBase - 1>());
  return kAll[base - 2];
}

// Decimal goes eight digits at a time, as the bytes of a limb. The first digit is the low byte.
namespace decimal {

inline constexpr Limb kEightDigits = 100'000'000;
inline constexpr Limb kZeros = 0x3030'3030'3030'3030;

// Merges neighbouring fields three times: into pairs of digits, fours and the eight.
inline Limb read_eight(const char* digits) {
  Limb x = 0;
  std::memcpy(&x, digits, sizeof x);
  x -= kZeros;
  x = (x * 10 + (x >> 8)) & 0x00ff'00ff'00ff'00ff;
  x = (x * 100 + (x >> 16)) & 0x0000'ffff'0000'ffff;
  return (x * 10'000 + (x >> 32)) & 0xffff'ffff;
}

// The reverse. 5243 / 2^19 divides by 100 below 10^4, and 103 / 2^10 by 10 below 100.
inline void write_eight(char* digits, Limb value) {
  const Limb high = static_cast<std::uint32_t>(value) / 10'000;
  const Limb fours = high | (value - high * 10'000) << 32;
  const Limb hundreds = (fours * 5243 >> 19) & 0x0000'007f'0000'007f;
  const Limb pairs = hundreds | (fours - hundreds * 100) << 16;
  const Limb tens = (pairs * 103 >> 10) & 0x000f'000f'000f'000f;
  const Limb x = (tens | (pairs - tens * 10) << 8) + kZeros;
  std::memcpy(digits, &x, sizeof x);
}

}  // namespace decimal

// So does hexadecimal.
namespace hexadecimal {

inline constexpr Limb kEachByte = 0x0101'0101'0101'0101;

// A letter of either case has bit 6 set, and is worth 9 more than its low four bits.
inline Limb read_eight(const char* digits) {
  Limb x = 0;
  std::memcpy(&x, digits, sizeof x);
  x = __builtin_bswap64((x & 0xf * kEachByte) + 9 * (x >> 6 & kEachByte));
  x = (x | x >> 4) & 0x00ff'00ff'00ff'00ff;
  x = (x | x >> 8) & 0x0000'ffff'0000'ffff;
  return (x | x >> 16) & 0xffff'ffff;
}

inline void write_eight(char* digits, std::uint32_t value) {
  Limb x = (value | Limb{value} << 16) & 0x0000'ffff'0000'ffff;
  x = (x | x << 8) & 0x00ff'00ff'00ff'00ff;
  x = __builtin_bswap64((x | x << 4) & 0xf * kEachByte);
  const Limb is_letter = (x + 6 * kEachByte) >> 4 & kEachByte;
  x += '0' * kEachByte + ('a' - '0' - 10) * is_letter;
  std::memcpy(digits, &x, sizeof x);
}

}  // namespace hexadecimal

// The value of at most a chunk of valid digits.
inline Limb read_chunk(std::string_view digits, unsigned base) {
  Limb value = 0;
  if (base != 10) {
    for (const char digit : digits) value = value * base + digit_value(digit);
    return value;
  }
  std::size_t i = 0;
  for (; i < digits.size() % 8; ++i) value = value * 10 + static_cast<Limb>(digits[i] - '0');
  for (; i < digits.size(); i += 8) {
    value = value * decimal::kEightDigits + decimal::read_eight(&digits[i]);
  }
  return value;
}

// Fills `digits` with a value below base^digits.size().
inline void write_chunk(std::span<char> digits, Limb value, unsigned base) {
  std::size_t end = digits.size();
  if (base != 10) {
    for (; end != 0; value /= base) digits[--end] = kDigitCharacters[value % base];
    return;
  }
  for (; end >= 8; value /= decimal::kEightDigits) {
    end -= 8;
    decimal::write_eight(&digits[end], value % decimal::kEightDigits);
  }
  for (auto rest = static_cast<std::uint32_t>(value); end != 0; rest /= 10) {
    digits[--end] = static_cast<char>('0' + rest % 10);
  }
}

}  // namespace bigmul::detail
