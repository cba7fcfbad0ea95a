// The sieve of Eratosthenes, to any limit.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "natural/primes/small_primes.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// Calls visit(p) for each odd prime p <= limit, in order. The sieve moves along in segments that
// fit the cache.
template <class Visit>
void for_each_odd_prime(std::uint64_t limit, const Visit& visit) {
  if (limit < kSmallPrimes.back()) {
    for (const auto* prime = kSmallPrimes.data(); *prime <= limit; ++prime) visit(*prime);
    return;
  }
  constexpr std::uint64_t kSegment = 1 << 15;
  struct Sieving {
    std::uint64_t prime;
    std::uint64_t next;  // the index of its next odd multiple; index i stands for 2i + 1
  };
  std::vector<Sieving> sieving;
  std::vector<std::uint8_t> composite;
  const std::uint64_t count = divide_up(limit, 2);
  for (std::uint64_t start = 1; start < count; start += kSegment) {
    const std::uint64_t end = std::min(start + kSegment, count);
    composite.assign(end - start, 0);
    const auto strike = [&](Sieving& by) {
      std::uint64_t index = by.next;
      for (; index < end; index += by.prime) composite[index - start] = 1;
      by.next = index;
    };
    std::ranges::for_each(sieving, strike);
    for (std::uint64_t index = start; index < end; ++index) {
      if (composite[index - start] != 0) continue;
      const std::uint64_t prime = 2 * index + 1;
      if (DoubleLimb{prime} * prime <= limit) {
        sieving.push_back({prime, prime * prime / 2});
        strike(sieving.back());
      }
      visit(prime);
    }
  }
}

}  // namespace bigmul::detail
