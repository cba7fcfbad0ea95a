// The NTT's choice of digit width: the greatest whose coefficients the primes can tell apart.
#pragma once

#include "multiply/transform/shape.hpp"

namespace bigmul::detail {

// The plan on three or four primes whose wrap_size is nearest to `size` in the given direction, if
// the sizes are within their reach.
std::optional<Plan> plan_ntt(const PlanRequest& request, unsigned primes, std::size_t size,
                             Rounding rounding);

}  // namespace bigmul::detail
