// The values that the tests of Integer share.
#pragma once

#include <vector>

#include "support/integers.hpp"

namespace bigmul::test {

constexpr std::uint64_t kAbsurd = ~std::uint64_t{0};

// Both signs of values around each limb boundary, where storage and carries change.
inline std::vector<Integer> edge_values() {
  Random random(1);
  std::vector<Integer> values = {0, 2, -2};
  for (std::size_t size = 1; size <= 6; ++size) {
    LimbVector power(size);
    power.back() = 1;
    LimbVector top_bit(size);
    top_bit.back() = Limb{1} << 63;
    for (const LimbVector& limbs :
         {all_ones(size), power, top_bit, random_limbs(random, size), runs_of_bits(random, size)}) {
      values.push_back(Integer::from_limbs(limbs));
      values.push_back(Integer::from_limbs(limbs, true));
    }
  }
  values.push_back(random_integer(random, 70));
  return values;
}

// The same value in a heap block with room to spare.
inline Integer roomy(const Integer& value) {
  Integer copy = Integer::from_limbs(all_ones(150));
  copy = value;
  return copy;
}

}  // namespace bigmul::test
