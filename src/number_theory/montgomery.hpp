// Montgomery's rings (1985) for an odd modulus m. The residue x is held as x R modulo m, for a
// power of two R, so that reducing a product is an exact division by R.
#pragma once

#include <memory>

#include "number_theory/ring.hpp"

namespace bigmul::detail {

// On whole limbs.
std::unique_ptr<const Ring> make_limb_montgomery_ring(const Integer& modulus);

// On 52-bit digits. Requires the kernels for them, and at most MontgomeryShape::kMaxModulusBits.
std::unique_ptr<const Ring> make_vector_montgomery_ring(const Integer& modulus);

}  // namespace bigmul::detail
