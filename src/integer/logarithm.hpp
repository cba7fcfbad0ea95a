// The size of an Integer, more finely than its bit length gives it.
#pragma once

#include <bigmul/integer.hpp>

#include <cmath>

#include "natural/word.hpp"

namespace bigmul::detail {

// log2(|a| / 2^a.bit_length()), in [-1, 0], for a != 0. The leading 53 bits give it within 2^-51.
inline double log2_of_leading(const Integer& a) {
  const ConstLimbs limbs = a.limbs();
  const Limb below = limbs.size() > 1 ? limbs[limbs.size() - 2] : 0;
  const Limb leading = shifted_in(limbs.back(), below, leading_zeros(limbs.back()));
  return std::log2(static_cast<double>(leading >> 11) * 0x1p-53);
}

}  // namespace bigmul::detail
