// The FFT's roots of unity. They are computed in integers, so that their error is proven and
// depends neither on the maths library nor on the rounding mode.
#pragma once

#include <array>
#include <cstddef>

#include "runtime/types.hpp"

namespace bigmul::detail {

struct UnitRoot {
  double re;
  double im;
};

// An angle, in units of 2^-64 of a turn.
using Turn = Limb;

namespace fixed_point {

// Fractions are in units of 2^-64.
constexpr Limb times(Limb x, Limb y) { return high_limb(DoubleLimb{x} * y); }

inline constexpr auto kInverseFactorials = [] {
  std::array<Limb, 21> inverses{};
  Limb factorial = 1;
  for (std::size_t n = 2; n < inverses.size(); ++n) {
    factorial *= n;
    inverses[n] = low_limb((DoubleLimb{1} << kLimbBits) / factorial);
  }
  return inverses;
}();

// y/first! - y^2/(first + 2)! + ..., up to the term in 1/last!.
constexpr Limb alternating_series(Limb y, std::size_t first, std::size_t last) {
  Limb sum = 0;
  for (std::size_t n = last; n >= first; n -= 2) sum = times(y, kInverseFactorials[n] - sum);
  return sum;
}

// The nearest multiple of 2^-53, counted in those.
constexpr Limb rounded(Limb fraction) { return (fraction + (1 << 10)) >> 11; }

}  // namespace fixed_point

// exp(2 pi i angle). Each part is within 2^-54 + 2^-60; docs/exactness.md has the count.
constexpr UnitRoot unit_root(Turn angle) {
  using namespace fixed_point;
  constexpr Limb kQuarterPi = 0xc90f'daa2'2168'c234;
  constexpr Turn kEighth = Turn{1} << 61;
  const Turn octant = angle / kEighth;
  const Turn from_axis = octant % 2 == 0 ? angle % kEighth : kEighth - angle % kEighth;
  const Limb x = low_limb(DoubleLimb{from_axis} * kQuarterPi / kEighth);  // at most pi / 4
  const Limb x_squared = times(x, x);
  const Limb sine = rounded(x - times(x, alternating_series(x_squared, 3, 19)));
  const Limb cosine = (Limb{1} << 53) - rounded(alternating_series(x_squared, 2, 20));

  const bool steep = (octant + 1) % 4 >= 2;
  const auto exactly = [](Limb magnitude, bool negative) {
    return static_cast<double>(static_cast<std::int64_t>(magnitude)) *
           (negative ? -0x1p-53 : 0x1p-53);
  };
  return {exactly(steep ? sine : cosine, (octant + 2) % 8 >= 4),
          exactly(steep ? cosine : sine, octant >= 4)};
}

// The angle of r, where node `index` at `depth` below x^N - i has the modulus x^n - r.
constexpr Turn node_angle(unsigned depth, std::size_t index) {
  Turn angle = Turn{1} << 62;
  for (unsigned bit = depth; bit-- != 0;) angle = angle / 2 + (Turn{index >> bit & 1} << 63);
  return angle;
}

// The layout of a table of roots, in complex vectors: each is `lanes` real parts and then as many
// imaginary parts. A table serves transforms whose levels have one parity. It starts with the
// square root of each lane's modulus, which only an odd number of levels needs. Then, for every
// second depth and each node in order, come w, w^2 and w^3, where the node's modulus is x^n - w^4.
constexpr std::size_t root_table_position(unsigned depth, std::size_t index) {
  return 1 + (std::size_t{1} << depth) - (std::size_t{1} << depth % 2) + 3 * index;
}

}  // namespace bigmul::detail
