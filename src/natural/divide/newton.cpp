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
#include "kernels/parallel_linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "natural/divide.hpp"
#include "natural/divide/long_division.hpp"
#include "natural/leading_limbs.hpp"
#include "natural/thresholds.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

// x holds an estimate in its top h + 1 limbs, and `error`, in two's complement and with a guard
// limb, times Y is what that has too much. Takes it off, and so fills the rest of x.
void take_off(Limbs x, Limbs error, const ReusedFactor& by_y, Limbs guarded) {
  const bool too_small = parallel::take_sign(error);
  by_y.high_product(guarded, error);
  const ConstLimbs correction = guarded.subspan(1);
  parallel::assign(x.first(x.size() - by_y.limbs().size()), {});
  if (too_small) {
    parallel::add(x, x, correction);
  } else {
    parallel::subtract(x, x, correction);
  }
}

}  // namespace

void refine_reciprocal(Limbs x, const ReusedFactor& by_y, ConstLimbs fraction) {
  const std::size_t n = x.size() - 1;
  const std::size_t h = by_y.limbs().size() - 1;
  const ScratchLimbs scratch(2 * (n - h) + 5);

  // D Y - 1 in units of B^-(n + 1). It is a few times B^-h, so the 1 lies above the window.
  const Limbs excess = scratch.limbs().first(n - h + 2);
  by_y.middle_product(excess, fraction.size() + h - (n + 1), fraction);
  take_off(x, excess, by_y, scratch.limbs().subspan(excess.size()));
}

void approximate_reciprocal(Limbs reciprocal, ConstLimbs fraction) {
  assert(reciprocal.size() >= 2 && fraction.back() >> (kLimbBits - 1) != 0);
  const std::size_t n = reciprocal.size() - 1;
  const LeadingLimbs leading(fraction, n + 1);
  if (n < thresholds().newton_reciprocal) {
    const ScratchLimbs one(2 * n + 2);
    parallel::assign(one.limbs(), {});
    one.limbs().back() = 1;
    return divide_recursive(reciprocal, one.limbs(), leading.limbs(), Finish::approximate);
  }
  const Limbs y = reciprocal.last(half_precision(n) + 1);
  approximate_reciprocal(y, leading.limbs());
  refine_reciprocal(reciprocal, ReusedFactor(y, n + 1, n + 3, 2), leading.limbs());
}

// The last step of the iteration, taken on the quotient itself (Karp and Markstein, 1997): from
// Z = U Y to Z - Y (D Z - U). Z is within (2 U + 4) B^-h, so every error but the last truncation is
// below 2^28 of the guard limb's last place.
void quotient_of_fractions(Limbs quotient, ConstLimbs dividend, ConstLimbs divisor) {
  const std::size_t n = quotient.size() - 1;
  const std::size_t h = half_precision(n);
  assert(n >= 1 && dividend.size() >= n + 2 && divisor.size() >= n + 2);
  assert(dividend.back() >> 24 == 0);
  const ScratchLimbs y(h + 1);
  approximate_reciprocal(y.limbs(), divisor);
  // Y's transform would have to wait through the product by D, and double its memory.
  const ReusedFactor by_y(y.limbs(), h + 2, n + 3, 1);

  const ScratchLimbs scratch(h + 2);
  by_y.high_product(scratch.limbs(), dividend.last(h + 2));
  const Limbs estimate = quotient.last(h + 1);
  parallel::assign(estimate, scratch.limbs().first(h + 1));

  // D Z - U in units of B^-(n + 1). The limbs above the window cancel.
  const Limbs excess = scratch.limbs().first(n - h + 2);
  middle_product(excess, h, estimate, divisor.last(n + 1));
  parallel::subtract(excess, excess, dividend.last(n + 2).first(excess.size()));
  take_off(quotient, excess, by_y, ScratchLimbs(excess.size() + 1).limbs());
}

}  // namespace bigmul::detail
