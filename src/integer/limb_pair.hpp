// Arithmetic on one or two limbs. In the inner loops of division, g++ moves a DoubleLimb that is
// built from halves through memory, and misses the carry flag; a pair stays in registers.
#pragma once

#include <bit>
#include <compare>
#include <type_traits>

#include "runtime/types.hpp"

namespace bigmul::detail {

constexpr DoubleLimb join_limbs(Limb high, Limb low) { return DoubleLimb{high} << kLimbBits | low; }

constexpr unsigned leading_zeros(Limb limb) {
  return static_cast<unsigned>(std::countl_zero(limb));
}

// The top limb of (high, low) << bits, for bits in [0, 64).
constexpr Limb shifted_in(Limb high, Limb low, unsigned bits) {
  return high << bits | low >> 1 >> (kLimbBits - 1 - bits);
}

// The low limb of (high, low) >> bits, for bits in [0, 64).
constexpr Limb shifted_out(Limb high, Limb low, unsigned bits) {
  return low >> bits | high << 1 << (kLimbBits - 1 - bits);
}

// 1 / odd modulo B. The first guess is right to 5 bits, and each Newton step doubles that.
constexpr Limb wrapping_inverse(Limb odd) {
  Limb inverse = (3 * odd) ^ 2;
  for (int step = 0; step < 4; ++step) inverse *= 2 - odd * inverse;
  return inverse;
}

// All ones if the condition holds. For corrections too frequent and too random to branch on.
constexpr Limb mask_if(bool condition) { return -static_cast<Limb>(condition); }

// A value modulo B^2.
struct LimbPair {
  Limb high;
  Limb low;

  friend constexpr auto operator<=>(const LimbPair&, const LimbPair&) = default;

  friend LimbPair operator+(LimbPair a, LimbPair b) {
#if defined(__x86_64__)
    __asm__("addq %2, %0; adcq %3, %1"
            : "+&r"(a.low), "+r"(a.high)
            : "re"(b.low), "re"(b.high)
            : "cc");
    return a;
#else
    const Limb low = a.low + b.low;
    return {a.high + b.high + static_cast<Limb>(low < b.low), low};
#endif
  }

  friend LimbPair operator-(LimbPair a, LimbPair b) {
#if defined(__x86_64__)
    __asm__("subq %2, %0; sbbq %3, %1"
            : "+&r"(a.low), "+r"(a.high)
            : "re"(b.low), "re"(b.high)
            : "cc");
    return a;
#else
    return {a.high - b.high - static_cast<Limb>(a.low < b.low), a.low - b.low};
#endif
  }

  friend constexpr LimbPair operator&(LimbPair a, Limb mask) {
    return {a.high & mask, a.low & mask};
  }
};

inline LimbPair wide_product(Limb a, Limb b) {
#if defined(__x86_64__)
  LimbPair product{};
  __asm__("mulq %3" : "=a"(product.low), "=d"(product.high) : "%0"(a), "r"(b) : "cc");
  return product;
#else
  const DoubleLimb product = DoubleLimb{a} * b;
  return {high_limb(product), low_limb(product)};
#endif
}

// dividend / divisor, where dividend.high < divisor.
constexpr Limb narrow_quotient(LimbPair dividend, Limb divisor) {
#if defined(__x86_64__)
  if (!std::is_constant_evaluated()) {
    // Compilers cannot tell that the quotient fits a limb, and would call a library routine.
    __asm__ volatile("divq %2" : "+a"(dividend.low), "+d"(dividend.high) : "r"(divisor) : "cc");
    return dividend.low;
  }
#endif
  return low_limb(join_limbs(dividend.high, dividend.low) / divisor);
}

}  // namespace bigmul::detail
