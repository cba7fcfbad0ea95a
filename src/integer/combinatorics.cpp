#include <bigmul/combinatorics.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <vector>

#include "integer/access.hpp"
#include "integer/factor_list.hpp"
#include "integer/thresholds.hpp"
#include "natural/primes.hpp"
#include "natural/short_limbs.hpp"
#include "natural/thresholds.hpp"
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

// Legendre's formula.
std::uint64_t exponent_in_factorial(std::uint64_t n, std::uint64_t prime) {
  std::uint64_t exponent = 0;
  while (n >= prime) exponent += n /= prime;
  return exponent;
}

// Grouping the primes by the bits of their exponents leaves most of the work to squarings.
Integer factorial_by_primes(std::uint64_t n) {
  std::vector<FactorList> by_bit(
      static_cast<std::size_t>(std::bit_width(exponent_in_factorial(n, 3))));
  for_each_odd_prime(n, [&](std::uint64_t prime) {
    std::size_t bit = 0;
    for (std::uint64_t rest = exponent_in_factorial(n, prime); rest != 0; rest /= 2, ++bit) {
      if (rest % 2 != 0) by_bit[bit].push(prime);
    }
  });
  Integer result = 1;
  for (; !by_bit.empty(); by_bit.pop_back()) {
    // In this order only one product has the full size.
    result *= result * std::move(by_bit.back()).multiply_out();
  }
  result <<= exponent_in_factorial(n, 2);
  return result;
}

// 1, 2, 3, ... are cut into runs, each as long as its product fits a limb. Entry n is n's run, up
// to n.
struct Run {
  Limb product;
  std::uint32_t before;  // the end of the run before
  std::uint32_t count;   // of runs, with this one
};
constexpr auto kRuns = [] {
  std::array<Run, kSievedFactorialFrom> runs{{{1, 0, 1}}};
  for (std::uint32_t n = 1; n < runs.size(); ++n) {
    const Run last = runs[n - 1];
    runs[n] = last.product <= ~Limb{0} / n ? Run{last.product * n, last.before, last.count}
                                           : Run{n, n - 1, last.count + 1};
  }
  return runs;
}();

Integer factorial_by_runs(std::uint64_t n) {
  return make_integer(kRuns[n].count, false, [n](Limbs result) {
    Run run = kRuns[n];
    result[0] = run.product;
    for (std::size_t size = 1; size < result.size(); ++size) {
      run = kRuns[run.before];
      result[size] = multiply_limb_short(result.first(size), result.first(size), run.product);
    }
  });
}

// Every binomial of n up to here fits two limbs.
constexpr std::uint64_t kShortBinomialsTo = 131;

struct SplitFactorial {
  DoubleLimb odd_part;  // modulo B^2
  DoubleLimb inverse;   // of that
  unsigned twos;
  unsigned bits;  // at most its logarithm
};
constexpr auto kSplitFactorials = [] {
  std::array<SplitFactorial, kShortBinomialsTo + 1> table{{{1, 1, 0, 0}}};
  for (unsigned n = 1; n < table.size(); ++n) {
    const SplitFactorial last = table[n - 1];
    const unsigned twos = trailing_zeros(n);
    const DoubleLimb odd_part = last.odd_part * (n >> twos);
    const DoubleLimb low_inverse = wrapping_inverse(low_limb(odd_part));
    table[n] = {odd_part, low_inverse * (2 - odd_part * low_inverse), last.twos + twos,
                last.bits + static_cast<unsigned>(std::bit_width(n)) - 1};
  }
  return table;
}();

// The binomial, if it surely fits two limbs. Then its odd part can be found modulo B^2, where
// dividing by an odd number is multiplying by its inverse.
std::optional<DoubleLimb> short_binomial(std::uint64_t n, std::uint64_t k) {
  if (k > kShortBinomialsTo) return std::nullopt;
  const SplitFactorial& divisor = kSplitFactorials[k];
  DoubleLimb odd_part = divisor.inverse;
  unsigned twos = 0;
  if (n <= kShortBinomialsTo) {
    odd_part *= kSplitFactorials[n].odd_part * kSplitFactorials[n - k].inverse;
    twos = kSplitFactorials[n].twos - kSplitFactorials[n - k].twos;
  } else if (k * (kLimbBits - leading_zeros(n)) <= 2 * kLimbBits + divisor.bits) {
    for (Limb factor = n; factor != n - k; --factor) {
      const unsigned zeros = trailing_zeros(factor);
      odd_part *= factor >> zeros;
      twos += zeros;
    }
  } else {
    return std::nullopt;
  }
  return odd_part << (twos - divisor.twos);
}

