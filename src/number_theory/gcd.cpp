#include <bigmul/number_theory.hpp>

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <utility>

#include "number_theory/euclid.hpp"

namespace bigmul {
namespace {

// Stein's binary method, which beats division on one limb. Neither is zero.
Limb limb_gcd(Limb a, Limb b) {
  const int twos = std::countr_zero(a | b);
  a >>= std::countr_zero(a);
  b >>= std::countr_zero(b);
  while (a != b) {
    const int zeros = std::countr_zero(a - b);
    const Limb least = std::min(a, b);
    a = (std::max(a, b) - least) >> zeros;
    b = least;
  }
  return a << twos;
}

// The same for the Jacobi symbol (a / n), where n is odd. Bit 1 of `flips` follows the sign:
// (2 / n) is -1 when bits 1 and 2 of n differ, and a swap negates when both have bit 1.
int limb_jacobi(Limb a, Limb n) {
  Limb flips = 0;
  while (a != 0) {
    const int zeros = std::countr_zero(a);
    a >>= zeros;
    flips ^= (static_cast<Limb>(zeros) << 1) & (n ^ (n >> 1));
    const Limb swapped = a < n ? ~Limb{0} : 0;
    flips ^= swapped & a & n;
    const Limb difference = a - n;
    n += difference & swapped;
    a = (difference ^ swapped) - swapped;
  }
  if (n != 1) return 0;
  return (flips & 2) != 0 ? -1 : 1;
}

}  // namespace

Integer gcd(const Integer& a, const Integer& b) {
  if (a.limbs().size() < b.limbs().size()) return gcd(b, a);
  if (b.is_zero()) return abs(a);
  Integer rest = abs(a.limbs().size() > b.limbs().size() ? a % b : a);
  if (rest.is_zero()) return abs(b);
  if (b.limbs().size() == 1) return limb_gcd(rest.limbs()[0], b.limbs()[0]);
  return detail::euclid_gcd(std::move(rest), abs(b));
}

Integer lcm(const Integer& a, const Integer& b) {
  if (a.is_zero() || b.is_zero()) return 0;
  if (a.limbs().size() > b.limbs().size()) return lcm(b, a);
  return abs(divide_exact(a, gcd(a, b)) * b);
}

ExtendedGcd extended_gcd(const Integer& a, const Integer& b) {
  if (b.is_zero()) return {abs(a), a.sign(), 0};
  Integer residue = mod(a, b);
  if (residue.is_zero()) return {abs(b), 0, b.sign()};
  auto [divisor, x] = detail::euclid_cofactor(std::move(residue), abs(b));

  // All cofactors of `a` agree modulo |b| / gcd. If two are equally small, a's sign wins.
  const Integer period = divide_exact(abs(b), divisor);
  if (x.is_negative()) x += period;
  const auto half = 2 * x <=> period;
  if (std::is_gt(half) || (std::is_eq(half) && a.is_negative())) x -= period;
  Integer y = divide_exact(divisor - a * x, b);
  return {std::move(divisor), std::move(x), std::move(y)};
}

std::optional<Integer> invert_mod(const Integer& a, const Integer& m) {
  Integer residue = mod(a, m);
  if (residue.is_zero()) return m.bit_length() == 1 ? std::optional(residue) : std::nullopt;
  const auto [divisor, x] = detail::euclid_cofactor(std::move(residue), abs(m));
  if (divisor != 1) return std::nullopt;
  return mod(x, m);
}

int jacobi(const Integer& a, const Integer& n) {
  if (n.is_negative() || !n.is_odd()) {
    throw std::domain_error("the Jacobi symbol needs an odd positive denominator");
  }
  Integer rest = abs(a % n);
  if (rest.is_zero()) return n == 1 ? 1 : 0;
  // (-1 / n) is -1 when n is 3 modulo 4.
  const int sign = a.is_negative() && n.test_bit(1) ? -1 : 1;
  if (n.limbs().size() == 1) return sign * limb_jacobi(rest.limbs()[0], n.limbs()[0]);
  return sign * detail::euclid_jacobi(std::move(rest), n);
}

}  // namespace bigmul
