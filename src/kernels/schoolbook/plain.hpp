// Carry chains in plain C++, for any 64-bit CPU.
#pragma once

#include "kernels/attributes.hpp"
#include "kernels/kernel_set.hpp"

namespace bigmul::detail::plain {

// x += y. Returns the carry.
BIGMUL_INLINE Limb add_to(Limb& x, Limb y) { return __builtin_add_overflow(x, y, &x) ? 1 : 0; }
BIGMUL_INLINE Limb subtract_from(Limb& x, Limb y) {
  return __builtin_sub_overflow(x, y, &x) ? 1 : 0;
}

// The low limb of a b + addend + carry, whose high limb replaces the carry. The carry comes in last
// to keep the chain from one limb to the next short.
BIGMUL_INLINE Limb multiply_add(Limb a, Limb b, Limb addend, Limb& carry) {
  const DoubleLimb product = DoubleLimb{a} * b;
  Limb low = low_limb(product);
  Limb high = high_limb(product);
  high += add_to(low, addend);
  carry = high + add_to(low, carry);
  return low;
}

Limb add(Limb* sum, const Limb* a, const Limb* b, std::size_t size);
Limb subtract(Limb* difference, const Limb* a, const Limb* b, std::size_t size);
Limb multiply_limb(Limb* product, const Limb* a, std::size_t size, Limb factor);
Limb add_multiple(Limb* sum, const Limb* a, std::size_t size, Limb factor);
Limb subtract_multiple(Limb* difference, const Limb* a, std::size_t size, Limb factor);

extern const SchoolbookKernels kSchoolbook;

}  // namespace bigmul::detail::plain
