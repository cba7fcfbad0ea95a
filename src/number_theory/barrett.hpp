// Reduction by a precomputed reciprocal (Barrett, 1986), for any modulus. A large modulus and its
// reciprocal are transformed once, so a reduction costs about as much as one product.
#pragma once

#include "multiply/wrapped.hpp"
#include "number_theory/ring.hpp"

namespace bigmul::detail {

// An element is the limbs of the residue.
class BarrettRing final : public Ring {
 public:
  explicit BarrettRing(const Integer& modulus);

  // residue = a modulo the modulus, where `a` is at most twice as long. They may not overlap.
  void reduce(Limbs residue, ConstLimbs a) const;

  void enter(Limbs element, const Integer& residue) const override;
  [[nodiscard]] Integer leave(ConstLimbs element) const override;
  void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const override;

 private:
  Integer reciprocal_;
  WrappedFactor by_reciprocal_;
  WrappedFactor by_modulus_;
};

}  // namespace bigmul::detail
