#include "number_theory/ring.hpp"

#include <cassert>

#include "kernels/linear.hpp"
#include "number_theory/barrett.hpp"
#include "number_theory/even_ring.hpp"
#include "number_theory/montgomery.hpp"
#include "number_theory/thresholds.hpp"

namespace bigmul::detail {

// This suits elements that are limbs, as many as the modulus has.
void Ring::add(Limbs product, ConstLimbs constant) const {
  const ConstLimbs m = modulus_.limbs();
  if (detail::add(product, product, constant) != 0 || std::is_gteq(compare(product, m))) {
    subtract(product, product, m);
  }
}

bool suits_barrett(const Integer& modulus) {
  const std::uint64_t odd_bits = modulus.bit_length() - modulus.trailing_zeros();
  return divide_up(odd_bits, kLimbBits) >= number_theory_thresholds().barrett;
}

std::unique_ptr<const Ring> make_ring(const Integer& modulus) {
  assert(modulus.sign() > 0);
  if (suits_barrett(modulus)) return std::make_unique<BarrettRing>(modulus);
  const std::uint64_t twos = modulus.trailing_zeros();
  if (twos != 0) return make_even_ring(make_ring(modulus >> twos), twos);
  if (kernels().montgomery.radix52 != nullptr && modulus.limbs().size() >= kVectorMontgomeryLimbs) {
    return make_vector_montgomery_ring(modulus);
  }
  return make_limb_montgomery_ring(modulus);
}

}  // namespace bigmul::detail
