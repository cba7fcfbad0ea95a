// A product of integer polynomials as one product of integers.
#pragma once

#include <bigmul/integer.hpp>

#include <span>
#include <vector>

namespace bigmul::detail {

using Coefficients = std::span<const Integer>;

// Neither operand is empty. Every coefficient takes the time and space of the widest.
std::vector<Integer> multiply_by_kronecker(Coefficients a, Coefficients b);

}  // namespace bigmul::detail
