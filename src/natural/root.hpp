// Square roots of magnitudes. No result may overlap an operand.
#pragma once

#include "runtime/types.hpp"

namespace bigmul::detail {

// root = floor(sqrt(a)), where `a` has no high zero limb and root.size() == ceil(a.size() / 2).
// Unless it is empty, `remainder` has root.size() + 1 limbs and receives a - root^2.
void square_root(Limbs root, Limbs remainder, ConstLimbs a);

// The same for an `a` of twice the root's size whose top two bits are not both zero, by
// Zimmermann's "Karatsuba square root" (1999). The remainder is left in the low root.size() + 1
// limbs of `a`.
void sqrt_recursive(Limbs root, Limbs a);

// For a fraction A in [1/4, 1) and n = root.size() >= 1: |root - B^n sqrt(A)| < 2. A fraction is
// limbs with the point above the top one. Those too low to matter cost nothing.
void approximate_sqrt(Limbs root, ConstLimbs fraction);

}  // namespace bigmul::detail
