// A ring in which each residue has just one form, so that elements can be subtracted and hashed.
#pragma once

#include <memory>

#include "kernels/linear.hpp"
#include "number_theory/barrett.hpp"
#include "number_theory/montgomery.hpp"

namespace bigmul::detail {

// An element is the limbs of a number below the modulus: the residue times a constant.
class ReducedRing final : public Ring {
 public:
  explicit ReducedRing(const Integer& m)
      : Ring(m, m.limbs().size()),
        ring_(m.is_odd() && !suits_barrett(m) ? make_limb_montgomery_ring(m)
                                              : std::make_unique<const BarrettRing>(m)) {}

  void enter(Limbs element, const Integer& residue) const override {
    ring_->enter(element, residue);
  }
  [[nodiscard]] Integer leave(ConstLimbs element) const override { return ring_->leave(element); }

  // Montgomery's product of such elements is little more than twice the modulus at worst.
  void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const override {
    ring_->multiply(product, a, b);
    const ConstLimbs m = modulus().limbs();
    while (product.back() >= m.back() && std::is_gteq(compare(product, m))) {
      subtract(product, product, m);
    }
  }

  // Every limb counts, as the powers of 2 modulo 2^k - 1 have few that are not zero.
  static Limb hash(ConstLimbs element) {
    constexpr Limb kGolden = 0x9e37'79b9'7f4a'7c15;
    const auto mix = [](Limb x) {
      const DoubleLimb wide = DoubleLimb{x} * kGolden;
      return high_limb(wide) ^ low_limb(wide);
    };
    Limb state = kGolden;
    for (const Limb limb : element) state = mix(state ^ limb);
    return mix(state);
  }

 private:
  std::unique_ptr<const Ring> ring_;
};

}  // namespace bigmul::detail
