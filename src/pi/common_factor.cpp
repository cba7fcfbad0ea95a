// For the range [a, b), each of P, Q and the terms of T is a multiple of some
//
//   W(k) = p(a + 1) ... p(k) q(k + 1) ... q(b),  with a <= k <= b.
//
// Take a power m of an odd prime. The q's hold it three times at each multiple of m. The p's hold
// it three times in every m terms too (once, for a power of 3), but never later than the q's. So no
// W(k) holds it fewer times than the p's do from a + 1 to the range's last multiple of m.
#include "pi/common_factor.hpp"

#include <array>
#include <cstdint>
#include <utility>

#include "integer/factor_list.hpp"
#include "natural/primes.hpp"

namespace bigmul::detail {
namespace {

// No m above six times a range's size is common, and few above this multiple are.
constexpr std::uint64_t kReach = 4;

std::uint64_t common_exponent(std::uint64_t prime, TermRange range) {
  // 6k - 5, 6k - 3 and 6k - 1 run through the odd numbers, and 6k - 3 is 3 (2k - 1). So up to k,
  // the p's hold m once for each of its odd multiples below 2 k per_period.
  const std::uint64_t per_period = prime == 3 ? 1 : 3;
  std::uint64_t exponent = 0;
  for (std::uint64_t m = prime; m <= kReach * range.size(); m *= prime) {
    const std::uint64_t to_last_multiple = per_period * (range.end / m);
    const std::uint64_t to_begin = (2 * per_period * range.begin + m) / (2 * m);
    if (to_last_multiple > to_begin) exponent += to_last_multiple - to_begin;
  }
  return exponent;
}

}  // namespace

Integer common_factor(TermRange range) {
  FactorList factors;
  for (const Limb prime : kSmallPrimes) {
    if (prime > kReach * range.size()) break;
    // Most exponents are small and erratic, so a table does better than a loop.
    const Limb square = prime * prime;
    const std::array<Limb, 4> powers = {1, prime, square, square * prime};
    const std::uint64_t exponent = common_exponent(prime, range);
    factors.push(powers[exponent % 4]);
    for (std::uint64_t i = exponent / 4; i != 0; --i) factors.push(square * square);
  }
  return std::move(factors).multiply_out();
}

}  // namespace bigmul::detail
