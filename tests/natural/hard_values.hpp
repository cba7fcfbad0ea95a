// The sizes and values at which division and roots are most likely to go wrong.
#pragma once

#include <algorithm>
#include <vector>

#include "natural/divide.hpp"
#include "natural/divide/long_division.hpp"
#include "natural/root.hpp"
#include "natural/thresholds.hpp"
#include "support/integers.hpp"

namespace bigmul::test {

inline Integer limb_power(std::size_t limbs) { return Integer(1) << 64 * limbs; }

// Small sizes, both sides of each threshold, and a few that reach the transforms.
inline std::vector<std::size_t> telling_sizes() {
  std::vector<std::size_t> sizes = {1, 2, 3, 4, 5, 6, 7, 211, 700};
  const detail::Thresholds& from = detail::thresholds();
  for (const std::size_t size :
       {from.recursive_division, from.newton_division, from.long_newton_blocks,
        from.newton_reciprocal, from.approximate_root, from.newton_root,
        detail::kShortDivisorLimbs + 1, detail::kGuardedQuotientLimbs,
        detail::kRecursiveRootLimbs}) {
    sizes.insert(sizes.end(), {size - 1, size});
  }
  std::ranges::sort(sizes);
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  return sizes;
}

// Values of `size` limbs at which estimates from the top limbs are at their worst.
inline std::vector<Integer> hard_values(Random& random, std::size_t size) {
  const Integer top_bit = limb_power(size) / 2;
  const Integer b = Integer(1) << 32 * size;
  return {top_bit,
          top_bit + limb_power(size - 1) - 1,
          limb_power(size) - 1,
          limb_power(size - 1),
          b * (b - 1) + 1,
          random_positive(random, size)};
}

inline Integer normalised(const Integer& a) {
  return a << (64 * a.limbs().size() - a.bit_length());
}

}  // namespace bigmul::test
