// Products of polynomials with a word for each coefficient, modulo a word.
#pragma once

#include "runtime/types.hpp"

namespace bigmul::detail {

// As a modulus, this stands for B, to which it is equal in all arithmetic on limbs but division.
inline constexpr Limb kWholeWord = 0;

// In all of these the operands are not empty, and need not be reduced.

// Fills the result with the first coefficients of a * b, of which there are at least that many.
void multiply_words(Limbs result, ConstLimbs a, ConstLimbs b, Limb modulus);

// Whether the NTT has a transform of just this length.
bool is_ntt_length(std::size_t length);

// result = a * b modulo x^n - 1, where the result's size n is such a length and neither operand is
// longer.
void multiply_words_cyclic(Limbs result, ConstLimbs a, ConstLimbs b, Limb modulus);

// On residues in [0, modulus).
inline Limb subtract_residues(Limb x, Limb y, Limb modulus) {
  return x - y + (x < y ? modulus : 0);
}
inline Limb add_residues(Limb x, Limb y, Limb modulus) {
  return subtract_residues(x, modulus - y, modulus);
}

}  // namespace bigmul::detail