// Kummer's theorem: a prime divides the binomial once for each borrow in n - k, written in its
// base. That power of it is at most n.
Integer binomial_by_primes(std::uint64_t n, std::uint64_t k) {
  FactorList factors;
  const auto take = [&](std::uint64_t prime) {
    Limb power = 1;
    for (std::uint64_t a = n, b = k, borrow = 0; a >= prime; a /= prime, b /= prime) {
      borrow = a % prime < b % prime + borrow ? 1 : 0;
      power *= 1 + borrow * (prime - 1);
    }
    factors.push(power);
  };
  take(2);
  for_each_odd_prime(n, take);
  return std::move(factors).multiply_out();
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

// For n >= 2 k. The binomial is then at least 2^k, and at least (n / k)^k.
void require_binomial_room(std::uint64_t n_bits, std::uint64_t k) {
  const auto k_bits = static_cast<std::uint64_t>(std::bit_width(k));
  const std::uint64_t ratio_bits = std::max(n_bits, k_bits + 2) - k_bits - 1;
  require_room(DoubleLimb{k} * ratio_bits);
}

Integer binomial_by_division(const Integer& n, std::uint64_t k) {
  require_binomial_room(n.bit_length(), k);
  return divide_exact(falling_product(n, k), factorial(k));
}

Integer binomial_of_limb(std::uint64_t n, std::uint64_t k) {
  if (n < k) return {};
  k = std::min(k, n - k);
  if (const std::optional<DoubleLimb> result = short_binomial(n, k)) return *result;
  // Sieving up to n pays unless k is a small part of it. The longer the division would be, the
  // smaller that part may be.
  if (n / k > std::min<std::uint64_t>(4 + k / 64, 16)) return binomial_by_division(n, k);
  require_binomial_room(static_cast<std::uint64_t>(std::bit_width(n)), k);
  return binomial_by_primes(n, k);
}

}  // namespace

Integer product(std::span<const Integer> factors) {
  std::vector<std::uint64_t> ends = {0};
  ends.reserve(factors.size() + 1);
  for (const Integer& factor : factors) {
    if (factor.is_zero()) return {};
    ends.push_back(ends.back() + factor.bit_length());
  }
  require_room(ends.back() - factors.size());
  return product_tree(factors, ends);
}

Integer factorial(std::uint64_t n) {
  if (n < kSievedFactorialFrom) return factorial_by_runs(n);
  // n! > (n / e)^n, and log2(e) < 1478 / 2^10.
  require_room(log2_of_power(n, kLimbBits - leading_zeros(n), n) - (DoubleLimb{n} * 1478 >> 10));
  return factorial_by_primes(n);
}

Integer binomial(const Integer& n, std::uint64_t k) {
  if (n.is_negative()) {
    Integer result = binomial(k - n - 1, k);
    if (k % 2 != 0) result.negate();
    return result;
  }
  if (n.limbs().size() <= 1) return binomial_of_limb(n.is_zero() ? 0 : n.limbs()[0], k);
  if (const Integer others = n - k; others < k) k = others.to<std::uint64_t>();
  return binomial_by_division(n, k);
}

Integer fibonacci(std::uint64_t n) {
  static constexpr auto kSmall = [] {
    std::array<DoubleLimb, 187> table = {0, 1};  // all that fit two limbs
    for (std::size_t i = 2; i < table.size(); ++i) table[i] = table[i - 1] + table[i - 2];
    return table;
  }();
  if (n < kSmall.size()) return kSmall[n];
  require_room(DoubleLimb{n - 2} * 45'497 >> 16);  // that factor is just under log2(phi)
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
