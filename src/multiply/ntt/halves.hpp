// A long cyclic product in half the memory.
//
// The root of the tree splits B^2k - 1 into B^k - 1 and B^k + 1, and those are moduli for integers
// as well as for polynomials. So each half can be carried into k limbs, a third of the size of its
// channels, before the other is begun. One pass of sums and differences then joins the two.
#pragma once

#include "multiply/transform/convolution.hpp"

namespace bigmul::detail {

// Whether an NTT plan can run in halves on operands of these sizes. Coefficients with signs need a
// bit more room below the primes' product.
bool can_halve(const Plan& plan, std::size_t a_size, std::size_t b_size);

// As convolve, for such a plan and a result of more than half its wrap_size.
Overflow convolve_in_halves(const Plan& plan, Limbs result, ConstLimbs a, ConstLimbs b);

}  // namespace bigmul::detail
