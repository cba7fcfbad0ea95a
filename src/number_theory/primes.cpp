#include "number_theory/primes.hpp"

#include <bigmul/number_theory.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "natural/primes.hpp"
#include "number_theory/lucas.hpp"
#include "number_theory/power.hpp"
#include "number_theory/ring.hpp"

namespace bigmul {
namespace detail {
namespace {

// The modulus n is odd and above 2. With n - 1 = k 2^s and k odd, a prime has base^k = 1, or
// base^(k 2^r) = -1 for some r < s.
bool is_strong_probable_prime(const Ring& ring, const Integer& base) {
  const Integer minus_one = ring.modulus() - 1;
  const std::uint64_t s = minus_one.trailing_zeros();
  const Elements elements(ring, 1);
  const Limbs x = elements[0];
  raise(ring, x, base, minus_one >> s);
  for (std::uint64_t r = 0; r < s; ++r) {
    const Integer residue = ring.leave(x);
    if (residue == minus_one) return true;
    if (residue == 1) return r == 0;
    ring.multiply(x, x, x);
  }
  return false;
}

// Dividing by p saves a power one time in p, and a power costs about bits^2 / 256 divisions.
Limb trial_division_limit(std::uint64_t bits) {
  const Limb capped = std::min<Limb>(bits, kSmallPrimeLimit);
  return std::clamp<Limb>(capped * capped / 256, 100, kSmallPrimeLimit);
}

// Marks each of start, start + 2, ... that has an odd prime factor below the limit.
void sieve(std::vector<bool>& composite, const Integer& start, Limb limit) {
  any_small_remainder(start.limbs(), limit, [&](Limb p, Limb remainder) {
    // The distance to the first multiple is even, as both are odd.
    Limb distance = remainder == 0 ? 0 : p - remainder;
    if (distance % 2 != 0) distance += p;
    for (Limb i = distance / 2; i < composite.size(); i += p) composite[i] = true;
    return false;
  });
}

}  // namespace

bool passes_baillie_psw(const Ring& ring) {
  return is_strong_probable_prime(ring, 2) && is_strong_lucas_probable_prime(ring);
}

}  // namespace detail

bool miller_rabin(const Integer& n, const Integer& base) {
  if (n < 3 || !n.is_odd()) return n == 2;
  const Integer residue = mod(base, n);
  return residue.is_zero() || detail::is_strong_probable_prime(*detail::make_ring(n), residue);
}

bool is_probable_prime(const Integer& n) {
  if (n < 3 || !n.is_odd()) return n == 2;
  const Limb limit = detail::trial_division_limit(n.bit_length());
  if (n < limit) return std::ranges::binary_search(detail::kSmallPrimes, n.to<Limb>());
  const auto divides = [](Limb /*p*/, Limb remainder) { return remainder == 0; };
  if (detail::any_small_remainder(n.limbs(), limit, divides)) return false;
  return n < limit * limit || detail::passes_baillie_psw(*detail::make_ring(n));
}

Integer next_prime(const Integer& n) {
  if (n < 2) return 2;
  if (n < detail::kSmallPrimes.back()) {
    return *std::ranges::upper_bound(detail::kSmallPrimes, n.to<Limb>());
  }
  // Each stretch is about three mean gaps, and each division serves all its candidates.
  const std::size_t count = n.bit_length();
  const Limb limit = detail::trial_division_limit(4 * n.bit_length());
  for (Integer start = (n + 1) | 1;; start += 2 * count) {
    std::vector<bool> composite(count);
    detail::sieve(composite, start, limit);
    for (std::size_t i = 0; i < count; ++i) {
      if (composite[i]) continue;
      Integer candidate = start + 2 * i;
      if (detail::passes_baillie_psw(*detail::make_ring(candidate))) return candidate;
    }
  }
}

}  // namespace bigmul
