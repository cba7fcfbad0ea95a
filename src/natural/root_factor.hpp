// The square root of one limb, ready to multiply by. That is cheaper than finding the root itself,
// and then the product.
//
// The last step of Newton's iteration is taken on the product, so the root is never found in full.
// With S within 4 B^-h and e = (A - S^2) / 2A, which is below 12 B^-h in size, F sqrt(A) is
// F S (1 + e + O(e^2)). As 2h > n, the errors that count are from cutting F S, which is 1, and
// F S e, which is 2.
#pragma once

#include <algorithm>
#include <cassert>

#include "natural/newton.hpp"
#include "natural/space.hpp"

namespace bigmul::detail {

template <class Space>
class RootFactor {
 public:
  // For a fraction A = radicand / B in [1/4, 1/2), and n >= 1 limbs after the point.
  RootFactor(Space space, Limb radicand, std::size_t n)
      : space_(space), root_(half_precision(n) + 1), defect_(half_precision(n) + 2) {
    assert(n >= 1 && leading_zeros(radicand) == 1);
    space.step(
        {"root", radicand, n}, [&] { find(radicand); }, root_, defect_, too_large_);
  }

  // For an F below 2^24 whose top limb is its whole part, and a product of n + 1 limbs:
  // |product - B^n F sqrt(A)| < 4.
  void multiply(SpanIn<Space> product, ConstSpanIn<Space> factor) const {
    const std::size_t n = product.size() - 1;
    const std::size_t h = root_.span().size() - 1;
    assert(h == half_precision(n));
    {
      factor = factor.last(std::min(factor.size(), n + 2));
      const Scratch whole(h + factor.size());
      space_.multiply(whole.limbs(), root_.span().first(h), factor);
      const std::size_t kept = std::min(product.size(), whole.limbs().size());
      space_.assign(product.first(product.size() - kept), {});
      space_.assign(product.last(kept), whole.limbs().last(kept));
    }
    const auto e = defect_.span().first(h + 1);  // in units of B^-2h
    const Scratch correction(n - h + 2);
    space_.factor(e, h + 2, 2 * h + 3, 1)
        .high_product(correction.limbs(), product.last(std::min(h + 2, n + 1)));
    if (too_large_) {
      space_.subtract(product, correction.limbs());
    } else {
      space_.add(product, correction.limbs());
    }
  }

 private:
  using Scratch = typename Space::Scratch;

  void find(Limb radicand) {
    const Scratch constants(2);
    const auto fraction = constants.limbs().first(1);
    const auto one = constants.limbs().last(1);
    space_.set_limb(fraction, 0, radicand);
    space_.set_limb(one, 0, 1);
    const auto root = root_.span().first(root_.span().size() - 1);
    // With F = 1 this is an iteration too, and one that needs no reciprocal.
    if (!space_.start_root(root, fraction)) {
      RootFactor(space_, radicand, root.size()).multiply(root_.span(), one);
    }
    const auto defect = defect_.span();
    space_.set_limb(defect, 0, 0);
    space_.subtract_product(defect.subspan(1),
                            typename Space::Leading(fraction, 2 * root.size()).limbs(), root, root);
    too_large_ = space_.take_sign(defect);
    space_.expect_small(defect);
    space_.divide(defect, 2 * radicand);
  }

  Space space_;
  NumberIn<Space> root_;    // to half the precision, under a limb that is not used
  NumberIn<Space> defect_;  // the size of its relative error
  bool too_large_ = false;
};

}  // namespace bigmul::detail
