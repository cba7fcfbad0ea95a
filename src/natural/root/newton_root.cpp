// The square root by Newton's iteration, with no division.
//
// If S is close to sqrt(A), then S + (A - S^2) / 2S has twice as many correct limbs. The residual
// A - S^2 is small, so 1 / S is needed only to the precision that S already has. It is carried
// along as Y, and refined after each step by one step of divide/newton.cpp, whose account of the
// precisions and errors holds here too.
#include <algorithm>
#include <array>
#include <cassert>

#include "kernels/linear.hpp"
#include "kernels/parallel_linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "natural/divide.hpp"
#include "natural/divide/newton.hpp"
#include "natural/leading_limbs.hpp"
#include "natural/reused_factor.hpp"
#include "natural/root.hpp"
#include "natural/thresholds.hpp"
#include "natural/word/limb_divisor.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

void raise_root(Limbs root, ConstLimbs correction) {
  if (parallel::add(root, root, correction) != 0)
    std::ranges::fill(root, ~Limb{0});  // the true root is below 1
}

// `root` holds S, near sqrt(A), in its top h limbs, and `by_y` multiplies by Y, within 11 B^-h of
// 1 / sqrt(A). Makes all n limbs S + Y (A - S^2) / 2.
void refine_root(Limbs root, const ReusedFactor& by_y, ConstLimbs fraction) {
  const std::size_t n = root.size();
  const std::size_t h = by_y.limbs().size() - 1;
  const ScratchLimbs scratch(n + 4);

  // A - S^2 in units of B^-2h. It is below 5 B^-h.
  const Limbs residual = scratch.limbs().first(h + 1);
  subtract_product(residual, LeadingLimbs(fraction, 2 * h).limbs(), root.last(h), root.last(h));
  const bool too_large = parallel::take_sign(residual);

  const Limbs guarded = scratch.limbs().subspan(residual.size());
  by_y.high_product(guarded, residual);
  const Limbs correction = guarded.subspan(1);
  parallel::shift_right(correction, correction, 1);
  parallel::assign(root.first(n - h), {});
  if (too_large) {
    parallel::subtract(root, root, correction);
  } else {
    raise_root(root, correction);
  }
}

// One step S + (A - S^2) / 2S from an exact root and remainder.
void root_by_division(Limbs root, ConstLimbs fraction) {
  const std::size_t n = root.size();
  const std::size_t h = half_precision(n);
  const ScratchLimbs scratch(2 * h + n - h + 2);
  const Limbs residual = scratch.limbs().first(2 * h);
  assign_leading(residual, fraction);
  sqrt_recursive(root.last(h), residual);
  if (h == n) return;

  const Limbs correction = scratch.limbs().subspan(2 * h);
  approximate_quotient(correction, residual.first(h + 1), root.last(h), n - h);
  parallel::shift_right(correction, correction, 1);
  parallel::assign(root.first(n - h), {});
  raise_root(root, correction);
}

// Finds the root and, unless `reciprocal` is empty, its reciprocal to the same precision. The two
// iterations feed each other, and share the transform of the coarser reciprocal.
void root_and_reciprocal(Limbs root, Limbs reciprocal, ConstLimbs fraction) {
  const std::size_t n = root.size();
  if (n < thresholds().newton_root) {
    root_by_division(root, fraction);
    if (!reciprocal.empty()) approximate_reciprocal(reciprocal, root);
    return;
  }
  const std::size_t h = half_precision(n);
  const bool last = reciprocal.empty();
  const ScratchLimbs spare(last ? h + 1 : 0);
  const Limbs y = last ? spare.limbs() : reciprocal.last(h + 1);
  root_and_reciprocal(root.last(h), y, fraction);
  const ReusedFactor by_y(y, last ? h + 1 : n, 2 * h + 2, last ? 1 : 3);
  refine_root(root, by_y, fraction);
  if (!last) refine_reciprocal(reciprocal, by_y, root);
}

}  // namespace

void approximate_sqrt(Limbs root, ConstLimbs fraction) {
  assert(!root.empty() && fraction.back() >> (kLimbBits - 2) != 0);
  root_and_reciprocal(root, {}, fraction);
}

// The last step is taken on the product, so the root is never found in full. With S within 4 B^-h
// and e = (A - S^2) / 2A, which is below 12 B^-h in size, F sqrt(A) = F S (1 + e + O(e^2)). As 2h >
// n, the errors that count are from cutting F S, which is 1, and F S e, which is 2.
RootFactor::RootFactor(Limb radicand, std::size_t n)
    : root_(half_precision(n) + 1), defect_(half_precision(n) + 2) {
  assert(n >= 1 && leading_zeros(radicand) == 1);
  const std::array<Limb, 1> fraction = {radicand};
  const Limbs root = root_.span().first(half_precision(n));
  const Limbs defect = defect_.span();
  if (root.size() < thresholds().newton_root) {
    approximate_sqrt(root, fraction);
  } else {
    // With F = 1 this is an iteration too, and one that needs no reciprocal.
    RootFactor(radicand, root.size()).multiply(root_.span(), std::array<Limb, 1>{1});
  }
  defect[0] = 0;
  subtract_product(defect.subspan(1), LeadingLimbs(fraction, 2 * root.size()).limbs(), root, root);
  too_large_ = parallel::take_sign(defect);
  divide_by_limb(defect, defect, 2 * radicand);
}

void RootFactor::multiply(Limbs product, ConstLimbs factor) const {
  const std::size_t n = product.size() - 1;
  const std::size_t h = root_.span().size() - 1;
  assert(h == half_precision(n) && factor.back() >> 24 == 0);
  {
    factor = factor.last(std::min(factor.size(), n + 2));
    const ScratchLimbs whole(h + factor.size());
    bigmul::multiply(whole.limbs(), root_.span().first(h), factor);
    assign_leading(product, whole.limbs());
  }
  const ConstLimbs e = defect_.span().first(h + 1);  // in units of B^-2h
  const ScratchLimbs correction(n - h + 2);
  ReusedFactor(e, h + 2, 2 * h + 3, 1)
      .high_product(correction.limbs(), product.last(std::min(h + 2, n + 1)));
  if (too_large_) {
    parallel::subtract(product, product, correction.limbs());
  } else {
    parallel::add(product, product, correction.limbs());
  }
}

}  // namespace bigmul::detail
