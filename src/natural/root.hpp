// Square roots of magnitudes. No result may overlap an operand.
#pragma once

#include "runtime/buffer.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// root = floor(sqrt(a)), where `a` has no high zero limb and root.size() == ceil(a.size() / 2).
// Unless it is empty, `remainder` has root.size() + 1 limbs and receives a - root^2.
void square_root(Limbs root, Limbs remainder, ConstLimbs a);

// The same for an `a` of twice the root's size whose top two bits are not both zero, by
// Zimmermann's "Karatsuba square root" (1999). The remainder is left in the low root.size() + 1
// limbs of `a`.
void sqrt_recursive(Limbs root, Limbs a);

// For a fraction A in [1/4, 1) and n = root.size() >= 1: |root - B^n sqrt(A)| < 2. A fraction is
// limbs with the point above the top one. Those too low to matter cost nothing.
void approximate_sqrt(Limbs root, ConstLimbs fraction);

// The square root of a fraction A = radicand / B in [1/4, 1/2), ready to multiply by, with n >= 1
// limbs after the point. That is cheaper than finding the root itself, and then the product.
class RootFactor {
 public:
  RootFactor(Limb radicand, std::size_t n);

  // For an F below 2^24 whose top limb is its whole part, and a product of n + 1 limbs:
  // |product - B^n F sqrt(A)| < 4.
  void multiply(Limbs product, ConstLimbs factor) const;

 private:
  Buffer<Limb> root_;    // to half the precision, under a limb that is not used
  Buffer<Limb> defect_;  // the size of its relative error
  bool too_large_;
};

}  // namespace bigmul::detail
