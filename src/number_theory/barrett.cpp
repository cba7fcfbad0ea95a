// With n limbs in the modulus m, the quotient of a < B^2n is estimated as
//   floor(a / B^(n - 1)) * reciprocal / B^(n + 2),  where |reciprocal - B^(2n + 1) / m| < 2.
// Cutting `a` costs less than 1, the reciprocal's error less than 2 / B, and the middle product
// less than 2. So the estimate leaves a remainder below 4 m in size, which fits n + 1 signed limbs.
#include "number_theory/barrett.hpp"

#include <cassert>

#include "integer/access.hpp"
#include "kernels/signed_limbs.hpp"
#include "multiply/planner.hpp"
#include "natural/divide.hpp"

namespace bigmul::detail {
namespace {

// As m < B^n, it has at least n + 2 limbs.
Integer reciprocal_of(ConstLimbs m) {
  return make_integer(m.size() + 3, false, [m](Limbs reciprocal) {
    divide(reciprocal, (Integer(1) << kLimbBits * (2 * m.size() + 1)).limbs(), m);
  });
}

}  // namespace

BarrettRing::BarrettRing(const Integer& modulus)
    : Ring(modulus, modulus.limbs().size()),
      reciprocal_(reciprocal_of(modulus.limbs())),
      by_reciprocal_(reciprocal_.limbs(), element_size() + 2, 2 * element_size() + 5),
      by_modulus_(this->modulus().limbs(), element_size() + 1, element_size() + 2) {}

void BarrettRing::reduce(Limbs residue, ConstLimbs a) const {
  const ConstLimbs m = modulus().limbs();
  const std::size_t n = m.size();
  assert(residue.size() == n && a.size() <= 2 * n);
  a = trimmed(a);
  if (std::is_lt(compare(a, m))) return assign(residue, a);

  // A high zero limb keeps the estimate's error from wrapping upward, and shows when it is -1.
  const ScratchLimbs scratch(3 * n + 6);
  const Limbs top = scratch.limbs().first(a.size() - n + 2);
  assign(top, a.subspan(n - 1));
  const Limbs quotient =
      scratch.limbs().subspan(top.size(), top.size() + reciprocal_.limbs().size() - (n + 2));
  by_reciprocal_.middle_product(quotient, n + 2, top);
  if (is_negative(quotient)) assign(quotient, {});

  const Limbs rest = scratch.limbs().last(n + 1);
  by_modulus_.subtract_product(rest, a, trimmed(quotient));
  while (is_negative(rest)) detail::add(rest, rest, m);
  while (std::is_gteq(compare(rest, m))) subtract(rest, rest, m);
  assign(residue, rest.first(n));
}

void BarrettRing::enter(Limbs element, const Integer& residue) const {
  assign(element, residue.limbs());
}

Integer BarrettRing::leave(ConstLimbs element) const { return Integer::from_limbs(element); }

void BarrettRing::multiply(Limbs product, ConstLimbs a, ConstLimbs b) const {
  a = trimmed(a);
  b = trimmed(b);
  const ScratchLimbs whole(a.size() + b.size());
  multiply_unchecked(whole.limbs(), a, b);
  reduce(product, whole.limbs());
}

}  // namespace bigmul::detail
