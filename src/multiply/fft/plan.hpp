// The FFT's choice of digit width: the greatest that its error bound is expected to allow.
#pragma once

#include "multiply/transform/shape.hpp"

namespace bigmul::detail {

// What to plan for from `count` digits of at most `largest` in size, or nothing if that could reach
// 2^62. Extreme digits are all of that size. Uniform ones have a third of their mean square, to
// which 1/16 and a few digits' worth are added for chance.
inline std::optional<Limb> expected_squared_norm(std::size_t count, Limb largest, Digits digits) {
  const std::size_t extremes = count + count / 1024 + 1;  // covers the rounding of a measured norm
  const Limb square = largest * largest;
  if (DoubleLimb{extremes} * square >> 62 != 0) return std::nullopt;
  return (digits == Digits::extreme ? extremes : count * 17 / 48 + 4) * square;
}

// The plan whose wrap_size is nearest to `size` in the given direction, if any width passes.
std::optional<Plan> plan_fft(const PlanRequest& request, std::size_t size, Rounding rounding);

}  // namespace bigmul::detail
