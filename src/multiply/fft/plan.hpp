// The FFT's choice of digit width: the greatest that its error bound is expected to allow.
#pragma once

#include "multiply/transform/shape.hpp"

namespace bigmul::detail {

// The plan whose wrap_size is nearest to `size` in the given direction, if any width passes.
std::optional<Plan> plan_fft(const PlanRequest& request, std::size_t size, Rounding rounding);

}  // namespace bigmul::detail
