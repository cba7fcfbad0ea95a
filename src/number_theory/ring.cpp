#include "number_theory/ring.hpp"

#include "kernels/linear.hpp"
#include "number_theory/barrett.hpp"

namespace bigmul::detail {

// This suits elements that are limbs, as many as the modulus has.
void Ring::add(Limbs product, ConstLimbs constant) const {
  const ConstLimbs m = modulus_.limbs();
  if (detail::add(product, product, constant) != 0 || std::is_gteq(compare(product, m))) {
    subtract(product, product, m);
  }
}

std::unique_ptr<const Ring> make_ring(const Integer& modulus) {
  return std::make_unique<BarrettRing>(modulus);
}

}  // namespace bigmul::detail
