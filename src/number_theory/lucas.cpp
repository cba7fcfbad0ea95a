#include "number_theory/lucas.hpp"

#include <bigmul/number_theory.hpp>

#include <cassert>
#include <cstdint>
#include <optional>

namespace bigmul::detail {
namespace {

// The first D of 5, -7, 9, -11, ... with (D / n) = -1, or nothing if n turns out composite.
std::optional<std::int64_t> selfridge_discriminant(const Integer& n) {
  // A square has no such D. Few other numbers get this far, so few pay for the root.
  constexpr std::int64_t kSuspectSquareAt = 17;
  for (std::int64_t d = 5;; d = d > 0 ? -d - 2 : -d + 2) {
    const int symbol = jacobi(d, n);
    if (symbol == -1) return d;
    if (symbol == 0 && d % n != 0) return std::nullopt;
    if (d == kSuspectSquareAt && isqrt_rem(n).remainder.is_zero()) return std::nullopt;
  }
}

}  // namespace

// V(2k) = V(k)^2 - 2 and V(2k + 1) = V(k) V(k + 1) - P.
LucasTerms::LucasTerms(const Ring& ring, const Integer& p, const Integer& k)
    : ring_(ring), elements_(ring, kSlots) {
  assert(ring.modulus() > 2 && !k.is_negative());
  ring.enter(elements_[kTerm], 2);
  ring.enter(elements_[kNextTerm], p);
  ring.enter(elements_[kMinusP], mod(-p, ring.modulus()));
  ring.enter(elements_[kMinusTwo], ring.modulus() - 2);
  for (std::uint64_t bit = k.bit_length(); bit-- != 0;) {
    const bool set = k.test_bit(bit);
    const Limbs odd = elements_[set ? kTerm : kNextTerm];
    const Limbs even = elements_[set ? kNextTerm : kTerm];
    ring.multiply(odd, odd, even);
    ring.add(odd, elements_[kMinusP]);
    double_index(even);
  }
}

void LucasTerms::double_index(Limbs term) const {
  ring_.multiply(term, term, term);
  ring_.add(term, elements_[kMinusTwo]);
}

// Let a and b be the roots of x^2 - x + Q, where Q = (1 - D) / 4, and let n + 1 = k 2^s with k odd.
// The test asks that a^k = b^k, or that a^j = -b^j for some j = k 2^r with r < s. Their ratio
// g = a / b is a root of x^2 - P x + 1 with P = 1 / Q - 2, and in its sequence no powers of Q
// arise:
//   g^k = +-1  exactly when V(k) = +-2 and V(k + 1) = +-P, because P^2 - 4 = D / Q^2 is a unit;
//   g^2j = -1  exactly when V(j) = 0.
bool is_strong_lucas_probable_prime(const Ring& ring) {
  const Integer& n = ring.modulus();
  assert(n.is_odd() && n > 2);
  const std::optional<std::int64_t> d = selfridge_discriminant(n);
  if (!d) return false;
  // A prime that divided Q would have D = 1 modulo itself, and so (D / n) = 1.
  const std::optional<Integer> q_inverse = invert_mod((1 - *d) / 4, n);
  if (!q_inverse) return false;
  const Integer p = mod(*q_inverse - 2, n);

  const Integer order = n + 1;
  const std::uint64_t s = order.trailing_zeros();
  LucasTerms terms(ring, p, order >> s);
  const Integer first = terms.term();
  if (first == 2 && terms.next_term() == p) return true;
  if (first == n - 2 && terms.next_term() == mod(-p, n)) return true;
  for (std::uint64_t r = 1; r < s; ++r) {
    if (terms.term().is_zero()) return true;
    terms.double_index();
  }
  return false;
}

}  // namespace bigmul::detail
