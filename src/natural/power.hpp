// Powers of magnitudes.
#pragma once

#include <cstdint>

#include "runtime/types.hpp"

namespace bigmul::detail {

// base^exponent modulo B^2.
constexpr DoubleLimb raise_in_registers(DoubleLimb base, std::uint64_t exponent) {
  DoubleLimb power = 1;
  for (; exponent != 0; exponent /= 2, base *= base) {
    if (exponent % 2 != 0) power *= base;
  }
  return power;
}

// power = base^exponent, where `spare` is as long and both have a limb more than that needs.
// Returns the limbs used. The base is trimmed and not empty, and the exponent is not zero.
std::size_t raise(Limbs power, Limbs spare, ConstLimbs base, std::uint64_t exponent);

}  // namespace bigmul::detail
