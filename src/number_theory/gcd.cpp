#include <bigmul/number_theory.hpp>

#include <compare>
#include <stdexcept>
#include <utility>

#include "number_theory/euclid.hpp"

namespace bigmul {

Integer gcd(const Integer& a, const Integer& b) {
  if (a.limbs().size() < b.limbs().size()) return gcd(b, a);
  if (b.is_zero()) return abs(a);
  if (a.limbs().size() == b.limbs().size()) return detail::euclid_gcd(a, b);
  const Integer rest = a % b;
  return rest.is_zero() ? abs(b) : detail::euclid_gcd(rest, b);
}

Integer lcm(const Integer& a, const Integer& b) {
  if (a.is_zero() || b.is_zero()) return 0;
  if (a.limbs().size() > b.limbs().size()) return lcm(b, a);
  return abs(divide_exact(a, gcd(a, b)) * b);
}

ExtendedGcd extended_gcd(const Integer& a, const Integer& b) {
  if (b.is_zero()) return {abs(a), a.sign(), 0};
  const Integer residue = mod(a, b);
  if (residue.is_zero()) return {abs(b), 0, b.sign()};
  auto [divisor, x] = detail::euclid_cofactor(residue, b);

  // All cofactors of `a` agree modulo |b| / gcd. If two are equally small, a's sign wins.
  const Integer period = divide_exact(abs(b), divisor);
  if (x.is_negative()) x += period;
  const auto half = 2 * x <=> period;
  if (std::is_gt(half) || (std::is_eq(half) && a.is_negative())) x -= period;
  Integer y = divide_exact(divisor - a * x, b);
  return {std::move(divisor), std::move(x), std::move(y)};
}

std::optional<Integer> invert_mod(const Integer& a, const Integer& m) {
  const Integer residue = mod(a, m);
  if (residue.is_zero()) return m.bit_length() == 1 ? std::optional(residue) : std::nullopt;
  auto [divisor, x] = detail::euclid_cofactor(residue, m);
  if (divisor != 1) return std::nullopt;
  if (x.is_negative()) x += abs(m);  // a unit, so strictly within the modulus
  return {std::move(x)};
}

int jacobi(const Integer& a, const Integer& n) {
  if (n.is_negative() || !n.is_odd()) {
    throw std::domain_error("the Jacobi symbol needs an odd positive denominator");
  }
  if (a.limbs().size() > n.limbs().size()) return jacobi(a % n, n);
  if (a.is_zero()) return n == 1 ? 1 : 0;
  // (-1 / n) is -1 when n is 3 modulo 4.
  const int sign = a.is_negative() && n.test_bit(1) ? -1 : 1;
  return sign * detail::euclid_jacobi(a, n);
}

}  // namespace bigmul
