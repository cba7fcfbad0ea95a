// The odd primes that trial division and sieving use.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "natural/word/limb_divisor.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

inline constexpr unsigned kSmallPrimeLimit = 1U << 15;

inline constexpr auto kSmallPrimes = [] {
  constexpr std::size_t kCount = 3511;
  std::array<std::uint16_t, kCount> primes{};
  std::array<bool, kSmallPrimeLimit / 2> composite{};
  std::size_t count = 0;
  for (unsigned p = 3; p < kSmallPrimeLimit; p += 2) {
    if (composite[p / 2]) continue;
    primes[count++] = static_cast<std::uint16_t>(p);
    for (unsigned i = p * p / 2; i < kSmallPrimeLimit / 2; i += p) composite[i] = true;
  }
  return primes;
}();
static_assert(kSmallPrimes.back() != 0);

// Whether holds(p, n mod p) for some small prime p < limit, trying them in order. One pass over n
// serves as many primes as have a product that fits a limb.
template <class Predicate>
bool any_small_remainder(ConstLimbs n, Limb limit, const Predicate& holds) {
  const auto end = std::ranges::lower_bound(kSmallPrimes, limit);
  for (auto prime = kSmallPrimes.begin(); prime != end;) {
    auto group_end = prime;
    Limb product = 1;
    while (group_end != end && high_limb(DoubleLimb{product} * *group_end) == 0) {
      product *= *group_end++;
    }
    const Limb remainder = n.size() == 1 ? n[0] : LimbDivisor(product).remainder(n);
    for (; prime != group_end; ++prime) {
      if (holds(Limb{*prime}, remainder % *prime)) return true;
    }
  }
  return false;
}

}  // namespace bigmul::detail
