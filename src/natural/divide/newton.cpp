// Dividing by multiplying.
//
// Long division finds a quotient's limbs one at a time, and each costs a pass over the divisor.
// Products are far cheaper than that once they go through a transform, so a large division is best
// turned into products: find Y close to 1 / D, and then A / D is close to A Y. This file finds Y.
// divide_newton, in long_division.cpp, spends it.
//
// The step. Scale D into [1/2, 1), and suppose that Y is already close, so that D Y = 1 + e for a
// small e. Then 1 / D = Y / (1 + e) = Y (1 - e + e^2 - ...), and stopping after two terms gives
//
//   Y' = Y - Y e,    for which D Y' = 1 - e^2.
//
// The error is squared, so the correct limbs double. In decimal, with D = 0.7312 and Y = 1.37:
//
//   D Y = 1.001744,    Y e = 0.00239,    Y' = 1.36761,    where 1 / D = 1.367615...
//
// The cost. A step need be no more precise than its result will be. So the last step works on n
// limbs, the one before on n / 2, and all of them together cost twice the last. Within a step from
// h limbs to n, much is known before it is computed. The top h limbs of D Y are 1.00... or 0.99...,
// and those below the nth do not matter, so e is a slice from the middle of that product. A
// transform of only n limbs yields the slice, since what wraps around lands below it
// (multiply/wrapped.hpp). Then e has just n - h limbs, and only the top half of Y e is wanted. Both
// products are by Y, which is transformed once.
//
// The error. A step starts from h = n / 2 + 1 limbs. As 2h > n, the square of the old error is a
// small multiple of 1 / B of the new last place, and so is every truncation but the final one,
// thanks to a guard limb. Errors therefore never build up: each step ends below 2.
//
// The quotient. A reciprocal as long as the quotient would be a waste. divide_newton takes one of
// half the length or less, and does long division with blocks of that length for digits: the top of
// the remainder times Y is the next block, give or take one, and a product by D takes it off.
//
// Each approximation is refined where it lies, at the top of its final span.
#include "natural/divide/newton.hpp"

#include <cassert>

#include "kernels/linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "natural/divide/long_division.hpp"
#include "natural/leading_limbs.hpp"
#include "natural/thresholds.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {

void refine_reciprocal(Limbs x, const ReusedFactor& by_y, ConstLimbs fraction) {
  const std::size_t n = x.size() - 1;
  const std::size_t h = by_y.limbs().size() - 1;
  const ScratchLimbs scratch(2 * (n - h) + 5);

  // D Y - 1 in units of B^-(n + 1). It is a few times B^-h, so the 1 lies above the window.
  const Limbs excess = scratch.limbs().first(n - h + 2);
  by_y.middle_product(excess, fraction.size() + h - (n + 1), fraction);
  const bool too_small = take_sign(excess);

  const Limbs guarded = scratch.limbs().subspan(excess.size());
  by_y.high_product(guarded, excess);
  const ConstLimbs correction = guarded.subspan(1);
  assign(x.first(n - h), {});
  if (too_small) {
    add(x, x, correction);
  } else {
    subtract(x, x, correction);
  }
}

void approximate_reciprocal(Limbs reciprocal, ConstLimbs fraction) {
  assert(reciprocal.size() >= 2 && fraction.back() >> (kLimbBits - 1) != 0);
  const std::size_t n = reciprocal.size() - 1;
  const LeadingLimbs leading(fraction, n + 1);
  if (n < thresholds().newton_reciprocal) {
    const ScratchLimbs one(2 * n + 2);
    assign(one.limbs(), {});
    one.limbs().back() = 1;
    return divide_recursive(reciprocal, one.limbs(), leading.limbs(), Finish::approximate);
  }
  const Limbs y = reciprocal.last(half_precision(n) + 1);
  approximate_reciprocal(y, leading.limbs());
  refine_reciprocal(reciprocal, ReusedFactor(y, n + 1, n + 3, 2), leading.limbs());
}

}  // namespace bigmul::detail
