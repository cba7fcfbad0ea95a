// Three half-size products in place of four.
#pragma once

#include "runtime/types.hpp"

namespace bigmul::detail {

// A product function; see operands.hpp. Splits at least once unless `b` is a single limb, and then
// for as long as that pays.
void multiply_karatsuba(Limbs product, ConstLimbs a, ConstLimbs b);

}  // namespace bigmul::detail
