// A step goes from h limbs of precision to n, where h = n / 2 + 1. As 2h > n, the square of the old
// error is a small multiple of 1 / B of the new last place, and so is every truncation but the
// final one, thanks to a guard limb. Errors therefore never build up: each step ends below 2.
//
// Each approximation is refined where it lies, at the top of its final span.
#include "natural/divide/newton.hpp"

#include <algorithm>
#include <cassert>

#include "kernels/linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "natural/divide.hpp"
#include "natural/divide/long_division.hpp"
#include "natural/reused_factor.hpp"
#include "natural/root.hpp"
#include "natural/thresholds.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

constexpr std::size_t half_precision(std::size_t n) { return n / 2 + 1; }

// The top `size` limbs of a fraction, padded with low zeros if it has fewer.
void assign_leading(Limbs leading, ConstLimbs fraction) {
  const std::size_t size = std::min(leading.size(), fraction.size());
  assign(leading.first(leading.size() - size), {});
  assign(leading.last(size), fraction.last(size));
}

// The same, with no copy unless there is padding.
class LeadingLimbs {
 public:
  LeadingLimbs(ConstLimbs fraction, std::size_t size)
      : padded_(size > fraction.size() ? size : 0),
        limbs_(size > fraction.size() ? padded_.limbs() : fraction.last(size)) {
    if (size > fraction.size()) assign_leading(padded_.limbs(), fraction);
  }

  [[nodiscard]] ConstLimbs limbs() const { return limbs_; }

 private:
  ScratchLimbs padded_;
  ConstLimbs limbs_;
};

// x holds Y, near 1 / D, in its top h + 1 limbs, and `by_y` multiplies by those. Makes all n + 1
// limbs Y - Y (D Y - 1). The fraction has n or n + 1 limbs.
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

void raise_root(Limbs root, ConstLimbs correction) {
  if (add(root, root, correction) != 0)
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
  const bool too_large = take_sign(residual);

  const Limbs guarded = scratch.limbs().subspan(residual.size());
  by_y.high_product(guarded, residual);
  const Limbs correction = guarded.subspan(1);
  shift_right(correction, correction, 1);
  assign(root.first(n - h), {});
  if (too_large) {
    subtract(root, root, correction);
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
  shift_right(correction, correction, 1);
  assign(root.first(n - h), {});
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

void approximate_sqrt(Limbs root, ConstLimbs fraction) {
  assert(!root.empty() && fraction.back() >> (kLimbBits - 2) != 0);
  root_and_reciprocal(root, {}, fraction);
}

}  // namespace bigmul::detail
