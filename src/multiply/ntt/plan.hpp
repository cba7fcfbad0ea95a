// The NTT's choice of digit width: the greatest whose coefficients the primes can tell apart.
#pragma once

#include "multiply/transform/shape.hpp"

namespace bigmul::detail {

// From this wrap_size a product runs in halves (halves.hpp), and its plan leaves room for that.
// Halves take a fifth longer, but need half the workspace, which from here is too large to keep
// between products unless the system has the memory to spare.
inline constexpr std::size_t kHalvingSize = std::size_t{40} << 20;

// Whether a shape can also run modulo x^N + 1, where the coefficients have either sign.
bool holds_signed_coefficients(const TransformShape& shape, std::size_t shorter_size);

// The plan on three or four primes whose wrap_size is nearest to `size` in the given direction, if
// the sizes are within their reach.
std::optional<Plan> plan_ntt(const PlanRequest& request, unsigned primes, std::size_t size,
                             Rounding rounding);

}  // namespace bigmul::detail
