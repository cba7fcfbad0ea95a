// Sharing a conversion among threads, where the base is a power of two.
#pragma once

#include <algorithm>

#include "runtime/pieces.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// Cuts `count` digits into runs that each start a limb, and calls convert(limb, after, size) for
// each, side by side. The run has `size` digits, and `after` less significant ones follow it.
template <class Convert>
void for_each_run_of_bits(std::size_t count, unsigned digit_bits, const Convert& convert) {
  constexpr std::size_t kLeastGroups = 1024;  // of 64 digits, which are digit_bits limbs
  if (count < kLeastGroups * kLimbBits) return convert(0, 0, count);
  const Pieces pieces(divide_up(count, kLimbBits), kLeastGroups);
  pieces.for_each([&](std::size_t i) {
    const std::size_t after = pieces.begin(i) * kLimbBits;
    convert(pieces.begin(i) * digit_bits, after,
            std::min(pieces.begin(i + 1) * kLimbBits, count) - after);
  });
}

}  // namespace bigmul::detail
