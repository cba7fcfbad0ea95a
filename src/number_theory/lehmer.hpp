// Steps of Euclid's algorithm that the leading bits of a pair suffice to find (Lehmer, 1938).
//
// The lemma behind this file and euclid.cpp, after Möller, "On Schönhage's algorithm and
// subquadratic integer gcd computation" (2008). Cut the low p bits from a pair, leaving at most t
// bits, and take steps that keep both at least 2^f, where f > t / 2. The entries of their matrix
// are below 2^(t - f) <= 2^(f - 1). So on the whole pair the same steps are valid, for the bits
// that were cut move each result by less than 2^(p + f - 1), and leave it above that.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>

#include "natural/word.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// Names one number of a pair.
enum class Side { first, second };

// Those that leading_steps gives have entries below 2^63.
struct LimbMatrix {
  Limb m00 = 1;
  Limb m01 = 0;
  Limb m10 = 0;
  Limb m11 = 1;

  [[nodiscard]] bool is_identity() const { return (m01 | m10) == 0; }

  friend LimbMatrix operator*(const LimbMatrix& x, const LimbMatrix& y) {
    return {x.m00 * y.m00 + x.m01 * y.m10, x.m00 * y.m01 + x.m01 * y.m11,
            x.m10 * y.m00 + x.m11 * y.m10, x.m10 * y.m01 + x.m11 * y.m11};
  }
};

// Takes steps while both stay at least 2^floor. An observer is told of each by
// step(the side that shrank, the low limb of the quotient).
template <class Observer>
LimbMatrix limb_steps(Limb a, Limb b, unsigned floor, Observer& observer) {
  LimbMatrix m;
  const Limb least = Limb{1} << floor;
  if (std::min(a, b) < least) return m;
  // One number shrinks, and its column of the matrix is added to the other's.
  const auto step = [&](Side side, Limb& x, Limb y, Limb& to0, Limb& to1, Limb from0, Limb from1) {
    const Limb quotient = x / y;
    x %= y;
    if (x < least) return false;
    to0 += quotient * from0;
    to1 += quotient * from1;
    observer.step(side, quotient);
    return true;
  };
  // If a < b the first quotient is zero, which costs less than a branch that cannot be predicted.
  while (step(Side::first, a, b, m.m01, m.m11, m.m00, m.m10) &&
         step(Side::second, b, a, m.m00, m.m10, m.m01, m.m11)) {
  }
  return m;
}

// The same for two limbs, by two runs on their leading limb. Both are below 2^(floor + 63).
template <class Observer>
LimbMatrix double_limb_steps(DoubleLimb a, DoubleLimb b, unsigned floor, Observer& observer) {
  const auto run = [&] {
    const unsigned cut = kLimbBits - leading_zeros(high_limb(a | b));
    const unsigned limb_floor = cut == 0 ? floor : std::max(floor + 1, cut + 33) - cut;
    if (limb_floor >= kLimbBits) return LimbMatrix();
    return limb_steps(low_limb(a >> cut), low_limb(b >> cut), limb_floor, observer);
  };
  const LimbMatrix first = run();
  const DoubleLimb next_a = first.m11 * a - first.m01 * b;
  b = first.m00 * b - first.m10 * a;
  a = next_a;
  return first * run();
}

// About 60 bits' worth of steps that keep a and b at least 2^floor, or fewer, or none. The spans
// have one size, and not both end in zero.
template <class Observer>
LimbMatrix leading_steps(ConstLimbs a, ConstLimbs b, std::uint64_t floor, Observer& observer) {
  const std::size_t n = a.size();
  assert(n == b.size() && (a.back() | b.back()) != 0);
  const unsigned zeros = leading_zeros(a.back() | b.back());
  const std::uint64_t bits = kLimbBits * n - zeros;
  if (bits <= floor + 1) return {};
  if (n <= 2) {
    const auto small_floor = static_cast<unsigned>(std::max(floor + 63, bits) - 63);
    return double_limb_steps(join_limbs(a), join_limbs(b), small_floor, observer);
  }
  const auto leading = [n, zeros](ConstLimbs x) {
    return join_limbs(shifted_in(x[n - 1], x[n - 2], zeros), shifted_in(x[n - 2], x[n - 3], zeros));
  };
  const std::uint64_t cut = bits - 2 * kLimbBits;
  const auto leading_floor = static_cast<unsigned>(std::max(floor + 1, cut + 65) - cut);
  return double_limb_steps(leading(a), leading(b), leading_floor, observer);
}

// (a, b) = M^-1 (a, b), for steps that are valid on them. A sum stays within 2^127 in size.
inline void take_steps(Limbs a, Limbs b, const LimbMatrix m) {
  SignedDoubleLimb x = 0;
  SignedDoubleLimb y = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    x += static_cast<SignedDoubleLimb>(DoubleLimb{m.m11} * a[i] - DoubleLimb{m.m01} * b[i]);
    y += static_cast<SignedDoubleLimb>(DoubleLimb{m.m00} * b[i] - DoubleLimb{m.m10} * a[i]);
    a[i] = static_cast<Limb>(x);
    b[i] = static_cast<Limb>(y);
    x >>= kLimbBits;
    y >>= kLimbBits;
  }
  assert(x == 0 && y == 0);
}

// The row (u, v) = (u, v) M. The results must fit.
inline void record_steps(Limbs u, Limbs v, const LimbMatrix m) {
  DoubleLimb x = 0;
  DoubleLimb y = 0;
  for (std::size_t i = 0; i < u.size(); ++i) {
    x += DoubleLimb{m.m00} * u[i] + DoubleLimb{m.m10} * v[i];
    y += DoubleLimb{m.m01} * u[i] + DoubleLimb{m.m11} * v[i];
    u[i] = low_limb(x);
    v[i] = low_limb(y);
    x >>= kLimbBits;
    y >>= kLimbBits;
  }
  assert(x == 0 && y == 0);
}

}  // namespace bigmul::detail
