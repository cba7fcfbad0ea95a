// The lengths that a transform can have, and what each costs. Inline, since the smallest products
// feel the time that it takes to plan them.
#pragma once

#include <algorithm>
#include <bit>

#include "multiply/transform/plan.hpp"

namespace bigmul::detail {

enum class Rounding { up, down };

// The nearest length, in the given direction, of the form leaf * 2^levels. At least three levels
// make stripes whole bytes, and at least 32 points make the wrap size whole limbs.
inline TransformShape shape_near(const TransformKernels& table, std::size_t limbs,
                                 unsigned digit_bits, unsigned channels, Rounding rounding) {
  const std::size_t column_bits = table.stripes() * digit_bits;
  const std::size_t length = rounding == Rounding::up ? divide_up(limbs * kLimbBits, column_bits)
                                                      : limbs * kLimbBits / column_bits;
  const unsigned least_levels = table.lanes >= 4 ? 3 : 5;
  auto levels = std::max(least_levels, static_cast<unsigned>(std::bit_width(length >> 3)));
  std::size_t leaf = length >> levels;
  if (rounding == Rounding::up && leaf << levels != length) ++leaf;
  if (leaf > TransformShape::kMaxLeaf) {
    leaf /= 2;
    ++levels;
  }
  leaf = std::max<std::size_t>(leaf, TransformShape::kMinLeaf);
  // A single level takes as many loads and stores as a pass, so pair it up if the leaf can halve.
  // That doubles the FFT's table of roots, which from these levels on would be too large to keep.
  constexpr unsigned kUnpairedLevels = 19;
  if (levels % 2 != 0 && levels < kUnpairedLevels && leaf % 2 == 0 &&
      leaf >= 2 * table.least_leaf) {
    leaf /= 2;
    ++levels;
  }
  return {.leaf = static_cast<unsigned>(leaf),
          .levels = levels,
          .digit_bits = digit_bits,
          .channels = channels,
          .roots = nullptr};
}

// Time for each column and channel, in tenths of a level. The leaf products cost in proportion to
// the leaf, and the rest is loading and storing. The FFT's single level costs most of a pass.
inline std::size_t cost_of(Transform transform, const TransformShape& shape) {
  const unsigned rest = transform == Transform::fft ? 6 * shape.leaf + 5 * (shape.levels % 2) + 70
                                                    : 3 * shape.leaf + 150;
  return shape.length() * shape.channels * (10 * shape.levels + rest);
}

inline Plan plan_of(Transform transform, const TransformKernels& table,
                    const TransformShape& shape) {
  return {transform, shape, shape.length() * table.stripes() * shape.digit_bits / kLimbBits,
          cost_of(transform, shape)};
}

}  // namespace bigmul::detail
