// Binary logarithms in fixed point, for sizing results. In floating point they would raise the
// caller's flags, and its traps.
#pragma once

#include <algorithm>
#include <bit>

#include "runtime/types.hpp"

namespace bigmul::detail {

inline constexpr unsigned kMostLogBits = 60;

// The fractional part of log2(x), for x != 0, in units of 2^-64. It is low by less than
// 2^-bits + 2^-62, where `bits` is at most kMostLogBits.
//
// Squaring a number in [1, 2) doubles its logarithm, so the next bit says whether the square has
// reached 2. Truncating the i-th square loses under 2^-62 of a logarithm that is scaled by 2^i.
constexpr Limb log2_fraction(Limb x, unsigned bits) {
  constexpr Limb kOne = Limb{1} << (kLimbBits - 1);
  x <<= std::countl_zero(x);
  Limb fraction = 0;
  for (unsigned i = 1; i <= bits && x != kOne; ++i) {
    const DoubleLimb square = DoubleLimb{x} * x;
    const Limb bit = high_limb(square) / kOne;
    fraction |= bit << (kLimbBits - i);
    x = bit != 0 ? high_limb(square) : high_limb(square << 1);
  }
  return fraction;
}

// At most n log2(x), where x has `length` bits and `leading`, not zero, holds the first 64 of them
// or all. For n below 2^58 it is low by less than 2.
constexpr DoubleLimb log2_of_power(Limb leading, std::uint64_t length, std::uint64_t n) {
  const unsigned bits = std::min(static_cast<unsigned>(std::bit_width(n)) + 1, kMostLogBits);
  return DoubleLimb{length - 1} * n + high_limb(DoubleLimb{log2_fraction(leading, bits)} * n);
}

}  // namespace bigmul::detail
