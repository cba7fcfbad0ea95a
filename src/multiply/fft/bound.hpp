// The FFT's error bound, which docs/exactness.md proves. It is evaluated in integers, so the
// verdict is itself exact.
#pragma once

#include <bit>

#include "kernels/transform/table.hpp"

namespace bigmul::detail {

// Every coefficient of a product is computed to within |a| |b| growth 2^-55, to first order, where
// |a| and |b| are the 2-norms of the operands' digits.
constexpr unsigned fft_error_growth(const TransformKernels& fft, const TransformShape& shape) {
  // Relative errors, in quarters of the unit roundoff 2^-53.
  constexpr unsigned kRounding = 4;
  constexpr unsigned kRoot = 3;
  const unsigned unfused = fft.fused ? 0 : 2;
  const unsigned turn = kRoot + 2 * kRounding + unfused;  // one multiplication by a root

  // Each level adds once. Each pass of two levels or one also turns once.
  const auto crown = static_cast<unsigned>(std::countr_zero(fft.lanes));
  const unsigned passes = (crown + 1) / 2 + (shape.levels + 1) / 2;
  const unsigned transform = (crown + shape.levels) * kRounding + passes * turn;
  const unsigned leaf = turn + 2 * shape.leaf * kRounding + unfused;
  return 3 * transform + leaf;
}

// What the bound proves of rounding to the nearest integer, from the most to the least.
enum class Verdict {
  exact,          // it is below 1/2
  exact_if_near,  // it is below 1 - kNearDistance, so no wrong integer is within that distance
  unproven,
};

// From the squared norms. The margin of 2^-8 covers the terms of higher order, the norms' own
// rounding, and underflow.
constexpr Verdict fft_verdict(unsigned growth, Limb a_squared_norm, Limb b_squared_norm) {
  static_assert(1 - kNearDistance == 15.0 / 16);
  constexpr DoubleLimb kSixteenthSquared = DoubleLimb{255} << 94;
  DoubleLimb squared_bound = 0;
  if (__builtin_mul_overflow(DoubleLimb{a_squared_norm} * b_squared_norm,
                             DoubleLimb{Limb{growth} * growth}, &squared_bound) ||
      squared_bound >= kSixteenthSquared * 15 * 15) {
    return Verdict::unproven;
  }
  return squared_bound < kSixteenthSquared * 8 * 8 ? Verdict::exact : Verdict::exact_if_near;
}

}  // namespace bigmul::detail
