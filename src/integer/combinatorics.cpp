#include <bigmul/combinatorics.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "integer/access.hpp"
#include "integer/factor_list.hpp"
#include "integer/prime_sieve.hpp"
#include "integer/thresholds.hpp"
#include "runtime/threads.hpp"

namespace bigmul {

using namespace detail;

namespace {

// ends[i] is the total bit length of the factors before the i-th, and there is one more at the end.
Integer product_tree(std::span<const Integer> factors, std::span<const std::uint64_t> ends) {
  constexpr std::uint64_t kLeafBits = 8 * kLimbBits;
  const std::uint64_t bits = ends.back() - ends.front();
  if (factors.size() == 2) return factors[0] * factors[1];
  if (factors.size() < 2 || bits <= kLeafBits) {
    Integer result = 1;
    for (const Integer& factor : factors) result *= factor;
    return result;
  }
  const auto middle = std::lower_bound(ends.begin() + 1, ends.end() - 2, ends.front() + bits / 2);
  const auto split = static_cast<std::size_t>(middle - ends.begin());
  Integer left;
  Integer right;
  parallel_invoke(
      bits >= kForkLimbs * kLimbBits,
      [&] { left = product_tree(factors.first(split), ends.first(split + 1)); },
      [&] { right = product_tree(factors.subspan(split), ends.subspan(split)); });
  return left * right;
}

// The product of p^exponent(p) over the primes up to `limit`. Grouping them by the bits of their
// exponents leaves most of the work to squarings.
template <class Exponent>
Integer from_prime_exponents(std::uint64_t limit, const Exponent& exponent) {
  std::vector<FactorList> by_bit;
  for_each_odd_prime(limit, [&](std::uint64_t prime) {
    std::size_t bit = 0;
    for (std::uint64_t rest = exponent(prime); rest != 0; rest /= 2, ++bit) {
      if (bit == by_bit.size()) by_bit.emplace_back();
      if (rest % 2 != 0) by_bit[bit].push(prime);
    }
  });
  Integer result = 1;
  for (; !by_bit.empty(); by_bit.pop_back()) {
    // In this order only one product has the full size.
    result *= result * std::move(by_bit.back()).multiply_out();
  }
  result <<= exponent(2);
  return result;
}

// Legendre's formula.
std::uint64_t exponent_in_factorial(std::uint64_t n, std::uint64_t prime) {
  std::uint64_t exponent = 0;
  while (n >= prime) exponent += n /= prime;
  return exponent;
}

// Kummer's theorem: the number of borrows in n - k, written in base `prime`.
std::uint64_t exponent_in_binomial(std::uint64_t n, std::uint64_t k, std::uint64_t prime) {
  std::uint64_t exponent = 0;
  for (std::uint64_t borrow = 0; n >= prime; n /= prime, k /= prime) {
    borrow = n % prime < k % prime + borrow ? 1 : 0;
    exponent += borrow;
  }
  return exponent;
}

// n (n - 1) ... (n - count + 1), for n >= count.
Integer falling_product(const Integer& n, std::uint64_t count) {
  if (n.fits<Limb>()) {
    const Limb top = n.to<Limb>();
    FactorList factors;
    for (std::uint64_t i = 0; i < count; ++i) factors.push(top - i);
    return std::move(factors).multiply_out();
  }
  std::vector<Integer> factors;
  factors.reserve(count);
  for (std::uint64_t i = 0; i < count; ++i) factors.push_back(n - i);
  return product(factors);
}

}  // namespace

Integer product(std::span<const Integer> factors) {
  std::vector<std::uint64_t> ends = {0};
  ends.reserve(factors.size() + 1);
  for (const Integer& factor : factors) {
    if (factor.is_zero()) return {};
    ends.push_back(ends.back() + factor.bit_length());
  }
  require_room(static_cast<double>(ends.back() - factors.size()));
  return product_tree(factors, ends);
}

Integer factorial(std::uint64_t n) {
  constexpr std::uint64_t kSieveFrom = 400;
  if (n < kSieveFrom) return falling_product(n, n);
  const auto real = static_cast<double>(n);
  require_room(real * std::log2(real / std::numbers::e));  // n! > (n / e)^n
  return from_prime_exponents(n,
                              [n](std::uint64_t prime) { return exponent_in_factorial(n, prime); });
}

Integer binomial(const Integer& n, std::uint64_t k) {
  if (n.is_negative()) {
    Integer result = binomial(k - n - 1, k);
    if (k % 2 != 0) result.negate();
    return result;
  }
  if (n < k) return {};
  if (const Integer others = n - k; others < k) k = others.to<std::uint64_t>();
  if (k == 0) return 1;

  // The result is at least (n / k)^k, and n / k >= 2.
  const auto real = static_cast<double>(k);
  require_room(real * std::max(1.0, static_cast<double>(n.bit_length() - 1) - std::log2(real)));

  // Sieving up to n pays unless k is small, or a small part of n.
  constexpr std::uint64_t kSieveFrom = 400;
  constexpr std::uint64_t kSieveWithin = 16;
  if (k < kSieveFrom || n > kSieveWithin * k)
    return divide_exact(falling_product(n, k), factorial(k));
  const auto top = n.to<std::uint64_t>();
  return from_prime_exponents(
      top, [=](std::uint64_t prime) { return exponent_in_binomial(top, k, prime); });
}

Integer fibonacci(std::uint64_t n) {
  static constexpr auto kSmall = [] {
    std::array<Limb, 94> table = {0, 1};  // all that fit a limb
    for (std::size_t i = 2; i < table.size(); ++i) table[i] = table[i - 1] + table[i - 2];
    return table;
  }();
  if (n < kSmall.size()) return kSmall[n];
  require_room(static_cast<double>(n - 2) * std::log2(std::numbers::phi));
  std::uint64_t bit = 1;
  std::uint64_t start = n / 2;
  for (; start >= kSmall.size(); start /= 2) bit *= 2;

  // From `start`, k takes on the other bits of n one by one, at two squares each:
  //   F(2k - 1) = F(k)^2 + F(k - 1)^2,   F(2k + 1) = 4 F(k)^2 - F(k - 1)^2 + 2 (-1)^k.
  Integer current = kSmall[start];            // F(k)
  Integer previous = kSmall[start - 1];       // F(k - 1)
  int parity_term = start % 2 != 0 ? -2 : 2;  // 2 (-1)^k
  for (; bit > 1; bit /= 2) {
    current *= current;
    previous *= previous;
    Integer above = (current << 2) - previous + parity_term;
    previous += current;
    const bool odd = (n & bit) != 0;
    if (odd) {
      previous = above - std::move(previous);
      current = std::move(above);
    } else {
      current = std::move(above) - previous;
    }
    parity_term = odd ? -2 : 2;
  }

  // The last bit needs just one of the pair, which is a single product.
  if (n % 2 == 0) return current * (current + (std::move(previous) << 1));
  current <<= 1;
  return (current + previous) * (current - previous) + parity_term;
}

}  // namespace bigmul
