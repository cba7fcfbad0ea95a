// Pi in binary.
#pragma once

#include "pi/progress.hpp"
#include "runtime/buffer.hpp"

namespace bigmul::detail {

// A value of n + 1 limbs, for n >= 1, with |value - pi B^n| < kPiError. Runs the phases up to the
// division.
Buffer<Limb> approximate_pi(std::size_t n, Progress& progress);

inline constexpr Limb kPiError = 3;

}  // namespace bigmul::detail
