// Conversion between magnitudes and digits. Digits are lower-case characters, most significant
// first, and a base is 2 to 36.
#pragma once

#include <string>
#include <string_view>

#include "natural/radix/chunks.hpp"
#include "natural/radix/power_ladder.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// The digits of a magnitude with no high zero limb, after a minus sign if `negative`.
std::string to_digits(ConstLimbs magnitude, bool negative, unsigned base);

// The limbs that from_digits needs.
std::size_t limbs_for_digits(std::size_t count, unsigned base);

// The digits must be valid, and may be of either case. The magnitude has limbs_for_digits limbs.
void from_digits(Limbs magnitude, std::string_view digits, unsigned base);

// The limbs that fraction_to_digits needs: enough for the digits, and one more.
std::size_t fraction_limbs(std::size_t count, unsigned base);

// Writes the first digits after the point of f = fraction / B^fraction.size(), and returns the next
// 64 bits. With N the digits' value and S = base^digits.size():
//
//   N + returned / B = f S + e  (modulo S),  where |e| < kFractionError / B.
//
// So N = floor(f S) unless the returned limb is within kFractionError of 0 or of B.
//
// The base is not a power of two, and the fraction has at least fraction_limbs limbs. It is
// overwritten. Uses threads.
Limb fraction_to_digits(std::span<char> digits, Limbs fraction, unsigned base = 10);

inline constexpr Limb kFractionError = 512;

// The same for base 16, exactly, and leaving the fraction as it is.
Limb fraction_to_hex(std::span<char> digits, ConstLimbs fraction);

}  // namespace bigmul::detail
