// Modular powers.
#pragma once

#include "number_theory/ring.hpp"

namespace bigmul::detail {

// result = base^|exponent|, for a residue `base` and an exponent that is not zero. Uses sliding
// windows.
void raise(const Ring& ring, Limbs result, const Integer& base, const Integer& exponent);

// The same as a residue, for any exponent.
Integer power(const Ring& ring, const Integer& base, const Integer& exponent);

// The same modulo one limb, which needs no ring.
Limb limb_power(Limb base, const Integer& exponent, Limb modulus);

}  // namespace bigmul::detail
