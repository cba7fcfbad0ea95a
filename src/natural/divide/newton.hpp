// Reciprocals and square roots of fractions, by Newton's iteration. A fraction is limbs with the
// point above the top one. It may have any size: those too low to matter cost nothing. No result
// may overlap an operand.
#pragma once

#include "runtime/types.hpp"

namespace bigmul::detail {

// For a fraction D in [1/2, 1) and n = reciprocal.size() - 1 >= 1: |reciprocal - B^n / D| < 2.
void approximate_reciprocal(Limbs reciprocal, ConstLimbs fraction);

}  // namespace bigmul::detail
