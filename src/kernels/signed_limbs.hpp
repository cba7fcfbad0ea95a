// Limbs read as two's complement, which is how residuals of either sign are held.
#pragma once

#include "kernels/linear.hpp"

namespace bigmul::detail {

inline bool is_negative(ConstLimbs a) { return a.back() >> (kLimbBits - 1) != 0; }

// Replaces a value by its magnitude. Returns whether it was negative.
inline bool take_sign(Limbs a) {
  const bool negative = is_negative(a);
  if (negative) negate(a);
  return negative;
}

}  // namespace bigmul::detail
