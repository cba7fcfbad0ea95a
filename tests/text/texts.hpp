// Operands as text, and a check of their products against GMP.
#pragma once

#include <gtest/gtest.h>

#include <bigmul/text.hpp>
#include <string>

#include "support/integers.hpp"
#include "support/products.hpp"
#include "text/product.hpp"

namespace bigmul::test {

using namespace detail;

inline std::string random_text(Random& random, std::size_t size, unsigned base) {
  std::string text(size, '0');
  for (char& digit : text) digit = kDigitCharacters[random() % base];
  if (text.front() == '0') text.front() = '1';
  return text;
}

// One group over and over, in as many groups as fit.
inline std::string repeated_group(Limb group, std::size_t size, const Grouping& grouping) {
  std::string digits(grouping.digits, '0');
  write_chunk(digits, group, grouping.base);
  std::string text;
  while (text.size() + digits.size() <= size) text += digits;
  return text;
}

inline std::string gmp_text_product(const std::string& a, const std::string& b, unsigned base) {
  Mpz x;
  Mpz y;
  mpz_set_str(x, a.c_str(), static_cast<int>(base));
  mpz_set_str(y, b.c_str(), static_cast<int>(base));
  mpz_mul(x, x, y);
  std::string text(a.size() + b.size() + 3, '\0');
  return mpz_get_str(text.data(), static_cast<int>(base), x);
}

// Names the first wrong character rather than printing thousands.
inline testing::AssertionResult same_text(std::string_view actual, std::string_view expected) {
  if (actual == expected) return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << "character " << std::ranges::mismatch(actual, expected).in1 - actual.begin() << " of "
         << expected.size() << " is wrong";
}

inline testing::AssertionResult multiplies_text(
    const std::string& a, const std::string& b, unsigned base,
    std::span<const Algorithm> algorithms = kAlgorithms) {
  const std::string expected = gmp_text_product(a, b, base);
  for (const Algorithm algorithm : algorithms) {
    if (auto result = same_text(multiply_text(a, b, static_cast<int>(base), algorithm), expected);
        !result) {
      return result << " in " << a.size() << " by " << b.size() << " digits of base " << base
                    << ", algorithm " << static_cast<int>(algorithm);
    }
  }
  return testing::AssertionSuccess();
}

inline constexpr std::array kTransforms = {Algorithm::fft, Algorithm::ntt};

}  // namespace bigmul::test
