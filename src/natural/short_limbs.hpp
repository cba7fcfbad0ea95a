// Arithmetic on magnitudes that are likely to be short, where reaching a kernel would take longer
// than the work. Each function has the contract of its namesake in kernels/linear.hpp, to which it
// hands long operands, except that no operand may be empty.
#pragma once

#include <cassert>
#include <cstddef>
#include <utility>

#include "kernels/linear.hpp"
#include "natural/word/limb_pair.hpp"

namespace bigmul::detail {

// The most limbs that each operation takes on itself.
inline constexpr std::size_t kShortSumLimbs = 23;
inline constexpr std::size_t kShortRowLimbs = 6;
inline constexpr std::size_t kShortShiftLimbs = 8;

// Keeps the long case from costing the short one its registers.
template <auto kFunction, class... Arguments>
[[gnu::noinline]] Limb out_of_line(Arguments... arguments) {
  return kFunction(arguments...);
}

enum class Ripple { carry, borrow };

// result = a + b or a - b, over `size` limbs, of which there is at least one.
template <Ripple kKind>
[[gnu::always_inline]] inline Limb ripple(Limb* result, const Limb* a, const Limb* b,
                                          std::size_t size) {
  Limb carry = 0;
#if defined(__x86_64__)
  // Compilers keep no carry in the flag from one turn of a loop to the next.
  std::size_t index = -size;
  Limb limb = 0;
  __asm__ volatile(
      "xor %k[carry], %k[carry]\n\t"
      ".p2align 5\n"
      "1: mov (%[a],%[i],8), %[limb]\n\t"
      ".if %c[adding]\n\t adc (%[b],%[i],8), %[limb]\n\t"
      ".else\n\t sbb (%[b],%[i],8), %[limb]\n\t .endif\n\t"
      "mov %[limb], (%[r],%[i],8)\n\t"
      "inc %[i]; jnz 1b\n\t"
      "setc %b[carry]"
      : [carry] "=&r"(carry), [limb] "=&r"(limb), [i] "+&r"(index)
      : [r] "r"(result + size), [a] "r"(a + size), [b] "r"(b + size),
        [adding] "i"(kKind == Ripple::carry ? 1 : 0)
      : "cc", "memory");
#else
  for (std::size_t i = 0; i < size; ++i) {
    const DoubleLimb total =
        kKind == Ripple::carry ? DoubleLimb{a[i]} + b[i] + carry : DoubleLimb{a[i]} - b[i] - carry;
    result[i] = low_limb(total);
    carry = high_limb(total) & 1;
  }
#endif
  return carry;
}

template <Ripple kKind>
[[gnu::always_inline]] inline Limb combine_short(Limbs result, ConstLimbs a, ConstLimbs b) {
  assert(result.size() == a.size() && a.size() >= b.size() && !b.empty());
  constexpr bool kAdding = kKind == Ripple::carry;
  if (a.size() > kShortSumLimbs) return out_of_line<(kAdding ? add : subtract)>(result, a, b);
  Limb carry = ripple<kKind>(result.data(), a.data(), b.data(), b.size());
  for (std::size_t i = b.size(); i < a.size(); ++i) {
    const Limb limb = a[i];
    result[i] = kAdding ? limb + carry : limb - carry;
    carry = (kAdding ? result[i] : limb) < carry ? 1 : 0;
  }
  return carry;
}

[[gnu::always_inline]] inline Limb add_short(Limbs sum, ConstLimbs a, ConstLimbs b) {
  return combine_short<Ripple::carry>(sum, a, b);
}

[[gnu::always_inline]] inline Limb subtract_short(Limbs difference, ConstLimbs a, ConstLimbs b) {
  return combine_short<Ripple::borrow>(difference, a, b);
}

inline Limb multiply_limb_short(Limbs product, ConstLimbs a, Limb factor) {
  if (a.size() > kShortRowLimbs) return multiply_limb(product, a, factor);
  Limb carry = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const LimbPair total = wide_product(a[i], factor) + LimbPair{0, carry};
    product[i] = total.low;
    carry = total.high;
  }
  return carry;
}

inline Limb shift_left_short(Limbs result, ConstLimbs a, unsigned bits) {
  if (a.size() > kShortShiftLimbs) return out_of_line<shift_left>(result, a, bits);
  Limb above = a.back();
  const Limb spill = shifted_in(0, above, bits);
  for (std::size_t i = a.size() - 1; i != 0; --i) {
    const Limb limb = std::exchange(above, a[i - 1]);
    result[i] = shifted_in(limb, above, bits);
  }
  result[0] = above << bits;
  return spill;
}

inline Limb shift_right_short(Limbs result, ConstLimbs a, unsigned bits) {
  if (a.size() > kShortShiftLimbs) return out_of_line<shift_right>(result, a, bits);
  Limb below = a[0];
  const Limb lost = shifted_out(below, 0, bits);
  for (std::size_t i = 1; i != a.size(); ++i) {
    const Limb limb = std::exchange(below, a[i]);
    result[i - 1] = shifted_out(below, limb, bits);
  }
  result.back() = below >> bits;
  return lost;
}

}  // namespace bigmul::detail
