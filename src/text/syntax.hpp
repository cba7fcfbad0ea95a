// What the library accepts as a number, and how it says what is wrong with one.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "natural/radix.hpp"

namespace bigmul::detail {

// The length of the run of digits, in either case, that begins the text.
std::size_t count_digits(std::string_view text, unsigned base);

[[noreturn, gnu::cold]] void reject_base(int base);

// Names the first place from `offset` that does not hold a digit, after any `context`.
[[noreturn, gnu::cold]] void reject_digits(std::string_view text, std::size_t offset, unsigned base,
                                           std::string_view context);

// Throws std::invalid_argument unless it is from 2 to 36.
inline unsigned checked_base(int base) {
  if (base < 2 || base > static_cast<int>(kMaxBase)) reject_base(base);
  return static_cast<unsigned>(base);
}

inline std::size_t sign_length(std::string_view text) {
  return text.starts_with('-') || text.starts_with('+') ? 1 : 0;
}

inline std::string_view without_leading_zeros(std::string_view digits) {
  return digits.substr(std::min(digits.find_first_not_of('0'), digits.size()));
}

// The text from `offset`. Throws std::invalid_argument unless that is one or more digits.
inline std::string_view checked_digits(std::string_view text, std::size_t offset, unsigned base,
                                       std::string_view context = {}) {
  constexpr std::size_t kWorthAKernel = 256;
  const std::string_view digits = text.substr(offset);
  bool valid = false;
  if (digits.size() >= kWorthAKernel) {
    valid = count_digits(digits, base) == digits.size();
  } else {
    std::uint8_t highest = 0;  // with no early exit, this is vectorised
    for (const char character : digits) highest = std::max(highest, digit_value(character));
    valid = !digits.empty() && highest < base;
  }
  if (!valid) reject_digits(text, offset, base, context);
  return digits;
}

// A number whose digits are known to be valid. There may be leading zeros.
struct SignedDigits {
  bool negative;
  std::string_view digits;
};

// Reads an optional sign and digits, or throws as checked_digits does.
inline SignedDigits checked_number(std::string_view text, unsigned base, std::string_view context) {
  return {text.starts_with('-'), checked_digits(text, sign_length(text), base, context)};
}

}  // namespace bigmul::detail
