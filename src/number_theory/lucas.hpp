// The Lucas sequence V(0) = 2, V(1) = P, V(k + 1) = P V(k) - V(k - 1). If g is a root of
// x^2 - P x + 1, then V(k) = g^k + g^-k.
#pragma once

#include <cstddef>

#include "number_theory/ring.hpp"

namespace bigmul::detail {

// Two neighbouring terms, modulo a number above 2. Borrows the ring.
class LucasTerms {
 public:
  // V(k) and V(k + 1), for a residue p and k >= 0, at two products for each bit of k.
  LucasTerms(const Ring& ring, const Integer& p, const Integer& k);

  [[nodiscard]] Integer term() const { return ring_.leave(elements_[kTerm]); }
  [[nodiscard]] Integer next_term() const { return ring_.leave(elements_[kNextTerm]); }

  // Doubles k. Afterwards next_term() means nothing.
  void double_index() { double_index(elements_[kTerm]); }

 private:
  enum Slot : std::size_t { kTerm, kNextTerm, kMinusP, kMinusTwo, kSlots };

  void double_index(Limbs term) const;

  const Ring& ring_;
  Elements elements_;
};

// The strong Lucas test with Selfridge's parameters, on the ring's modulus, which is odd and
// above 2. Every prime passes.
bool is_strong_lucas_probable_prime(const Ring& ring);

}  // namespace bigmul::detail
