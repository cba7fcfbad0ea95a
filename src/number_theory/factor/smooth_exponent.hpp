// The multiplier of a first stage, lcm(1, 2, ..., bound), in pieces.
#pragma once

#include <bigmul/integer.hpp>

#include <cstdint>
#include <vector>

#include "natural/primes.hpp"

namespace bigmul::detail {

// Calls visit(product, primes) for runs of its prime factors, with repeats, in rising order. Each
// product but the last has `bits` bits or a few more.
template <class Visit>
void for_each_smooth_piece(std::uint64_t bound, std::uint64_t bits, const Visit& visit) {
  Integer product = 1;
  std::vector<Limb> primes;
  const auto take = [&](Limb prime) {
    for (DoubleLimb power = prime; power <= bound; power *= prime) {
      if (product.bit_length() >= bits) {
        visit(product, primes);
        product = 1;
        primes.clear();
      }
      product *= prime;
      primes.push_back(prime);
    }
  };
  take(2);
  for_each_odd_prime(bound, take);
  visit(product, primes);
}

}  // namespace bigmul::detail
