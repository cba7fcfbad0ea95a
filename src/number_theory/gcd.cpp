#include <bigmul/number_theory.hpp>

#include <stdexcept>
#include <utility>

namespace bigmul {

Integer gcd(const Integer& a, const Integer& b) {
  Integer u = abs(a);
  Integer v = abs(b);
  while (v) u = std::exchange(v, u % v);
  return u;
}

Integer lcm(const Integer& a, const Integer& b) {
  if (a.is_zero() || b.is_zero()) return 0;
  return abs(divide_exact(a, gcd(a, b)) * b);
}

ExtendedGcd extended_gcd(const Integer& a, const Integer& b) {
  Integer u = abs(a);
  Integer v = abs(b);
  Integer x = a.sign();
  Integer next_x = 0;
  while (v) {
    const auto [quotient, remainder] = divmod(u, v);
    u = std::exchange(v, remainder);
    x = std::exchange(next_x, x - quotient * next_x);
  }
  return {u, x, b ? divide_exact(u - a * x, b) : 0};
}

std::optional<Integer> invert_mod(const Integer& a, const Integer& m) {
  const ExtendedGcd bezout = extended_gcd(mod(a, m), m);
  if (bezout.gcd != 1) return std::nullopt;
  return mod(bezout.x, m);
}

int jacobi(const Integer& a, const Integer& n) {
  if (n.is_negative() || !n.is_odd()) {
    throw std::domain_error("the Jacobi symbol needs an odd positive denominator");
  }
  int sign = 1;
  Integer v = n;
  for (Integer u = mod(a, n); u; u = std::exchange(v, u) % u) {
    if (u.trailing_zeros() % 2 != 0 && v.test_bit(1) != v.test_bit(2)) sign = -sign;
    u >>= u.trailing_zeros();
    if (u.test_bit(1) && v.test_bit(1)) sign = -sign;
  }
  return v == 1 ? sign : 0;
}

}  // namespace bigmul
