// The choice of algorithm.
#pragma once

#include <optional>

#include "multiply/transform/plan.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// What Algorithm::automatic stands for with operands of these sizes, in either order.
Algorithm choose_algorithm(std::size_t a_size, std::size_t b_size, bool square);

// The transform that Algorithm::automatic would use, if any.
std::optional<Transform> choose_transform(std::size_t a_size, std::size_t b_size, bool square);

// bigmul::multiply without its checks.
void multiply_unchecked(Limbs product, ConstLimbs a, ConstLimbs b,
                        Algorithm algorithm = Algorithm::automatic);

}  // namespace bigmul::detail
