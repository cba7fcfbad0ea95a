// Dividing by multiplying.
//
// Long division finds a quotient's limbs one at a time, and each costs a pass over the divisor.
// Products are far cheaper than that once they go through a transform, so a large division is best
// turned into products: find Y close to 1 / D, and then A / D is close to A Y. This file finds Y.
// divide_newton, in divide/long_division.cpp, spends it.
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
//
// A fraction is limbs with the point above the top one. It may have any size: those too low to
// matter cost nothing. No result may overlap an operand.
#pragma once

#include <cassert>

#include "natural/space.hpp"

namespace bigmul::detail {

// The limbs of precision from which one step reaches n.
constexpr std::size_t half_precision(std::size_t n) { return n / 2 + 1; }

// x holds an estimate in its top h + 1 limbs, and `error`, in two's complement and with a guard
// limb, times Y is what that has too much. Takes it off, and so fills the rest of x.
template <class Space>
void take_off(Space space, SpanIn<Space> x, SpanIn<Space> error, const typename Space::Factor& by_y,
              SpanIn<Space> guarded) {
  const bool too_small = space.take_sign(error);
  space.expect_small(error);
  by_y.high_product(guarded, error);
  space.assign(x.first(x.size() - by_y.limbs().size()), {});
  if (too_small) {
    space.add(x, guarded.subspan(1));
  } else {
    space.subtract(x, guarded.subspan(1));
  }
}

// One step, for an iteration that needs the reciprocal of what it is refining. With n = x.size() -
// 1 and h = half_precision(n), x holds Y, within a few B^-h of 1 / D, in its top h + 1 limbs, and
// `by_y` multiplies by those. Makes all of x Y - Y (D Y - 1). The fraction has n or n + 1 limbs.
template <class Space>
void refine_reciprocal(Space space, SpanIn<Space> x, const typename Space::Factor& by_y,
                       ConstSpanIn<Space> fraction) {
  const std::size_t n = x.size() - 1;
  const std::size_t h = by_y.limbs().size() - 1;
  const typename Space::Scratch scratch(2 * (n - h) + 5);

  // D Y - 1 in units of B^-(n + 1). It is a few times B^-h, so the 1 lies above the window.
  const auto excess = scratch.limbs().first(n - h + 2);
  by_y.middle_product(excess, fraction.size() + h - (n + 1), fraction);
  take_off(space, x, excess, by_y, scratch.limbs().subspan(excess.size()));
}

// For a fraction D in [1/2, 1) and n = reciprocal.size() - 1 >= 1: |reciprocal - B^n / D| < 2.
template <class Space>
void approximate_reciprocal(Space space, SpanIn<Space> reciprocal, ConstSpanIn<Space> fraction) {
  assert(reciprocal.size() >= 2);
  const std::size_t n = reciprocal.size() - 1;
  const typename Space::Leading leading(fraction, n + 1);
  if (space.start_reciprocal(reciprocal, leading.limbs())) return;
  const auto y = reciprocal.last(half_precision(n) + 1);
  approximate_reciprocal(space, y, leading.limbs());
  refine_reciprocal(space, reciprocal, space.factor(y, n + 1, n + 3, 2), leading.limbs());
}

// For a fraction D in [1/2, 1), a U below 2^24 whose top limb is its whole part, and n =
// quotient.size() - 1 >= 1: |quotient - B^n U / D| < 2. Each operand has at least n + 2 limbs.
// Unlike approximate_quotient, it copies neither, and keeps no transform.
//
// The last step of the iteration is taken on the quotient itself (Karp and Markstein, 1997): from
// Z = U Y to Z - Y (D Z - U). Z is within (2 U + 4) B^-h, so every error but the last truncation is
// below 2^28 of the guard limb's last place.
template <class Space>
void quotient_of_fractions(Space space, SpanIn<Space> quotient, ConstSpanIn<Space> dividend,
                           ConstSpanIn<Space> divisor) {
  const std::size_t n = quotient.size() - 1;
  const std::size_t h = half_precision(n);
  assert(n >= 1 && dividend.size() >= n + 2 && divisor.size() >= n + 2);
  const typename Space::Scratch reciprocal(h + 1);
  auto y = reciprocal.limbs();
  space.step(
      {"reciprocal", h}, [&] { approximate_reciprocal(space, y, divisor); }, y);
  // Y's transform would have to wait through the product by D, and double its memory.
  const auto by_y = space.factor(y, h + 2, n + 3, 1);

  const typename Space::Scratch scratch(h + 2);
  auto estimate = quotient.last(h + 1);
  const auto find_estimate = [&] {
    by_y.high_product(scratch.limbs(), dividend.last(h + 2));
    space.assign(estimate, scratch.limbs().first(h + 1));
  };
  space.step({"estimate", h}, find_estimate, estimate);

  // D Z - U in units of B^-(n + 1). The limbs above the window cancel.
  auto excess = scratch.limbs().first(n - h + 2);
  const auto find_excess = [&] {
    space.middle_product(excess, h, estimate, divisor.last(n + 1));
    space.subtract(excess, dividend.last(n + 2).first(excess.size()));
  };
  space.step({"excess", n}, find_excess, excess);
  take_off(space, quotient, excess, by_y, typename Space::Scratch(excess.size() + 1).limbs());
}

}  // namespace bigmul::detail
