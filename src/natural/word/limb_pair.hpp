// Arithmetic on one or two limbs. In the inner loops of division, g++ moves a DoubleLimb that is
// built from halves through memory, and misses the carry flag; a pair stays in registers.
#pragma once

#include <bit>
#include <cassert>
#include <compare>
#include <type_traits>

#include "runtime/types.hpp"

namespace bigmul::detail {

constexpr DoubleLimb join_limbs(Limb high, Limb low) { return DoubleLimb{high} << kLimbBits | low; }

// The value of one or two limbs.
inline DoubleLimb join_limbs(ConstLimbs a) {
  assert(a.size() == 1 || a.size() == 2);
  return join_limbs(a.size() == 2 ? a[1] : 0, a[0]);
}

constexpr unsigned leading_zeros(Limb limb) {
  return static_cast<unsigned>(std::countl_zero(limb));
}

// Of a limb that is not zero.
constexpr unsigned trailing_zeros(Limb limb) {
  return static_cast<unsigned>(__builtin_ctzll(limb));
}

// The top limb of (high, low) << bits, for bits in [0, 64).
inline Limb shifted_in(Limb high, Limb low, unsigned bits) {
#if defined(__x86_64__)
  if (!__builtin_constant_p(bits)) {
    __asm__("shldq %b2, %1, %0" : "+r"(high) : "r"(low), "c"(bits) : "cc");
    return high;
  }
#endif
  return high << bits | low >> 1 >> (kLimbBits - 1 - bits);
}

// The low limb of (high, low) >> bits, for bits in [0, 64).
inline Limb shifted_out(Limb high, Limb low, unsigned bits) {
#if defined(__x86_64__)
  if (!__builtin_constant_p(bits)) {
    __asm__("shrdq %b2, %1, %0" : "+r"(low) : "r"(high), "c"(bits) : "cc");
    return low;
  }
#endif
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

// a < b ? if_less : otherwise, for the same where they lie on the critical path. It takes half as
// long as a mask, and a compiler would make it a branch.
inline Limb select_if_less(Limb a, Limb b, Limb if_less, Limb otherwise) {
#if defined(__x86_64__)
  __asm__("cmpq %2, %1; cmovb %3, %0" : "+r"(otherwise) : "r"(a), "r"(b), "r"(if_less) : "cc");
  return otherwise;
#else
  return a < b ? if_less : otherwise;
#endif
}

// The limb itself. Passing a loop's limbs through this keeps the compiler from joining them into
// vectors, whose loads would stall on limbs that were just stored singly.
inline Limb in_register(Limb limb) {
  __asm__("" : "+r"(limb));
  return limb;
}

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

// sum += addend, and `carries` counts the times that it wraps.
inline void accumulate(Limb& carries, LimbPair& sum, LimbPair addend) {
#if defined(__x86_64__)
  __asm__("addq %3, %0; adcq %4, %1; adcq $0, %2"
          : "+&r"(sum.low), "+&r"(sum.high), "+r"(carries)
          : "re"(addend.low), "re"(addend.high)
          : "cc");
#else
  sum = sum + addend;
  carries += static_cast<Limb>(sum < addend);
#endif
}

constexpr LimbPair split_limbs(DoubleLimb x) { return {high_limb(x), low_limb(x)}; }

inline LimbPair wide_product(Limb a, Limb b) {
#if defined(__x86_64__)
  LimbPair product{};
  __asm__("mulq %3" : "=a"(product.low), "=d"(product.high) : "%0"(a), "r"(b) : "cc");
  return product;
#else
  return split_limbs(DoubleLimb{a} * b);
#endif
}

// Divides (rest, low), where rest < divisor, and leaves the remainder in `rest`.
constexpr Limb narrow_divide(Limb& rest, Limb low, Limb divisor) {
#if defined(__x86_64__)
  if (!std::is_constant_evaluated()) {
    // Compilers cannot tell that the quotient fits a limb, and would call a library routine.
    __asm__ volatile("divq %2" : "+a"(low), "+d"(rest) : "r"(divisor) : "cc");
    return low;
  }
#endif
  const Limb quotient = low_limb(join_limbs(rest, low) / divisor);
  rest = low - quotient * divisor;
  return quotient;
}

// dividend / divisor, where dividend.high < divisor.
constexpr Limb narrow_quotient(LimbPair dividend, Limb divisor) {
  return narrow_divide(dividend.high, dividend.low, divisor);
}

}  // namespace bigmul::detail
