// The start of every square root. It is found in integers, since the processor's own square root
// would raise the caller's floating-point flags, and guarding against that takes longer than this.
#pragma once

#include <array>
#include <cstdint>

#include "runtime/types.hpp"

namespace bigmul::detail {

// 2^14 / sqrt(x), rounded down, at the middle of each cell of width 2^-9 in [1/4, 1).
inline constexpr auto kInverseRoots = [] {
  std::array<std::uint16_t, 384> table{};
  Limb y = Limb{1} << 15;
  for (Limb cell = 0; cell < table.size(); ++cell) {
    while (y * y * (2 * (cell + 128) + 1) > Limb{1} << 38) --y;
    table[cell] = static_cast<std::uint16_t>(y);
  }
  return table;
}();

// sqrt(top B), for top >= B / 4. It is low by less than 2^31, and never high.
//
// With x = top / B, the table gives 1 / sqrt(x) within a factor of 1 +- 2^-8.9. Newton's step
// y (3 - x y^2) / 2 leaves a relative error d < 2^-17.1, and s = x y is as close to sqrt(x). Then
// s + y (x - s^2) / 2 is low by about 3 d^2 / 2 < 2^-33.6. Truncation can make it high, but by less
// than the margin.
constexpr Limb estimate_square_root(Limb top) {
  constexpr Limb kMargin = Limb{1} << 20;
  const Limb x = top >> 32;                                                        // of 2^-32
  const Limb rough = kInverseRoots[(top >> 55) - 128];                             // of 2^-14
  const Limb y = ((3 * rough << 44) - (x * rough >> 16) * (rough * rough)) >> 29;  // of 2^-30
  const Limb s = x * y >> 30;                                                      // of 2^-32
  const std::int64_t residual = static_cast<std::int64_t>(top - s * s) >> 18;      // of 2^-46
  return (s << 32) - kMargin + static_cast<Limb>(residual * static_cast<std::int64_t>(y) >> 13);
}

}  // namespace bigmul::detail
