// Pi in binary.
#pragma once

#include "pi/progress.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// With n = value.size() - 1 >= 1: |value - pi B^n| < kPiError. Runs the phases up to the division.
void approximate_pi(Limbs value, Progress& progress);

inline constexpr Limb kPiError = 3;

}  // namespace bigmul::detail
