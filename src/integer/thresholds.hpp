// The sizes, in limbs, at which Integer's operations change method.
#pragma once

#include <cstddef>

#include "kernels/kernel_set.hpp"

namespace bigmul::detail {

struct Thresholds {
  std::size_t recursive_division;  // of the quotient and the divisor
  std::size_t newton_division;     // of the divisor
  std::size_t newton_quotient;     // of the quotient, as well
  std::size_t long_newton_blocks;  // of the divisor
  std::size_t newton_reciprocal;   // of the reciprocal
  std::size_t newton_root;         // of the root
  std::size_t tree_output;         // of the value
  std::size_t output_leaf;
  std::size_t tree_input;
  std::size_t input_leaf;
};

// With 52-bit vector products, multiplying outruns the limb-at-a-time loops from a dozen limbs.
inline constexpr Thresholds kVectorProductThresholds = {
    .recursive_division = 16,
    .newton_division = 48,
    .newton_quotient = 16,
    .long_newton_blocks = 300,
    .newton_reciprocal = 12,
    .newton_root = 60,
    .tree_output = 24,
    .output_leaf = 32,
    .tree_input = 60,
    .input_leaf = 32,
};

inline constexpr Thresholds kScalarProductThresholds = {
    .recursive_division = 40,
    .newton_division = 300,
    .newton_quotient = 100,
    .long_newton_blocks = 300,
    .newton_reciprocal = 100,
    .newton_root = 600,
    .tree_output = 24,
    .output_leaf = 100,
    .tree_input = 200,
    .input_leaf = 64,
};

inline const Thresholds& thresholds() {
  return kernels().isa == Isa::avx512 ? kVectorProductThresholds : kScalarProductThresholds;
}

// The halves of a tree node of this many limbs are worth a thread each.
inline constexpr std::size_t kForkLimbs = 1500;

// A transform of more limbs than this is not kept for reuse: by then memory is dearer than time.
inline constexpr std::size_t kKeptTransformLimbs = std::size_t{1} << 22;

}  // namespace bigmul::detail
