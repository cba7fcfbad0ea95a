// Three half-size products in place of four.
#pragma once

#include "multiply/thresholds.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// A product function; see operands.hpp. Splits at least once unless `b` is a single limb, and then
// for as long as that pays.
void multiply_karatsuba(Limbs product, ConstLimbs a, ConstLimbs b);

// The levels that it allows the digit kernels, by the size of the longer operand.
inline unsigned karatsuba_levels(std::size_t size, const Crossovers& from,
                                 const DigitKernels& digits) {
  return size < from.karatsuba2 ? 1 : digits.max_levels;
}

}  // namespace bigmul::detail
