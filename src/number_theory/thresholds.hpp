// The sizes, in limbs, from which number theory uses each method.
#pragma once

#include <cstddef>

#include "kernels/kernel_set.hpp"

namespace bigmul::detail {

// Where the kernel set has radix 2^52.
inline constexpr std::size_t kVectorMontgomeryLimbs = 7;

struct NumberTheoryThresholds {
  std::size_t barrett;             // in place of Montgomery's method
  std::size_t prepared_reduction;  // Barrett's method in place of division, in a Modulus
  std::size_t half_gcd;
};

inline constexpr NumberTheoryThresholds kNumberTheoryWithIfma = {
    .barrett = 257,
    .prepared_reduction = 14,
    .half_gcd = 60,
};
static_assert((kNumberTheoryWithIfma.barrett - 1) * kLimbBits <= MontgomeryShape::kMaxModulusBits);

inline constexpr NumberTheoryThresholds kNumberTheoryWithoutIfma = {
    .barrett = 90,
    .prepared_reduction = 64,
    .half_gcd = 90,
};

inline const NumberTheoryThresholds& number_theory_thresholds() {
  return kernels().montgomery.radix52 != nullptr ? kNumberTheoryWithIfma : kNumberTheoryWithoutIfma;
}

}  // namespace bigmul::detail
