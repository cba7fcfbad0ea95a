// The square root by Newton's iteration, with no division.
//
// If S is close to sqrt(A), then S + (A - S^2) / 2S has twice as many correct limbs. The residual
// A - S^2 is small, so 1 / S is needed only to the precision that S already has. It is carried
// along as Y, and refined after each step by one step of natural/newton.hpp, whose account of the
// precisions and errors holds here too.
#include <algorithm>
#include <cassert>

#include "kernels/linear.hpp"
#include "kernels/parallel_linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "natural/divide.hpp"
#include "natural/leading_limbs.hpp"
#include "natural/newton.hpp"
#include "natural/reused_factor.hpp"
#include "natural/root.hpp"
#include "natural/thresholds.hpp"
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
    if (!reciprocal.empty()) approximate_reciprocal(NearSpace(), reciprocal, root);
    return;
  }
  const std::size_t h = half_precision(n);
  const bool last = reciprocal.empty();
  const ScratchLimbs spare(last ? h + 1 : 0);
  const Limbs y = last ? spare.limbs() : reciprocal.last(h + 1);
  root_and_reciprocal(root.last(h), y, fraction);
  const ReusedFactor by_y(y, last ? h + 1 : n, 2 * h + 2, last ? 1 : 3);
  refine_root(root, by_y, fraction);
  if (!last) refine_reciprocal(NearSpace(), reciprocal, by_y, root);
}

}  // namespace

void approximate_sqrt(Limbs root, ConstLimbs fraction) {
  assert(!root.empty() && fraction.back() >> (kLimbBits - 2) != 0);
  root_and_reciprocal(root, {}, fraction);
}

bool NearSpace::start_root(Limbs root, ConstLimbs fraction) {
  if (root.size() >= thresholds().newton_root) return false;
  approximate_sqrt(root, fraction);
  return true;
}

}  // namespace bigmul::detail
