// Reciprocals of fractions, by Newton's iteration. A fraction is limbs with the point above the top
// one. It may have any size: those too low to matter cost nothing. No result may overlap an
// operand.
#pragma once

#include "natural/reused_factor.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// For a fraction D in [1/2, 1) and n = reciprocal.size() - 1 >= 1: |reciprocal - B^n / D| < 2.
void approximate_reciprocal(Limbs reciprocal, ConstLimbs fraction);

// The limbs of precision from which one step reaches n.
constexpr std::size_t half_precision(std::size_t n) { return n / 2 + 1; }

// One step, for an iteration that needs the reciprocal of what it is refining. With n = x.size() -
// 1 and h = half_precision(n), x holds Y, within a few B^-h of 1 / D, in its top h + 1 limbs, and
// `by_y` multiplies by those. Makes all of x Y - Y (D Y - 1). The fraction has n or n + 1 limbs.
void refine_reciprocal(Limbs x, const ReusedFactor& by_y, ConstLimbs fraction);

}  // namespace bigmul::detail
