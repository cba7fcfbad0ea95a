// Every limb times every limb.
#pragma once

#include "multiply/thresholds.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// A product function; see operands.hpp.
void multiply_schoolbook(Limbs product, ConstLimbs a, ConstLimbs b);

// Whether multiply_schoolbook works on 52-bit digits rather than limbs, for a_size >= b_size.
inline bool schoolbook_uses_radix52(std::size_t a_size, std::size_t b_size, bool square) {
  return reaches(&Crossovers::radix52, a_size, b_size, square);
}

}  // namespace bigmul::detail
