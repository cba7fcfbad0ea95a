// Every root is checked by squaring, and "no root" is said only of a Jacobi symbol of -1, which
// proves it for any modulus. So a composite modulus cannot cause a wrong answer.
#include <bigmul/number_theory.hpp>

#include <algorithm>
#include <stdexcept>

#include "number_theory/lucas.hpp"
#include "number_theory/ring.hpp"

namespace bigmul {
namespace {

[[noreturn]] void reject_modulus() {
  throw std::invalid_argument("the modulus of a square root is not prime");
}

// Müller's method (2004) for p = 1 modulo 4. Unlike Tonelli and Shanks's, it takes no longer when a
// high power of two divides p - 1.
//
// If a t^2 - 4 is not a square, the roots h and 1 / h of x^2 - t sqrt(a) x + 1 are conjugate, so
// h^(p + 1) = 1. Then g = h^2 has the trace a t^2 - 2, and V((p - 1) / 4) = +-(h + 1 / h).
Integer root_by_lucas(const Integer& a, const Integer& p) {
  // For a prime, half of all t will do. For a composite perhaps none will.
  constexpr unsigned kSuspectCompositeAt = 32;
  for (unsigned t = 1;; ++t) {
    if (t == kSuspectCompositeAt && !is_probable_prime(p)) reject_modulus();
    const Integer scaled = a * t * t;
    if (jacobi(scaled - 4, p) != -1) continue;
    const std::optional<Integer> t_inverse = invert_mod(t, p);
    if (!t_inverse) continue;
    const auto ring = detail::make_ring(p);
    return detail::LucasTerms(*ring, mod(scaled - 2, p), p >> 2).term() * *t_inverse % p;
  }
}

// A root of a, if p is an odd prime and a is a square that it does not divide.
Integer candidate_root(const Integer& a, const Integer& p) {
  if (p.test_bit(1)) return pow_mod(a, (p >> 2) + 1, p);
  if (!p.test_bit(2)) return root_by_lucas(a, p);
  // Atkin's method for p = 5 modulo 8: 2 is not a square, so i = (2a)^((p - 1) / 4) has i^2 = -1.
  const Integer b = pow_mod(2 * a, p >> 3, p);
  const Integer ab = a * b % p;
  const Integer i = 2 * ab * b % p;
  return mod(ab * (i - 1), p);
}

}  // namespace

std::optional<Integer> sqrt_mod(const Integer& a, const Integer& prime) {
  Integer residue = mod(a, prime);
  if (residue < 2) return residue;
  const Integer p = abs(prime);
  const int symbol = p.is_odd() ? jacobi(residue, p) : 0;
  if (symbol == -1) return std::nullopt;
  if (symbol == 0) reject_modulus();
  const Integer root = candidate_root(residue, p);
  if (root * root % p != residue) reject_modulus();
  return std::min(root, p - root);
}

}  // namespace bigmul
