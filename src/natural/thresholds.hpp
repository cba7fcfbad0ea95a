// The sizes, in limbs, at which division, roots and conversion change method.
#pragma once

#include <cstddef>

#include "kernels/kernel_set.hpp"

namespace bigmul::detail {

struct Thresholds {
  // The least size for each method.
  std::size_t recursive_division;  // of the quotient and the divisor
  std::size_t repeated_divisor;    // likewise
  std::size_t newton_division;     // likewise
  std::size_t long_newton_blocks;  // of the divisor
  std::size_t newton_reciprocal;
  std::size_t approximate_root;
  std::size_t newton_root;
  std::size_t scaled_output;
  std::size_t tree_input;

  // The greatest size of a leaf in each conversion tree.
  std::size_t output_leaf;
  std::size_t fraction_leaf;
  std::size_t input_leaf;
};

// With 52-bit vector products, multiplying outruns the limb-at-a-time loops from a dozen limbs.
inline constexpr Thresholds kVectorProductThresholds = {
    .recursive_division = 20,
    .repeated_divisor = 9,
    .newton_division = 36,
    .long_newton_blocks = 450,
    .newton_reciprocal = 20,
    .approximate_root = 20,
    .newton_root = 76,
    .scaled_output = 70,
    .tree_input = 65,
    .output_leaf = 32,
    .fraction_leaf = 40,
    .input_leaf = 32,
};

inline constexpr Thresholds kScalarProductThresholds = {
    .recursive_division = 22,
    .repeated_divisor = 28,
    .newton_division = 180,
    .long_newton_blocks = 100,
    .newton_reciprocal = 40,
    .approximate_root = 20,
    .newton_root = 240,
    .scaled_output = 400,
    .tree_input = 150,
    .output_leaf = 32,
    .fraction_leaf = 100,
    .input_leaf = 48,
};

inline const Thresholds& thresholds() {
  return kernels().isa == Isa::avx512 ? kVectorProductThresholds : kScalarProductThresholds;
}

// Division by up to this many limbs is straight-line code.
inline constexpr std::size_t kShortDivisorLimbs = 8;

// So is a row of schoolbook division, up to this many.
inline constexpr std::size_t kStraightRowLimbs = 40;

// A divisor of up to this many limbs keeps its reciprocal from this many uses in a row.
inline constexpr std::size_t kRepeatedDivisorLimbs = 128;
inline constexpr std::size_t kRepeatedDivisorUses = 4;

// A short one keeps residues instead, from this many limbs.
inline constexpr std::size_t kFoldedDivisorLimbs = 5;

// From a divisor of this many limbs, a guard limb of the quotient costs less than the remainder.
inline constexpr std::size_t kGuardedQuotientLimbs = 14;

// A square root of this many limbs is found by halves.
inline constexpr std::size_t kRecursiveRootLimbs = 32;

// The halves of a tree node of this many limbs are worth a thread each.
inline constexpr std::size_t kForkLimbs = 1500;

// A transform of more limbs than this is not kept for reuse: by then memory is dearer than time.
inline constexpr std::size_t kKeptTransformLimbs = std::size_t{1} << 22;

}  // namespace bigmul::detail
