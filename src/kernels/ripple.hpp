// The plainest loop that adds or subtracts, for limbs too few to repay a call or a vector.
#pragma once

#include <cstddef>

#include "runtime/types.hpp"

namespace bigmul::detail {

enum class Sign { plus, minus };

// result = a + b + carry or a - b - carry, over `size` limbs, of which there is at least one.
// Returns the carry, which like the one given is 0 or 1.
template <Sign kSign>
[[gnu::always_inline]] inline Limb ripple(Limb* result, const Limb* a, const Limb* b,
                                          std::size_t size, Limb carry = 0) {
#if defined(__x86_64__)
  // Compilers keep no carry in the flag from one turn of a loop to the next.
  std::size_t index = -size;
  bool carried = false;
  __asm__ volatile(
      "neg %[limb]\n"
      "1: .irp turn, 1, 2, 3, 4\n\t"
      "mov (%[a],%[i],8), %[limb]\n\t"
      ".if %c[adding]\n\t adc (%[b],%[i],8), %[limb]\n\t"
      ".else\n\t sbb (%[b],%[i],8), %[limb]\n\t .endif\n\t"
      "mov %[limb], (%[r],%[i],8)\n\t"
      "inc %[i]\n\t"
      ".if \\turn == 4\n\t jnz 1b\n\t .else\n\t jz 2f\n\t .endif\n\t"
      ".endr\n"
      "2:"
      : "=@ccc"(carried), [limb] "+&r"(carry), [i] "+&r"(index)
      : [r] "r"(result + size), [a] "r"(a + size), [b] "r"(b + size),
        [adding] "i"(kSign == Sign::plus ? 1 : 0)
      : "memory");
  return carried ? 1 : 0;
#else
  for (std::size_t i = 0; i < size; ++i) {
    const DoubleLimb total =
        kSign == Sign::plus ? DoubleLimb{a[i]} + b[i] + carry : DoubleLimb{a[i]} - b[i] - carry;
    result[i] = low_limb(total);
    carry = high_limb(total) & 1;
  }
  return carry;
#endif
}

}  // namespace bigmul::detail
